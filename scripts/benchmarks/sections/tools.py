"""Nine schemes at 3 s each, against the best figure of any other tool."""

from ..audits import audit_each
from ..bench import Bench

# The fewest additions from PLinOpt, Perminov's two reducers and fmm_add_reduction, at 10 s each, and
# from a simple local search on directions, at 3 s.
BEST_OF_OTHERS = {
    "3x3x3_*_cn122_*": 55,
    "3x3x4_*": 89,
    "3x3x5_*": 119,
    "3x4x4_*": 128,
    "3x4x5_*": 156,
    "4x4x4_*": 156,
    "4x4x5_*": 221,
    "5x5x5_*": 332,
    "6x6x6_*": 591,
}


def run(bench: Bench) -> None:
    best = bench.by_scheme(BEST_OF_OTHERS)
    for each in audit_each(bench, list(best), 3):
        bench.figure(each.path.name, each.row["upper"], at_most=best[each.path])
