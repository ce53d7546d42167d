"""`cn122-prove census`: run it under a progress bar, and print its table."""

import json
from collections.abc import Sequence
from functools import partial
from typing import Any

import click

from prover.algebra import Basis, Ring, Scheme
from prover.algebra.shapes import shape_text
from prover.auditing.sources import Reading
from prover.cataloguing.records import Record, largest_coefficient
from prover.cli.console import show_only_our_warnings, tell, wrapped
from prover.cli.search_run import run_groups
from prover.counting.request import CensusRequest
from prover.counting.result import CensusClass, CensusResult
from prover.counting.run import census_of_group
from prover.reporting.census import check_report, write_report
from prover.searching.sitting import Watch
from prover.searching.starts import Group, groups_of
from prover.wording import printable

_CONTENDERS_SHOWN = 8


def run(
    files: Sequence[str],
    reports: Sequence[str],
    as_json: bool,
    out: str | None,
    jobs: int,
    scheduler: str | None,
    **asked: Any,
) -> int:
    """Count and print. Gives the exit code."""
    reading = Reading.of(asked.pop("ring"), asked.pop("key"), format=asked.pop("format"))
    request, results = CensusRequest.with_cap(**asked), list[CensusResult]()
    for path in reports:
        check_report(path)
    show_only_our_warnings()

    def count(group: Group, watch: Watch | None) -> CensusResult:
        announce = partial(_announce, request.record(group.problem))
        return census_of_group(group, request, out, jobs, scheduler, watch, announce)

    def show(result: CensusResult, is_first: bool) -> None:
        click.echo(
            json.dumps(result.to_json()) if as_json else "\n" * (not is_first) + "\n".join(_lines(result))
        )
        results.append(result)

    code = run_groups(groups_of(files, request, reading, out), count, show)
    for path in reports:
        write_report(path, results)
    return code


def _announce(record: Record | None, member: CensusClass) -> None:
    assert record
    tell(f"{_standing(member, record)} Class: {member.name}")


def _standing(member: CensusClass, record: Record) -> str:
    verb = "beats" if member.upper < record.additions else "ties"
    sentence = f"A class of {member.upper} additions {verb} the public record of {record.additions}"
    if member.ring is not Ring.Z:
        return f"{sentence} mod 2. No lift to Z was found."
    scheme = member.result().subject
    assert isinstance(scheme, Scheme)
    largest = largest_coefficient(scheme)
    return f"{sentence}, lifted to Z with " + (
        "ternary coefficients." if largest == 1 else f"coefficients up to {largest}."
    )


def _lines(result: CensusResult) -> list[str]:
    basis = " with a free basis" * (result.basis is Basis.FREE)
    ending = ", interrupted" if result.interrupted else ""
    labels = {"open": "open", "more": "more" if result.cap is None else f"over {result.cap}"}
    lines = [
        f"{shape_text(result.shape)} of rank {result.rank} mod 2{basis}: the classes met in "
        f"{result.seconds:.0f} s (seed {result.seed}{ending})",
        "",
        f"{'minimum':>9} {'classes':>11}",
        *(f"{labels.get(key, key):>9} {count:>11,}" for key, count in result.classes.items()),
        f"{'total':>9} {result.total:>11,}",
        "",
        *wrapped(_meaning(result)),
    ]
    if record := result.record:
        lines += wrapped(printable(f"The public record is {record.additions} ({record.citation})."))
        for each in result.contenders[:_CONTENDERS_SHOWN]:
            lines += [*wrapped(_standing(each, record)), f"  {printable(each.certificate or each.name)}"]
        if (more := len(result.contenders) - _CONTENDERS_SHOWN) > 0:
            lines.append(f"and {more:,} more, which --json lists")
    if result.members and result.members[0].certificate is None:
        lines += wrapped("Add --out DIR to keep a scheme and a certificate for each class up to the cap.")
    return lines


def _meaning(result: CensusResult) -> str:
    meaning = (
        "Each minimum is certified, and is for three separate stages. That a class lies above the cap "
        "rests on a search that keeps no evidence. There may be classes that the walk has not met."
    )
    return meaning + " An open class may lie within the cap, and is not decided yet." * (
        "open" in result.classes
    )
