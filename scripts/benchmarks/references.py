"""Audits against a table of reference bounds."""

import shutil
from pathlib import Path

from .audits import Audited
from .bench import Bench

Bounds = tuple[int, int]
MOST_MEGABYTES = 500


def reference_bounds(bench: Bench, table: str) -> dict[Path, Bounds]:
    """The lower and upper bound of each file of `table` that --only matches."""
    bounds = {row["file"]: (int(row["lower"]), int(row["upper"])) for row in bench.reference(table)}
    return {
        _alone(path, bench.out / "matrices"): each for path, each in bench.by_scheme(bounds, "data").items()
    }


def expect_within(bench: Bench, each: Audited, bounds: Bounds, remark: str) -> None:
    """Report whether an audit meets its reference on both sides."""
    lower, upper = each.row["lower"], each.row["upper"]
    found, target = f"{lower}..{upper}", f"within {bounds[0]}..{bounds[1]}"
    line = f"{each.path.name[:38]:<38}{found:>9} {remark:<16}{each.audit.seconds:5.1f} s  {target}"
    bench.check(line, bounds[0] <= lower and upper <= bounds[1])


def expect_little_memory(bench: Bench, results: list[Audited]) -> None:
    """Of the audits, and of their checks."""
    peak = max(run.megabytes for each in results for run in (each.audit, each.check))
    bench.figure("peak memory", peak, "MB", at_most=MOST_MEGABYTES)


def _alone(path: Path, folder: Path) -> Path:
    """A copy of PLinOpt's three matrices, away from the programs that would be read with them."""
    if path.suffix != ".sms":
        return path
    folder.mkdir(exist_ok=True)
    for side in "LRP":
        shutil.copy(path.with_name(f"{path.name.removesuffix('L.sms')}{side}.sms"), folder)
    return folder / path.name
