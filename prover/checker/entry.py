"""Tells the kinds of certificate apart, and turns each refusal into a verdict."""

import os
from collections.abc import Callable
from typing import Any

from . import paper
from .standalone import Refusal, Unreadable, parse, read
from .verdict import Status, Verdict

PathLike = str | os.PathLike[str]
Findings = tuple[dict[str, Any], list[str]]


def check_file(path: PathLike, *, source: PathLike | None = None) -> Verdict:
    """Check a certificate file, or a folder of DIMACS files and DRAT proofs.

    `source` is the scheme file that the paper's certificate cites.
    """
    try:
        return check_bytes(read(path), source=None if source is None else _read_source(source))
    except Refusal as refusal:
        return _refused(refusal, None)


def check_bytes(data: bytes, *, source: bytes | None = None) -> Verdict:
    """Check the content of a certificate file."""
    try:
        return check(parse(data), source=source)
    except Refusal as refusal:
        return _refused(refusal, None)


def check(parsed: object, *, source: bytes | None = None) -> Verdict:
    """Check a certificate as `json.load` gives it."""
    if isinstance(parsed, dict) and parsed.get("format") == paper.FORMAT:
        return _judge("paper", lambda: paper.check(parsed, source))
    return _refused(Unreadable("format: not a certificate of a known format"), None)


def _read_source(path: PathLike) -> bytes:
    try:
        return read(path)
    except Unreadable as refusal:
        raise Unreadable(f"the source file {refusal}") from None


def _judge(kind: str, run: Callable[[], Findings]) -> Verdict:
    try:
        figures, confirmed = run()
    except Refusal as refusal:
        return _refused(refusal, kind)
    return Verdict(Status.VALID, "every claim holds", kind, figures, tuple(confirmed))


def _refused(refusal: Refusal, kind: str | None) -> Verdict:
    return Verdict(list(Status)[refusal.exit_code], str(refusal), kind)
