"""Checks certificates. Standard library only, and no code shared with the searches."""

from .entry import check, check_bytes, check_file
from .verdict import Status, Verdict

__all__ = ["Status", "Verdict", "check", "check_bytes", "check_file"]
