"""The circuit search's sweep and memory, up to ten times the size of 5x5x5.

The size of a scheme is its nodes: the inputs and gates of its three circuits. A sweep is one move a
node. Past the collection's largest scheme come tensor products of its schemes, which are larger and
more tangled too, and copies of 5x5x5 side by side, which are only larger.
"""

import pickle
import sys
from itertools import product
from pathlib import Path

from prover import read
from prover.algebra import LinearMap, stage_maps

from .. import sweeps
from ..bench import Bench, Skipped
from ..processes import python

COPIES = 10
SCHEMES = (("5x5x5",), ("6x6x6",), ("7x7x9",), ("8x8x8",), ("3x3x3_*_cn122", "4x4x4"), ("2x3x3", "5x5x5"))
MOST_GROWTH_A_NODE = 2
"""Linear growth gives 1, and quadratic growth 10 at ten times the size."""


def run(bench: Bench) -> None:
    if sys.platform != "linux":
        raise Skipped("it reads its memory from Linux's /proc")
    first = None
    for copies, patterns in [*((1, each) for each in SCHEMES), (COPIES, SCHEMES[0])]:
        paths = [min(bench.schemes(f"{pattern}_*")) for pattern in patterns]
        cost = _measure(paths, copies, bench.out / "maps.pickle")
        name = " times ".join(path.name.partition("_")[0] for path in paths)
        name += f", {copies} copies" * (copies > 1)
        bench.note(
            f"{name}: {cost.nodes:,} nodes, {cost.seconds * 1e3:.2f} ms a sweep, {cost.megabytes:.2f} MB"
        )
        first = first or cost
        size = cost.nodes / first.nodes
        if cost is not first:
            for what, growth in (
                ("sweep", cost.seconds / first.seconds),
                ("memory", cost.megabytes / first.megabytes),
            ):
                label = f"  {what} a node, at {size:.1f} times the size"
                bench.figure(label, growth / size, "x", at_most=MOST_GROWTH_A_NODE)


def _measure(paths: list[Path], copies: int, scratch: Path) -> sweeps.Cost:
    """In a process of its own, whose heap holds nothing freed that would hide the search's memory."""
    factors = zip(*(stage_maps(read(path).subject).values() for path in paths), strict=True)
    identity = LinearMap(copies, tuple(((copy, 1),) for copy in range(copies)))
    scratch.write_bytes(pickle.dumps([_tensor_product(identity, _tensor_product(*maps)) for maps in factors]))
    (row,) = python("-P", sweeps.__file__, scratch).rows
    return sweeps.Cost(**row)


def _tensor_product(outer: LinearMap, inner: LinearMap | None = None) -> LinearMap:
    if inner is None:
        return outer
    rows = (
        [(i * inner.inputs + j, a * b) for (i, a), (j, b) in product(first, second)]
        for first, second in product(outer.rows, inner.rows)
    )
    return LinearMap.from_terms(outer.inputs * inner.inputs, rows, outer.ring)
