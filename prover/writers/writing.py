"""One `write` for every format: those that `read` takes back, and code and pictures."""

import os
from pathlib import Path
from typing import overload

from prover.atomic import write_atomically
from prover.auditing.result import AuditResult
from prover.auditing.sources import read
from prover.errors import InputError, OutputError
from prover.formats import Document
from prover.writers.rendering import check_fit, endings, render
from prover.writers.table import format_named

Output = str | os.PathLike[str]


@overload
def write(
    source: object, to: str, output: None = None, *, width: int | None = None, name: str | None = None
) -> str: ...
@overload
def write(
    source: object, to: str, output: Output, *, width: int | None = None, name: str | None = None
) -> tuple[Path, ...]: ...
def write(
    source: object,
    to: str,
    output: Output | None = None,
    *,
    width: int | None = None,
    name: str | None = None,
) -> str | tuple[Path, ...]:
    """Return `source` as text in the format `to`, or write it to `output` and return the files' paths.

    `source` is the result of `audit`, for the shortest known circuits, or anything that `read` takes or
    returns. Nothing is searched here: a stage that comes without a circuit has each row summed on its own.
    `width` is the bits of a word in Verilog. `name` is that of a Verilog module, or the prefix of the symbols
    in C. What a format loses is told by an `ExportWarning`.
    """
    to = format_named(to).name
    record = source if isinstance(source, AuditResult) else read(source)
    paths = check_request(record, to, output, free=bool(record.conversions), width=width, name=name)
    texts = render(
        record.subject,
        record.circuits,
        to,
        record.conversions,
        # Code and figures get passed on, so they name the file and not the folders around it.
        source=os.path.basename(record.name),
        width=width,
        name=name,
        interface=record.interface,
        keep_depth=isinstance(record, AuditResult) and record.depth_limit is not None,
        audit=record if isinstance(record, AuditResult) else None,
    )
    if output is None:
        return texts[""]
    for path, text in zip(paths, texts.values(), strict=True):
        write_atomically(path, text)
    return tuple(map(Path, paths))


def check_request(
    record: Document | AuditResult,
    to: str,
    output: Output | None,
    *,
    free: bool = False,
    width: int | None = None,
    name: str | None = None,
) -> list[str]:
    """The paths that `write` will write. Raises now, before a search, what it would raise after it."""
    format = format_named(to)
    check_fit(format, record.subject, width, name, record.interface)
    return _paths(endings(format, record.subject, free=free), format.name, output)


def _paths(endings: list[str], to: str, output: Output | None) -> list[str]:
    """Where the files go. With the ending _L.sms, both out and out.sms give out_L.sms."""
    if output is None:
        if len(endings) > 1:
            raise InputError(f"as {to} this is {len(endings)} files, so it needs an output path (--output)")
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
