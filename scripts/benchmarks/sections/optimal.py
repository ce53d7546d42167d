"""Schemes to be proved optimal and checked in 20 s, as published and shuffled.

Shuffling reorders the products and moves signs between their factors, which changes no cost.
"""

from ..audits import audit_each, expect_optimal
from ..bench import Bench
from ..shuffling import write_shuffled

LONG = True
SECONDS = 20
COSTS = {
    "3x3x3_*_cn122_*": 55,
    "3x3x3_*_cn119_*": 57,
    "3x3x3_*_cn120_*": 56,
    "3x3x3_*_cr60_*": 60,
    "4x4x4_*": 156,
    "2x3x3_*": 46,
    "2x3x4_*": 58,
    "2x3x5_*": 70,
    "2x3x8_*": 104,
    "2x3x16_*": 196,
}


def run(bench: Bench) -> None:
    samples = {
        row["file"]: int(row["upper"]) if row["lower"] == row["upper"] else None
        for row in bench.reference("formats.tsv")
        if row["shape"] == "3x3x3"
    }
    costs = bench.by_scheme(
        {f"collection/{pattern}": cost for pattern, cost in COSTS.items()}
        | {f"formats/{name}": cost for name, cost in samples.items()},
        folder="data",
    )
    costs |= {write_shuffled(path, bench.out / "shuffled"): cost for path, cost in costs.items()}
    for each in audit_each(bench, list(costs), SECONDS):
        expect_optimal(bench, each, costs[each.path], SECONDS)
