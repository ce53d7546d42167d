"""`catalogue` and `--report` as functions."""

import contextlib
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from prover.auditing.arguments import StrPath, path_of
from prover.auditing.result import AuditFailure, AuditResult
from prover.cataloguing.listing import rows
from prover.cataloguing.records import load_records
from prover.counting.result import CensusResult
from prover.errors import InputError
from prover.reporting.catalogue_table import Catalogue, CatalogueEntry
from prover.reporting.census import check_report, write_report
from prover.reporting.page import Report

Reported = AuditResult | AuditFailure | CensusResult


def catalogue(*names: str | Iterable[str], records: StrPath | None = None) -> Catalogue:
    """The schemes of these names beside the public records, or with no names all that are held.

    `records` is a newer table of records.
    """
    listed = [name for each in names for name in _one_or_many(each)]
    for name in listed:
        if not isinstance(name, str):
            raise InputError(
                f"a name of the catalogue is a string such as '4x4x5', not {type(name).__name__}"
            )
    table = load_records(None if records is None else path_of(records, "records"))
    return Catalogue(map(CatalogueEntry.of, rows(listed, table)))


def report(results: Reported | Iterable[Reported], output: StrPath) -> Path:
    """Write what `--report` writes, for audits or else for censuses, and return its path.

    The ending of `output` picks the page, the plot or the LaTeX table. Audits are taken one at a time, so
    `results` may be what `audit_collection` gives. After Ctrl-C the report holds those that were finished.
    """
    path, given = path_of(output, "the output"), _one_or_many(results)
    # Only a sequence is looked into: the next of a collection's results may take long.
    if isinstance(given, Sequence) and given and all(isinstance(each, CensusResult) for each in given):
        check_report(path)
        write_report(path, given)
        return Path(path)
    with contextlib.ExitStack() as stack:
        page, is_empty = stack.enter_context(Report(path)), True
        try:
            for each in given:
                page.add(_audit(each, path))
                is_empty = False
        except KeyboardInterrupt:
            if not is_empty:
                stack.close()
            raise
    return Path(path)


def _one_or_many(given: object) -> Iterable[Any]:
    return given if isinstance(given, Iterable) and not isinstance(given, str | bytes) else [given]


def _audit(given: object, path: str) -> AuditResult | AuditFailure:
    if not isinstance(given, AuditResult | AuditFailure):
        raise InputError(
            f"a report takes results of audits, or else a list of censuses, not {type(given).__name__}"
        )
    with contextlib.suppress(OSError, ValueError):
        if os.path.isfile(path) and os.path.samefile(given.name, path):
            raise InputError(f"{path}: the report would overwrite this input")
    return given
