"""Starts that are a larger scheme less one column of B and of C, flipped down to the rank.

They are often of a family that no published scheme of the smaller shape belongs to.
"""

import random
from collections.abc import Iterator, Sequence
from itertools import cycle, islice

from prover.algebra import LinearMap, Ring
from prover.bounds.budget.limits import Budget
from prover.cataloguing.composing import stock
from prover.cataloguing.composing.plans import Given, Plan
from prover.cataloguing.composing.ranks import ranks_over
from prover.cataloguing.shapes import family
from prover.searching.candidate import Problem
from prover.searching.crossing import Crossing
from prover.searching.descent import descend, with_circuits

_MOST_EXCESS = 4
_DESCENT_STEPS = 10.0
"""Many short tries come down more often than a few long ones."""


def projections(problem: Problem, rng: random.Random, steps: float) -> Iterator[Plan]:
    """The columns take turns for about `steps`, first those without which the fewest products are left."""
    crossing = Crossing(problem.ring, 1)
    tries = []
    for turns in range(3):
        n, m, p = problem.shape[turns:] + problem.shape[:turns]
        for entry in ranks_over(problem.ring).usable:
            if family(entry.sides) == family((n, m, p + 1)) and entry.ring is not Ring.Q:
                held = stock.held(entry, problem.ring, (n, m, p + 1))[0]
                maps = held.scheme.maps()
                tries += [(held, turns, without_column(maps, n, p + 1, column)) for column in range(p + 1)]
    tries = [each for each in tries if 0 <= len(each[2][0].rows) - problem.rank <= _MOST_EXCESS]
    tries.sort(key=lambda each: len(each[2][0].rows))
    for held, turns, maps in islice(cycle(tries), int(steps / _DESCENT_STEPS)):
        seed = rng.getrandbits(64)
        lowest, _ = descend(maps, problem.rank, crossing, Budget(steps=_DESCENT_STEPS), seed)
        if len(lowest[0].rows) == problem.rank:
            n, m, p = problem.shape[turns:] + problem.shape[:turns]
            scheme = with_circuits(lowest, (n, m, p), seed).rotated(-turns)
            yield Given(scheme, "; ".join(held.credits), f"{held.name} projected")


def without_column(maps: Sequence[LinearMap], n: int, p: int, column: int) -> list[LinearMap]:
    """The factor maps of an n x m x p scheme once that column is zero, less the products that vanish."""
    a, b, c = maps
    b_rows = (
        tuple((at - at // p - (at % p > column), value) for at, value in row if at % p != column)
        for row in b.rows
    )
    c_rows = (
        tuple((at - n * (at // n > column), value) for at, value in row if at // n != column)
        for row in c.rows
    )
    kept = [forms for forms in zip(a.rows, b_rows, c_rows, strict=True) if all(forms)]
    sizes = (a.inputs, b.inputs - b.inputs // p, c.inputs - n)
    return [LinearMap(size, tuple(forms[k] for forms in kept), a.ring) for k, size in enumerate(sizes)]
