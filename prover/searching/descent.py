"""Flips that bring a scheme down towards a lower rank."""

import math
import random
import time
from collections.abc import Sequence

from prover.algebra import Form, LinearMap, Shape
from prover.bounds.budget.limits import Budget
from prover.bounds.circuits.search import short_circuit
from prover.kernel import native
from prover.searching.candidate import Candidate
from prover.searching.crossing import Crossing

_SMALLEST_PATCH, _LARGEST_PATCH = 8, 24
_PATCH_STEPS = 1 / 32
"""For each pair of a patch's products."""
_PATIENCE = 0.3
"""Of the budget, for patches that gain nothing."""

Product = tuple[Form, ...]


def come_down(
    maps: Sequence[LinearMap], rank: int, crossing: Crossing, budget: Budget, rng: random.Random
) -> tuple[list[LinearMap], float]:
    """As `descend`, but first on patches of a few products that read much the same entries.

    A walk on a whole scheme with many flips soon loses itself among dense schemes, where none merge.
    """
    end, spent, gained_at = time.monotonic() + budget.seconds, 0.0, 0.0
    products = list(zip(*(each.rows for each in maps), strict=True))

    def maps_of(some: Sequence[Product]) -> list[LinearMap]:
        return [
            LinearMap(each.inputs, tuple(forms[k] for forms in some), each.ring)
            for k, each in enumerate(maps)
        ]

    while (excess := len(products) - rank) and spent < budget.steps and (left := end - time.monotonic()) > 0:
        if spent - gained_at >= _PATIENCE * budget.steps:
            rest = Budget(left, budget.steps - spent)
            lowest, steps = descend(maps_of(products), rank, crossing, rest, rng.getrandbits(64))
            return lowest, spent + steps
        patch, others = _patch(products, rng)
        trial = Budget(left, min(_PATCH_STEPS * len(patch) ** 2, budget.steps - spent))
        lowest, steps = descend(
            maps_of(patch), max(len(patch) - excess, 1), crossing, trial, rng.getrandbits(64)
        )
        spent += steps + len(patch) * len(products) / 2000
        if len(lowest[0].rows) < len(patch):
            products, gained_at = [*others, *zip(*(each.rows for each in lowest), strict=True)], spent
    return maps_of(products), spent


def _patch(products: Sequence[Product], rng: random.Random) -> tuple[list[Product], list[Product]]:
    """Any product, a neighbour in each factor, then those that read the fewest new entries. And the rest."""
    size = round(_SMALLEST_PATCH * (_LARGEST_PATCH / _SMALLEST_PATCH) ** rng.random())
    first, *others = rng.sample(products, len(products))
    entries = list(map(_entries, others))
    patch, read = [first], _entries(first)
    for number in range(min(size, len(products)) - 1):
        if number < 3:
            distances = [len(dict(each[number]).keys() ^ dict(first[number]).keys()) for each in others]
        else:
            distances = [(each & ~read).bit_count() for each in entries]
        nearest = distances.index(min(distances))
        patch.append(others.pop(nearest))
        read |= entries.pop(nearest)
    return patch, others


def _entries(product: Product) -> int:
    """A bit for each entry of the three matrices that it reads."""
    return sum(1 << 3 * at + factor for factor, form in enumerate(product) for at, _ in form)


def descend(
    maps: Sequence[LinearMap], rank: int, crossing: Crossing, budget: Budget, seed: int
) -> tuple[list[LinearMap], float]:
    """The last scheme of the lowest rank that the walk reaches, down to `rank`, and the steps spent."""
    walk = native().Descent(list(map(crossing.matrix, maps)), rank, crossing.coefficients(), seed)
    steps = walk.run(budget.steps, budget.seconds)
    return list(map(crossing.map, walk.lowest())), steps


def with_circuits(maps: Sequence[LinearMap], sides: Shape, seed: int) -> Candidate:
    """The scheme of these factor maps, with a quick circuit for each."""
    steps = len(maps[0].rows) / 20
    return Candidate(sides, maps[0].ring, tuple(short_circuit(each, steps, math.inf, seed) for each in maps))
