"""`cn122-prove search`: run it under a progress bar, and print the best scheme."""

import contextlib
import json
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import click

from prover.algebra.shapes import shape_text
from prover.auditing.sources import Reading
from prover.cli.console import INTERRUPTED, show_only_our_warnings, tell, wrapped
from prover.cli.summary import table_lines
from prover.errors import OutputError
from prover.searching.request import Request
from prover.searching.result import SearchResult
from prover.searching.run import search_group
from prover.searching.sitting import Watch
from prover.searching.starts import Group, groups_of
from prover.wording import counted, describe, operations, printable
from prover.writers.writing import write

_STARTS_SHOWN = 8


def run(
    files: Sequence[str],
    ring: str | None,
    key: str | None,
    format: str | None,
    out: str | None,
    jobs: int,
    scheduler: str | None,
    as_json: bool,
    **asked: Any,
) -> int:
    """Search and print. Gives the exit code."""
    request = Request.of(**asked)
    show_only_our_warnings()
    groups = groups_of(files, request, Reading.of(ring, key, format=format), out)
    return run_groups(
        groups,
        lambda group, watch: search_group(group, request, out, jobs, scheduler, watch),
        lambda result, is_first: _print(result, as_json, is_first),
    )


def run_groups(
    groups: Sequence[Group], run_one: Callable[[Group, Watch | None], Any], show: Callable[[Any, bool], None]
) -> int:
    """Run each under a progress bar, and show its result even if it can't be stored. Gives the exit code."""
    if len(groups) > 1:
        tell(f"the starts are of {len(groups)} shapes and ranks, and each gets the whole budget")
    for number, group in enumerate(groups):
        try:
            with _progress_bar() as watch:
                result = run_one(group, watch)
        except OutputError as error:
            if error.result:
                show(error.result, not number)
            raise
        show(result, not number)
        if result.interrupted:
            return INTERRUPTED
    return 0


def _print(result: SearchResult, as_json: bool, is_first: bool) -> None:
    # Without a file, the output is the only place where the scheme is kept.
    program = None if result.path else write(result, "equations")
    if as_json:
        click.echo(json.dumps({**result.to_json(), "program": program}))
        return
    for note in result.notes:
        tell(f"{result.name}: {note}")
    click.echo("\n" * (not is_first) + "\n".join(_lines(result, program)))


@contextlib.contextmanager
def _progress_bar() -> Iterator[Watch | None]:
    if sys.stderr is None or not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with tqdm(
        total=1, bar_format="{desc} {percentage:3.0f}%|{bar}| {elapsed}", leave=False, dynamic_ncols=True
    ) as bar:

        def watch(fraction: float, standing: str) -> None:
            bar.n = fraction
            bar.set_description_str(standing)

        yield watch


def _lines(result: SearchResult, program: str | None) -> list[str]:
    ending = ", interrupted" if result.interrupted else ""
    run = f"{result.seconds:.0f} s (seed {result.seed}{ending})"
    basis = " with a free basis" * result.model.free
    lines = [
        printable(result.name),
        f"{describe(result.scheme)}{basis}, rank {result.rank}: the best scheme of {run}",
        "",
        *table_lines(result),
        "",
        *_race(result),
    ]
    for paragraph in (_found(result), _standing(result), _target(result), _orientation(result)):
        lines += wrapped(printable(paragraph))
    if program:
        return [*lines, "", program.rstrip()]
    return [
        *lines,
        f"Scheme: {printable(result.path or '')}",
        *["That file joins each core to its conversion. The certificate keeps them apart."]
        * result.model.free,
        f"Certificate: {printable(result.certificate or '')}",
    ]


def _race(result: SearchResult) -> list[str]:
    """The leading starts, where there was more than one."""
    if len(result.starts) < 2:
        return []
    lines = [f"{'First':>6} {'Best':>6} {'Steps':>10}  Start"]
    for each in result.starts[:_STARTS_SHOWN]:
        name = each.name if each.credit is None else f"built: {each.name}"
        name += f", still at rank {each.rank}" * (each.rank not in (None, result.rank))
        lines.append(f"{each.first:>6} {each.best:>6} {each.steps:>10,.0f}  {printable(name)}")
    if more := result.starts[_STARTS_SHOWN:]:
        lines.append(f"and {counted(len(more), 'other start')}, which --json lists")
    if credit := result.starts[0].credit:
        lines += wrapped(f"The winner's parts are from the catalogue; credit: {credit}.")
    return [*lines, ""]


def _found(result: SearchResult) -> str:
    start = "" if result.published is None else f", where the file's own program takes {result.published}"
    bound = (
        "In three separate stages, no program for this tensor is shorter"
        if result.verdict == "optimal"
        else f"In three separate stages, this tensor needs at least {result.lower}"
    )
    cost = operations(result.upper, result.scalings)
    return f"{cost}{start}. The Brent identities hold. {bound}; another tensor may do better."


def _standing(result: SearchResult) -> str:
    record = result.record
    if record is None:
        return "No public record is listed for this shape and rank in this model, with these coefficients."
    gap = abs(record.additions - result.upper)
    words = {
        "beaten": f"This beats the public record by {gap}",
        "tied": "This ties the public record",
        "above": f"This is {gap} above the public record",
    }
    standing, scalings = words[record.standing(result.upper)], record.listing.scalings
    if result.scalings or scalings:
        theirs = operations(record.additions, scalings or 0)
        return f"{standing}, counting additions alone: {theirs} ({record.citation})."
    return f"{standing}: {record.additions} ({record.citation})."


def _target(result: SearchResult) -> str:
    if result.target is None:
        return ""
    return f"The target of {result.target} was {'met' if result.meets_target else 'not met'}."


def _orientation(result: SearchResult) -> str:
    shape, additions = result.cheapest_orientation
    if additions == result.upper:
        return ""
    return f"Turned into {shape_text(shape)} (--shape), the same circuits take {additions}."
