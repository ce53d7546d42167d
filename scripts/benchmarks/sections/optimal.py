"""Schemes to be proved optimal and checked in 20 s, as published and shuffled.

Shuffling reorders the products and moves signs between their factors, which changes no cost.
"""

import random
from pathlib import Path

from prover.algebra import LinearMap, Scheme, negate
from prover.formats import read
from prover.writers.rendering import render

from ..audits import audit_each, expect_optimal
from ..bench import Bench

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
    costs |= {_write_shuffled(path, bench.out / "shuffled"): cost for path, cost in costs.items()}
    for each in audit_each(bench, list(costs), SECONDS):
        expect_optimal(bench, each, costs[each.path], SECONDS)


def _write_shuffled(path: Path, folder: Path) -> Path:
    scheme = read(path).subject
    assert isinstance(scheme, Scheme)
    rng = random.Random(path.name)
    products = [list(forms) for forms in zip(scheme.u.rows, scheme.v.rows, scheme.w.rows, strict=True)]
    rng.shuffle(products)
    for forms in products:
        for side in rng.choices(range(3), k=2):
            forms[side] = negate(forms[side], scheme.ring)
    u, v, w = (
        LinearMap(factor.inputs, tuple(forms[side] for forms in products), scheme.ring)
        for side, factor in enumerate((scheme.u, scheme.v, scheme.w))
    )
    folder.mkdir(exist_ok=True)
    target = folder / f"shuffled-{path.stem}.json"
    target.write_text(render(Scheme(u, v, w, scheme.shape), {}, "json")[""])
    return target
