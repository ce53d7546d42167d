"""Large schemes at 10 s, against an earlier release at 80 s in the same run."""

from pathlib import Path

from ..bench import Bench, Skipped
from ..nesting import write_nested
from ..processes import Measured, on_own_cores, product, python

LONG = True
SECONDS, RELEASE_SECONDS, TOLERANCE = 10, 80, 0.003
NESTED = (("2x3x4:20", "3x3x4:29"), ("3x3x3:23", "3x4x5:47"))


def run(bench: Bench) -> None:
    if bench.release is None:
        raise Skipped("needs --release, the Python of an install of the release")
    paths = bench.schemes("9x9x9_*", "9x11x11_*", folder="data/large")
    paths += [write_nested(*pair, bench.out) for pair in NESTED]

    def both(path: Path) -> tuple[Measured, Measured]:
        audit = ("audit", path, "--json", "--time")
        theirs = python("-P", "-m", "prover", *audit, RELEASE_SECONDS, interpreter=bench.release)
        return product(*audit, SECONDS), theirs

    for path, runs in zip(paths, on_own_cores(both, paths, bench.jobs), strict=True):
        (ours,), (theirs,) = (each.rows for each in runs)
        bench.note(f"{path.name}: the release has {theirs['lower']:,}..{theirs['upper']:,}")
        bench.figure("  lower bound", ours["lower"], at_least=theirs["lower"] * (1 - TOLERANCE))
        bench.figure("  additions", ours["upper"], at_most=theirs["upper"] * (1 + TOLERANCE))
