"""Maple, as in A. Sedoglavic's catalogue: a TriadSet among other lines."""

import re

from prover.errors import InputError
from prover.formats.draft import Draft
from prover.formats.lists import read_lists
from prover.formats.syntax.brackets import parse_brackets
from prover.formats.syntax.source import Source

_STATEMENT = re.compile(r"TriadSet\s*\([^:;]*", re.IGNORECASE)


def claims(source: Source) -> bool:
    """By the constructor's name."""
    return any(word in source.bare for word in ("TriadSet", "TRIADSET", "triadset"))


def read(source: Source) -> Draft:
    """The one TriadSet."""
    statements = list(_STATEMENT.finditer(source.bare))
    if len(statements) != 1:
        raise InputError(f"expected one TriadSet, and found {len(statements)}")
    return read_lists(parse_brackets(source.bare, *statements[0].span()), "maple")
