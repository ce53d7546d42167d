"""From the 3x3 scheme of 60 additions to 55, for twenty seeds of up to 10 minutes each."""

from statistics import median

from ..bench import Bench
from ..processes import Measured, on_own_cores, product

LONG = True
SEEDS, SECONDS, TARGET = 20, 600, 55


def run(bench: Bench) -> None:
    (start,) = bench.schemes("3x3x3_*_cr60_*")

    def search(seed: int) -> Measured:
        return product("search", start, "--seed", seed, "--time", SECONDS, "--target", TARGET, "--json")

    runs = list(on_own_cores(search, range(SEEDS), bench.jobs))
    reached = sum(each.rows[0]["upper"] <= TARGET for each in runs)
    bench.figure(f"seeds of {SEEDS} that reach {TARGET}", reached, at_least=SEEDS // 2 + 1)
    bench.figure("median time", median(each.seconds for each in runs), "s")
    bench.figure("longest time", max(each.seconds for each in runs), "s")
