"""Cores over Q with a free basis at 10 s each, as published and shuffled with the indices relabelled."""

from ..audits import audit_each, expect_optimal
from ..bench import Bench
from ..references import expect_little_memory, expect_within, reference_bounds
from ..shuffling import write_shuffled

LONG = True
SECONDS = 10
OPTIMAL = {
    "*2x2x2_*": 12,
    "*2x2x4_*": 21,
    "*2x3x3_*": 36,
    "*2x3x4_*": 46,
    "*2x4x4_*": 72,
    "*3x3x3_*_cn122_*": None,
    "*3x3x5_*": 99,
    "*4x4x4_m49_*": 132,
}
RANK_48, PUBLIC_CORE = "*4x4x4_48_*", 169


def run(bench: Bench) -> None:
    bounds = reference_bounds(bench, "basis.tsv")
    bounds |= {write_shuffled(path, bench.out / "shuffled", relabel=True): bounds[path] for path in bounds}
    results = audit_each(bench, list(bounds), SECONDS, "--ring", "Q", "--basis", "free")
    for each in results:
        converting = f"{each.row['conversions']} + {each.row['conversion_scalings']}"
        expect_within(bench, each, bounds[each.path], f"+ {each.row['scalings']} ({converting})")
    bench.note("After the bounds: the core's scalings, and in brackets the cost of the conversions.")
    for each in results:
        for pattern, cost in OPTIMAL.items():
            if each.path.match(pattern):
                expect_optimal(bench, each, cost, SECONDS)
        if each.path.match(RANK_48):
            bench.figure(f"{each.path.name}, core", each.row["upper"], at_most=PUBLIC_CORE)
    expect_little_memory(bench, results)
