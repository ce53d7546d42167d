"""One `write` for every format: those that `read` takes back, and code and pictures."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import overload

from prover import formats
from prover.algebra import Circuit, Subject, naive_circuit, stage_maps
from prover.atomic import write_atomically
from prover.auditing.result import AuditResult
from prover.errors import InputError
from prover.render.c_code import c_code
from prover.render.dot import dot
from prover.render.latex import latex
from prover.render.picture import picture
from prover.render.program import Program, make_program, replay
from prover.render.python_code import python_code

_WRITERS: dict[str, Callable[[Program], str]] = {
    "latex": latex,
    "python": python_code,
    "c": c_code,
    "dot": dot,
    "svg": picture,
}
FORMATS = (*formats.FORMATS, *_WRITERS)
PROGRAM_FORMATS = ("reduced-json", "slp", "equations", *_WRITERS)
"""The formats that hold circuits. The others hold coefficients alone."""


@overload
def write(source: object, to: str, output: None = None) -> str: ...
@overload
def write(source: object, to: str, output: str | os.PathLike[str]) -> tuple[Path, ...]: ...
def write(source: object, to: str, output: str | os.PathLike[str] | None = None) -> str | tuple[Path, ...]:
    """Return `source` as text in the format `to`, or write it to `output` and return the files' paths.

    `source` is the result of `audit`, for the shortest known circuits, or anything that `read` takes or
    returns. Nothing is searched here: a stage that comes without a circuit has each row summed on its own.
    """
    if to not in FORMATS:
        raise InputError(f"{to!r} is not a format; the formats are {', '.join(FORMATS)}")
    name, subject, known = _unpacked(source)
    circuits = {}
    if to in PROGRAM_FORMATS:
        circuits = {key: known.get(key) or naive_circuit(each) for key, each in stage_maps(subject).items()}
    if to in _WRITERS:
        texts = {"": _WRITERS[to](make_program(subject, circuits, name))}
    else:
        replay(subject, circuits, name)
        texts = formats.render(subject, circuits, to)

    if output is not None:
        files = {_with_ending(output, ending): text for ending, text in texts.items()}
        for path, text in files.items():
            write_atomically(path, text)
        return tuple(map(Path, files))
    if len(texts) > 1:
        raise InputError(f"a scheme in the format {to} is {len(texts)} files, so it needs an output path")
    [text] = texts.values()
    return text


def _unpacked(source: object) -> tuple[str, Subject, Mapping[str, Circuit]]:
    record = source if isinstance(source, AuditResult) else formats.read(source)
    return record.name, record.subject, record.circuits


def _with_ending(output: str | os.PathLike[str], ending: str) -> str:
    """With the ending _L.sms, both out and out.sms give out_L.sms."""
    return os.fspath(output).removesuffix(Path(ending).suffix) + ending
