"""The gaps of eight schemes whose dense cores recur, at 20 s on two cores."""

from ..audits import audit_each, total
from ..bench import Bench

LONG = True
SECONDS = 20
SHAPES = ("2x4x4", "2x4x8", "2x5x5", "2x5x6", "3x3x8", "3x4x4", "3x4x5", "3x5x5")


def run(bench: Bench) -> None:
    results = audit_each(bench, bench.schemes(*(f"{shape}_*" for shape in SHAPES)), SECONDS, cores=2)
    for each in results:
        bench.note(f"{each.path.name:<60}{each.row['lower']}..{each.row['upper']}")
    gap = total(results, "upper") - total(results, "lower")
    bench.figure("the gaps together", gap, at_most=bench.if_whole(18))
