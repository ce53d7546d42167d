"""One `write` for every format: those that `read` takes back, and code and pictures."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import overload

from prover import formats
from prover.algebra import Subject, naive_circuit, stage_maps
from prover.atomic import write_atomically
from prover.auditing.result import AuditResult
from prover.errors import InputError, OutputError
from prover.writers import text_formats
from prover.writers.c_code import c_code
from prover.writers.dot import dot
from prover.writers.latex import latex
from prover.writers.picture import picture
from prover.writers.program import Program, make_program
from prover.writers.python_code import python_code

_WRITERS: dict[str, Callable[[Program], str]] = {
    "latex": latex,
    "python": python_code,
    "c": c_code,
    "dot": dot,
    "svg": picture,
}
FORMATS = (*text_formats.FORMATS, *_WRITERS)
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
    to = format_named(to)
    record = source if isinstance(source, AuditResult) else formats.read(source)
    if to in _WRITERS:
        stages = stage_maps(record.subject).items()
        circuits = {key: record.circuits.get(key) or naive_circuit(stage) for key, stage in stages}
        # Code and figures get passed on, so they name the file and not the folders around it.
        texts = {"": _WRITERS[to](make_program(record.subject, circuits, os.path.basename(record.name)))}
    else:
        texts = text_formats.render(record.subject, record.circuits, to)

    paths = _paths(list(texts), to, output)
    if output is None:
        return texts[""]
    for path, text in zip(paths, texts.values(), strict=True):
        write_atomically(path, text)
    return tuple(map(Path, paths))


def format_named(name: str) -> str:
    """`name`, in any case, as it stands in FORMATS."""
    if str(name).lower() not in FORMATS:
        raise InputError(f"there is no format {name!r}; choose from {', '.join(FORMATS)}")
    return name.lower()


def check_request(subject: Subject, to: str, output: str | None) -> None:
    """Raise now, before a search, what `write` would raise after it about the format or the output."""
    if to in _WRITERS:
        _paths([""], to, output)
    elif to in PROGRAM_FORMATS:
        _paths(list(text_formats.render(subject, {}, to)), to, output)


def _paths(endings: list[str], to: str, output: str | os.PathLike[str] | None) -> list[str]:
    """Where the files go. With the ending _L.sms, both out and out.sms give out_L.sms."""
    if output is None:
        if len(endings) > 1:
            raise InputError(
                f"a scheme as {to} is {len(endings)} files, so it needs an output path (--output)"
            )
        return []
    if not isinstance(output, str | os.PathLike):
        raise InputError(f"the output must be a path, not {type(output).__name__}")
    paths = [os.fspath(output).removesuffix(Path(ending).suffix) + ending for ending in endings]
    for path in paths:
        check_place(path)
    return paths


def check_place(path: str) -> None:
    """Raise if no file can stand at `path`."""
    if os.path.isdir(path or os.curdir):
        raise OutputError(f"{path}: can't be written: it is a folder")
    if not os.path.isdir(os.path.dirname(path) or os.curdir):
        raise OutputError(f"{path}: can't be written: its folder does not exist")
