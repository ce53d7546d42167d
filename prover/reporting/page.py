"""The report of an audit: one HTML page that needs nothing else, its plot alone, or a LaTeX table."""

import base64
import contextlib
import hashlib
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from types import TracebackType
from typing import IO, Self

import prover
from prover.atomic import write_atomically
from prover.auditing.result import AuditFailure, AuditResult
from prover.errors import OutputError
from prover.reporting.entry import PAGE_ROWS, anchor, make_entry
from prover.reporting.figures import model_label
from prover.reporting.folders import FolderRemover
from prover.reporting.latex_table import LatexTable
from prover.reporting.plot import Costs, by_model, plot
from prover.wording import printable
from prover.writers.templating import template
from prover.writers.writing import check_place

_PAGE_ENDINGS = (".html", ".htm", "")
"""A name with no ending may be a device, such as /dev/stdout."""


class Report:
    """Takes outcomes one at a time, and writes the file when its `with` block ends without an exception.

    Each outcome is rendered at once into a temporary file. Only its name and costs stay in memory.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._path = os.fspath(path)
        self._ending = os.path.splitext(self._path)[1].lower()
        self._table = LatexTable()
        self._without_folders = FolderRemover()
        self._costs: list[Costs] = []
        self._failures = 0
        self._spools = contextlib.ExitStack()

    def __enter__(self) -> Self:
        # Spooling beside the report shows now, not after a night's work, whether it can be written.
        target = Path(self._path)
        check_place(self._path)
        if self._ending not in (*_PAGE_ENDINGS, ".svg", ".tex"):
            raise OutputError(
                f"{printable(self._path)}: a report can't be written as {printable(self._ending)};"
                " end its name in .html for a page, .svg for the plot or .tex for a LaTeX table"
            )
        with self._writing():
            is_device = target.exists() and not target.is_file()
            folder = None if is_device else Path(os.path.realpath(target)).parent
            self._rows, self._details = (self._spool(folder) for _ in range(2))
        return self

    def add(self, outcome: AuditResult | AuditFailure) -> None:
        """Append one row."""
        number = len(self._costs) + self._failures + 1
        outcome = self._without_folders(outcome)
        if self._ending == ".tex":
            self._table.add(outcome)
        elif self._ending in _PAGE_ENDINGS:
            entry = make_entry(outcome, number)
            with self._writing():
                self._rows.write(entry.row)
                self._details.write(entry.details)
        if isinstance(outcome, AuditFailure):
            self._failures += 1
        else:
            labels = printable(outcome.name), anchor(number), model_label(outcome), outcome.scalings
            self._costs.append(Costs(outcome.published, outcome.upper, outcome.lower, *labels))

    def __exit__(self, kind: type[BaseException] | None, _: object, __: TracebackType | None) -> None:
        try:
            if kind is None:
                with self._writing():
                    write_atomically(self._path, self._content())
        finally:
            # Closing flushes, which fails once more on a full disk.
            with contextlib.suppress(OSError):
                self._spools.close()

    def _content(self) -> str | Iterator[bytes]:
        if self._ending == ".tex":
            return self._table.document()
        return plot(self._costs) if self._ending == ".svg" else self._page()

    def _page(self) -> Iterator[bytes]:
        script = template("prover.reporting", "report.js").render()
        models = by_model(self._costs)
        pieces = template("prover.reporting", "report.html").generate(
            version=prover.__version__,
            costs=self._costs,
            models=models,
            failures=self._failures,
            plots=[plot(costs, standalone=False) for costs in models.values()],
            rows=_chunks(self._rows),
            details=_chunks(self._details),
            page_rows=PAGE_ROWS,
            script=script,
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        )
        return (piece.encode() for piece in pieces)

    def _spool(self, folder: Path | None) -> IO[str]:
        return self._spools.enter_context(tempfile.TemporaryFile("w+", encoding="utf-8", dir=folder))

    @contextlib.contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise OutputError(f"{self._path}: can't be written: {error.strerror or error}") from error


def _chunks(spool: IO[str]) -> Iterator[str]:
    spool.seek(0)
    while chunk := spool.read(1 << 16):
        yield chunk
