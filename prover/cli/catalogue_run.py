"""`cn122-prove catalogue`: the list as a table, JSON or CSV."""

import csv
import json
import sys
from collections.abc import Iterator, Sequence
from typing import Any

import click

from prover.cataloguing.listing import Row, rows
from prover.cataloguing.records import load_records
from prover.wording import printable

_HEADINGS = ("Name", "Rank", "Model", "Additions", "Bound", "Record", "", "Lower rank", "Authors")
_NUMBERS = {"Rank", "Additions", "Bound", "Record"}
_RECORD_COLUMNS = ("additions", "standing", "source", "date", "commit")
_RANK_COLUMNS = ("rank", "coefficients", "source", "date", "commit")


def run(names: Sequence[str], records: str | None, as_json: bool, as_csv: bool) -> None:
    """Print the list."""
    listed = rows(names, load_records(records))
    if as_csv:
        _print_csv(listed)
    else:
        click.echo("\n".join(json.dumps(row.to_json()) for row in listed) if as_json else _text(listed))


def _print_csv(listed: list[Row]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    for row in listed:
        cells: dict[str, Any] = row.to_json() | {"shape": row.entry.shape}
        record = cells.pop("record") or {}
        built, lower = cells.pop("built"), (cells.pop("lower_ranks") or [{}])[0]
        cells |= {f"record_{column}": record.get(column) for column in _RECORD_COLUMNS}
        cells |= {"built": built} | {f"public_{column}": lower.get(column) for column in _RANK_COLUMNS}
        writer.writerows([cells, cells.values()] if row is listed[0] else [cells.values()])


def _text(listed: list[Row]) -> str:
    cited = dict.fromkeys(printable(row.record.listing.citation) for row in listed if row.record)
    cited |= dict.fromkeys(printable(each.citation) for row in listed for each in row.lower_ranks)
    numbers = {citation: number for number, citation in enumerate(cited, 1)}
    table = [_HEADINGS, *(_cells(row, numbers) for row in listed)]
    notes = [
        "Bound: certified, for this tensor alone. After a plus sign: scalings. Authors: of the scheme that",
        "our search started from. A record that is listed in another orientation is turned into this one.",
        *["Lower rank: one that is public, with its kind of coefficients."]
        * any(row.lower_ranks for row in listed),
        *(f"{row.name} is built as {row.built}. Its bound is the floor." for row in listed if row.built),
        *(f"[{number}] {citation}" for citation, number in numbers.items()),
    ]
    return "\n".join([*_aligned(table), "", *notes])


def _cells(row: Row, numbers: dict[str, int]) -> tuple[str, ...]:
    entry, record = row.entry, row.record
    ours = f"{entry.additions} + {entry.scalings}" if entry.scalings else str(entry.additions)
    theirs = standing = ""
    if record:
        theirs = str(record.additions)
        standing = f"[{numbers[printable(record.listing.citation)]}] {record.standing(entry.additions)}"
    lower = ", ".join(
        f"{each.rank} {each.coefficients} [{numbers[printable(each.citation)]}]" for each in row.lower_ranks
    )
    figures = (ours, str(entry.lower), theirs, standing, lower)
    return row.name, str(entry.rank), str(entry.model), *figures, entry.credit


def _aligned(table: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for cells in table:
        columns = zip(cells, widths, _HEADINGS, strict=True)
        padded = (
            cell.rjust(width) if name in _NUMBERS else cell.ljust(width) for cell, width, name in columns
        )
        yield "  ".join(padded).rstrip()
