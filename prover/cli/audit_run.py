"""`cn122-prove audit`: hand the inputs to the runner, and each outcome to the printer and the report."""

import contextlib
import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import TYPE_CHECKING

from prover.auditing.inputs import input_files
from prover.auditing.job import Job
from prover.auditing.runner import audit_items
from prover.auditing.settings import Settings
from prover.auditing.sources import Reading
from prover.auditing.store import Store
from prover.cli.console import show_only_our_warnings, worst
from prover.cli.printers import CsvPrinter, JsonPrinter, Printer, SinglePrinter, TablePrinter
from prover.cli.progress import Progress
from prover.errors import InputError
from prover.formats import Item

if TYPE_CHECKING:
    from prover.reporting.page import Report


@dataclass(frozen=True)
class Request:
    """The command's arguments."""

    paths: tuple[str, ...]
    factor: str | None
    ring: str | None
    key: str | None
    any_tensor: bool
    format: str | None
    polynomial: str | None
    claim: int | None
    suffices: int | None
    basis: str | None
    orbit: bool
    depth: int | None
    records: str | None
    time: float | None
    steps: int | None
    seed: int
    out: str | None
    jobs: int
    scheduler: str | None
    reports: tuple[str, ...]
    explain: bool
    as_json: bool
    as_csv: bool


def run(request: Request) -> int:
    """Audit and print. Gives the exit code."""
    job = _job(request)
    files = _files(request, job)
    progress = Progress(len(files))
    items = _counted(files, job, progress)
    first = list(islice(items, 2))
    single = len(first) == 1 and not os.path.isdir(request.paths[0])
    printer = _printer(request, single)
    if isinstance(printer, SinglePrinter):
        job = replace(job, detailed=True)
    if request.scheduler is not None:
        show_only_our_warnings()

    outcomes = audit_items(chain(first, items), job, request.jobs, request.scheduler, progress.watch)
    codes = set()
    with contextlib.ExitStack() as stack:
        reports = [stack.enter_context(_report(path)) for path in request.reports]
        try:
            with contextlib.closing(printer), progress.shown(single), contextlib.closing(outcomes):
                for outcome in outcomes:
                    with progress.advanced(outcome):
                        printer.add(outcome)
                    for report in reports:
                        report.add(outcome.result())
                    codes.add(outcome.exit_code)
        except KeyboardInterrupt:
            if codes:
                stack.close()  # Writes the reports, of what there is so far.
            raise
    return worst(codes)


def _report(path: str) -> "Report":
    from prover.reporting.page import Report

    return Report(path)


def _job(request: Request) -> Job:
    question = (request.factor, request.claim, request.suffices, request.basis, request.depth)
    settings = Settings.of(
        request.time, request.steps, request.seed, *question, request.records, request.orbit
    )
    reading = Reading.of(request.ring, request.key, request.any_tensor, request.format, request.polynomial)
    store = None if request.out is None else Store.open(request.out)
    detailed = (
        request.explain or request.claim is not None or request.suffices is not None or bool(request.reports)
    )
    return Job(settings, store, reading, detailed)


def _files(request: Request, job: Job) -> list[str]:
    """The inputs, without the report, the certificates and a file that standard output goes to."""
    reports = set(map(_identity, request.reports)) - {None}
    written = {*reports, _identity(1)} - {None}
    for path in request.paths if reports else ():
        if _identity(path) in reports and os.path.isfile(path):
            raise InputError(f"{path}: --report would overwrite this input")
    return input_files(request.paths, lambda path: job.is_output(path) or _identity(path) in written)


def _identity(file: str | int) -> tuple[int, int] | None:
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    return status.st_dev, status.st_ino


def _counted(files: list[str], job: Job, progress: Progress) -> Iterator[Item]:
    """How many schemes a file holds is known only once it is opened."""
    for file in files:
        for number, item in enumerate(job.items([file])):
            progress.total += number > 0
            yield item


def _printer(request: Request, single: bool) -> Printer:
    if request.as_json:
        return JsonPrinter(request.explain)
    if request.as_csv:
        return CsvPrinter()
    return SinglePrinter(request.explain) if single else TablePrinter(request.explain)
