"""Tells the kinds of certificate apart, and turns each refusal into a verdict."""

import os
from collections.abc import Callable
from pathlib import Path

from . import floor_proofs, paper, standalone
from .standalone import MOST_BYTES, Findings, Refusal, TooCostly, Unreadable, parse, read
from .verdict import Status, Verdict

PathLike = str | os.PathLike[str]


def check_file(path: PathLike) -> Verdict:
    """Check a certificate file, or a folder of DIMACS files and DRAT proofs."""
    if os.path.isdir(path):
        return _judge("evidence", lambda: floor_proofs.check(Path(path)))
    try:
        return check_bytes(read(path))
    except Refusal as refusal:
        return _refused(refusal, None)


def check_bytes(data: bytes, *, source: bytes | None = None) -> Verdict:
    """Check the content of a certificate file. `source` is the file that the paper's certificate cites."""
    if len(data) > MOST_BYTES:
        return _refused(Unreadable(f"larger than {MOST_BYTES} bytes"), None)
    try:
        parsed = parse(data)
    except Refusal as refusal:
        return _refused(refusal, None)
    except MemoryError:
        return _refused(TooCostly("out of memory"), None)
    return check(parsed, source=source)


def check(parsed: object, *, source: bytes | None = None) -> Verdict:
    """Check a certificate as `json.load` gives it. Only `check_bytes` can see a repeated member."""
    if isinstance(parsed, dict) and isinstance(name := parsed.get("format"), str):
        if name == paper.FORMAT:
            return _judge("paper", lambda: paper.check(parsed, source))
        if name == standalone.FORMAT:
            return _judge("audit", lambda: standalone.check(parsed))
        if name == standalone.ORBIT_FORMAT:
            return _judge("orbit", lambda: standalone.check(parsed))
    return _refused(Unreadable("format: neither the paper's certificate nor an audit's"), None)


def _judge(kind: str, run: Callable[[], Findings]) -> Verdict:
    try:
        figures, confirmed = run()
    except Refusal as refusal:
        return _refused(refusal, kind)
    except OSError as error:
        return _refused(Unreadable(f"can't be read: {error.strerror}"), kind)
    except MemoryError:
        return _refused(TooCostly("out of memory"), kind)
    return Verdict(Status.VALID, "every claim holds", kind, figures, tuple(confirmed))


def _refused(refusal: Refusal, kind: str | None) -> Verdict:
    return Verdict(Status(refusal.status), str(refusal), kind)
