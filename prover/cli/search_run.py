"""`cn122-prove search`: run it under a progress bar, and print the best scheme."""

import contextlib
import json
import sys
import textwrap
from collections.abc import Iterator
from typing import Any

import click

from prover.catalogue.shapes import shape_name
from prover.cli.console import INTERRUPTED, show_only_our_warnings, tell
from prover.cli.summary import table_lines
from prover.formats import read
from prover.searching.request import Request
from prover.searching.result import SearchResult
from prover.searching.run import Watch, search_document
from prover.wording import describe, printable
from prover.writers.writing import write


def run(
    file: str,
    ring: str | None,
    key: str | None,
    out: str | None,
    jobs: int,
    scheduler: str | None,
    as_json: bool,
    **asked: Any,
) -> int:
    """Search and print. Gives the exit code."""
    request = Request.of(**asked)
    document = read(file, ring=ring, key=key)
    show_only_our_warnings()
    with _progress_bar() as watch:
        result = search_document(document, request, out, jobs, scheduler, watch)
    # Without a folder, the output is the only place where the scheme is kept.
    program = None if result.path else write(result, "equations")
    if as_json:
        click.echo(json.dumps({**result.to_json(), "program": program}))
    else:
        for note in result.notes:
            tell(f"{document.name}: {note}")
        click.echo("\n".join(_lines(result, program)))
    return INTERRUPTED if result.interrupted else 0


@contextlib.contextmanager
def _progress_bar() -> Iterator[Watch | None]:
    if sys.stderr is None or not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with tqdm(
        total=1, bar_format="{desc} {percentage:3.0f}%|{bar}| {elapsed}", leave=False, dynamic_ncols=True
    ) as bar:

        def watch(fraction: float, best: int) -> None:
            bar.n = fraction
            bar.set_description_str(f"best {best}")

        yield watch


def _lines(result: SearchResult, program: str | None) -> list[str]:
    ending = ", interrupted" if result.interrupted else ""
    run = f"{result.seconds:.0f} s (seed {result.seed}{ending})"
    lines = [
        printable(result.name),
        f"{describe(result.scheme)}, rank {result.rank}: the best scheme of {run}",
        "",
        *table_lines(result),
        "",
    ]
    for paragraph in (_found(result), _standing(result), _target(result), _orientation(result)):
        lines += textwrap.wrap(paragraph, 100)
    if program:
        return [*lines, "", program.rstrip()]
    return [
        *lines,
        f"Scheme: {printable(result.path or '')}",
        f"Certificate: {printable(result.certificate or '')}",
    ]


def _found(result: SearchResult) -> str:
    start = "" if result.published is None else f", where the file's own program takes {result.published}"
    bound = (
        "No program for this tensor is shorter"
        if result.verdict == "optimal"
        else f"This tensor needs at least {result.lower}"
    )
    return (
        f"{result.upper} additions{start}. The Brent identities hold. {bound}; another tensor may do better."
    )


def _standing(result: SearchResult) -> str:
    record = result.record
    if record is None:
        return "No public record is listed for this shape and rank with these coefficients."
    gap = abs(record.additions - result.upper)
    words = {
        "beaten": f"This beats the public record by {gap}",
        "tied": "This ties the public record",
        "above": f"This is {gap} above the public record",
    }
    return f"{words[record.standing(result.upper)]}: {record.additions} ({record.citation})."


def _target(result: SearchResult) -> str:
    if result.target is None:
        return ""
    return f"The target of {result.target} was {'met' if result.upper <= result.target else 'not met'}."


def _orientation(result: SearchResult) -> str:
    shape, additions = result.cheapest_orientation
    if additions == result.upper:
        return ""
    return f"Turned into {shape_name(shape)} (--shape), the same circuits take {additions}."
