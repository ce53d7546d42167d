"""Audit published schemes one process each, and check the certificates that they leave."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tqdm import tqdm

from .bench import Bench
from .processes import Measured, on_own_cores, product


@dataclass(frozen=True)
class Audited:
    """One scheme's audit, and the check of its certificate."""

    path: Path
    row: dict[str, Any]
    audit: Measured
    check: Measured
    certificate_megabytes: float


def audit_each(
    bench: Bench, paths: Sequence[Path], seconds: float, *options: str, cores: int = 1
) -> list[Audited]:
    """Give each file `seconds` on `cores`. The rows go to results.jsonl, and the certificates beside it."""
    out, options = bench.out, (*options, "--jobs", str(cores))

    def audit_one(path: Path) -> Audited:
        audit = product("audit", path, "--time", seconds, "--out", out / path.name, "--json", *options)
        (row,) = audit.rows
        certificate = Path(row["certificate"])
        return Audited(path, row, audit, product("verify", certificate), certificate.stat().st_size / 1e6)

    results = []
    audits = on_own_cores(audit_one, paths, bench.jobs) if cores == 1 else map(audit_one, paths)
    with (out / "results.jsonl").open("a") as log:
        for each in tqdm(audits, total=len(paths), leave=False, disable=None):
            measures = {
                "seconds": each.audit.seconds,
                "megabytes": each.audit.megabytes,
                "check_seconds": each.check.seconds,
                "certificate_megabytes": each.certificate_megabytes,
            }
            print(json.dumps(each.row | measures), file=log, flush=True)
            results.append(each)
    return results


def total(results: Sequence[Audited], field: str) -> int:
    """The sum of one field of the rows."""
    return sum(each.row[field] for each in results)


def expect_optimal(bench: Bench, each: Audited, cost: int | None, seconds: float) -> None:
    """Report whether a scheme was proved optimal in time, at `cost` if that is known."""
    lower, upper = each.row["lower"], each.row["upper"]
    spent = each.audit.seconds + each.check.seconds
    target = f"{cost or 'optimal'} in {seconds:g} s"
    line = f"{each.path.name:<52}{f'{lower}..{upper}':>10} {spent:5.1f} s  {target}"
    bench.check(line, lower == upper == (cost or upper) and spent <= seconds)
