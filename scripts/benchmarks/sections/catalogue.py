"""Many small schemes: two jobs, ten times as many, and a resumed run"""

import itertools
import os
from pathlib import Path

from prover import read
from prover.algebra import LinearMap, Scheme
from prover.writers.rendering import render

from ..bench import Bench
from ..processes import Measured, product

LONG = True
FEW, MANY = 300, 3_000


def run(bench: Bench) -> None:
    (seed_file,) = bench.published("data/collection").glob("3x3x3*cn122*")
    scheme = read(seed_file).subject
    assert isinstance(scheme, Scheme)
    _write_variants(scheme, bench.out / "many", MANY)
    _write_variants(scheme, bench.out / "few", FEW)

    few, many = _audit(bench, "few", "few-results"), _audit(bench, "many", "many-results")
    resumed = _audit(bench, "many", "many-results")
    bench.figure(f"{FEW:,} schemes", few.seconds, "s")
    bench.figure(f"{MANY:,} schemes against {FEW:,}: time", many.seconds / few.seconds, "x", at_most=11)
    bench.figure(
        f"{MANY:,} schemes against {FEW:,}: memory", many.megabytes / few.megabytes, "x", at_most=1.25
    )
    bench.figure("the first run against its resumption", many.seconds / resumed.seconds, "x", at_least=20)
    bench.check("the resumed run prints the same results", resumed.stdout == many.stdout)
    if (os.cpu_count() or 1) < 2:
        bench.note("two jobs: not measured on one core")
        return
    parallel = _audit(bench, "many", "parallel-results", "--jobs", 2)
    bench.figure("one job against two", many.seconds / parallel.seconds, "x", at_least=1.8)
    same = parallel.stdout.replace("parallel-results", "many-results") == many.stdout
    bench.check("two jobs print the same results", same)


def _audit(bench: Bench, folder: str, results: str, *flags: object) -> Measured:
    return product(
        "audit", bench.out / folder, "--out", bench.out / results, "--steps", 1000, "--csv", *flags
    )


def _write_variants(scheme: Scheme, folder: Path, count: int) -> None:
    """The scheme with its products in `count` orders, so that no result can serve for another."""
    folder.mkdir()
    for number, order in enumerate(itertools.islice(itertools.permutations(range(scheme.rank)), count)):
        u, v, w = (
            LinearMap(each.inputs, tuple(each.rows[product] for product in order), each.ring)
            for each in (scheme.u, scheme.v, scheme.w)
        )
        (folder / f"{number:05}.json").write_text(render(Scheme(u, v, w, scheme.shape), {}, "json")[""])
