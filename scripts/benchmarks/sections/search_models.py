"""The search with a free basis and over Q, until it meets a target, with three seeds each."""

from ..bench import Bench
from ..processes import product

LONG = True
SECONDS, SEEDS = 600, range(3)
TRIALS = {
    "data/collection/3x3x3_m23_cr60_cn97_ZT_reduced.json": (51, "--basis", "free"),
    "data/rational/4x4x4_48_rational_L.sms": (215, "--ring", "Q"),
}


def run(bench: Bench) -> None:
    peak = 0.0
    for relative, (target, *flags) in TRIALS.items():
        path = bench.published(relative)
        for seed in SEEDS:
            budget = ("--time", SECONDS, "--target", target, "--seed", seed)
            measured = product("search", path, *flags, *budget, "--out", bench.out, "--json")
            (row,) = measured.rows
            product("verify", row["certificate"])
            bench.figure(f"{path.name}, seed {seed}", row["upper"], at_most=target)
            bench.note(f"  + {row['scalings']} scalings, in {measured.seconds:.0f} s with the audit")
            peak = max(peak, measured.megabytes)
    bench.figure("peak memory", peak, "MB", at_most=500)
