"""The plans with the fewest gates for a shape and rank, from those of smaller shapes."""

import math
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import product

from prover.algebra import Ring, Shape
from prover.cataloguing.composing import stock
from prover.cataloguing.composing.plans import Given, Plan, Product, Sum
from prover.cataloguing.composing.ranks import ranks_over, with_side
from prover.cataloguing.shapes import family

_KEPT = 2
"""Of a part's plans, for each way of weighing them."""
_SHARED_WEIGHT = 0.2
"""Copies of a part share the gates of one factor map, which then count for less."""
_MOST_LEFT_OUT = 3
"""A part is taken once, or as often as it fits less at most this."""
_MOST_BUILT, _PRODUCTS_BUILT = 6, 1200
"""A plan may do better than it promises, so several are built where they are small."""


class Planner:
    """It remembers the plans of every part, so make one for each task."""

    def __init__(self, ring: Ring, without: Shape | None = None) -> None:
        """No block is cut from a scheme of the shape `without`."""
        self._ring, self._ranks = ring, ranks_over(ring)
        self._without = without and family(without)
        self._whole, self._along = cache(self._plan_whole), cache(self._plan_along)

    def plans(self, shape: Shape, rank: int) -> list[Plan]:
        """The best of all kinds."""
        return _best([*self._whole(shape, rank), *self.sums(shape, rank)])

    def sums(self, shape: Shape, rank: int) -> list[Plan]:
        """Along any side."""
        return [plan for axis in range(3) for plan in self._along(shape, rank, axis)]

    def products(self, shape: Shape, rank: int) -> list[Plan]:
        """Of two factors, each of which may be built in turn."""
        pairs = () if rank == math.prod(shape) else self._ranks.factors(shape, rank)
        return [
            plan
            for one, other in pairs
            for plan in _best(Product(*pair) for pair in product(self.plans(*one), self.plans(*other)))
        ]

    def _plan_whole(self, shape: Shape, rank: int) -> list[Plan]:
        """Those that are no sum."""
        if rank == math.prod(shape):
            return [Given(stock.classical(shape, self._ring))]
        return [*_best(self._given(shape, rank)), *_best(self.products(shape, rank))]

    def _given(self, shape: Shape, rank: int) -> Iterator[Plan]:
        for entry in self._ranks.usable:
            sides = family(entry.sides)
            if (sides, entry.rank) == (family(shape), rank):
                yield from stock.held(entry, self._ring, shape)
            for axis in range(3) if sides != self._without and entry.rank > rank else ():
                width = sum(sides) - sum(shape) + shape[axis]
                whole, rest = (with_side(shape, axis, each) for each in (width, width - shape[axis]))
                if rest[axis] > 0 and family(whole) == sides and rank + self._ranks.least(rest) <= entry.rank:
                    blocks = stock.blocks(entry, self._ring, whole, axis)
                    yield from (each for each in blocks if (each.sides, each.rank) == (shape, rank))

    def _plan_along(self, shape: Shape, rank: int, axis: int) -> list[Plan]:
        return [] if rank == math.prod(shape) else _best(self._rows(shape, rank, axis))

    def _rows(self, shape: Shape, rank: int, axis: int) -> Iterator[Plan]:
        side = shape[axis]
        for width in range(1, side):
            narrow, most = with_side(shape, axis, width), side // width
            if most * width == side and rank % most == 0 and rank // most > self._ranks.least(narrow):
                # A block that was made for copies may be of a rank that is not listed.
                yield from (Sum(axis, part, most, None) for part in self._whole(narrow, rank // most))
            # Many copies come first, which keeps the recursion shallow.
            counts = dict.fromkeys([*range(most, max(most - _MOST_LEFT_OUT, 1) - 1, -1), 1])
            for part_rank, copies in product(self._ranks.of_parts(narrow), counts):
                rest, rest_rank = with_side(shape, axis, side - copies * width), rank - copies * part_rank
                if not self._ranks.lines_up(rest, rest_rank, axis):
                    continue
                for part in self._parts(narrow, part_rank, axis):
                    rests = self._rests(rest, rest_rank, axis) if rest[axis] else [None]
                    yield from (Sum(axis, part, copies, each) for each in rests)

    def _parts(self, shape: Shape, rank: int, axis: int) -> list[Plan]:
        """Those that are not themselves a row along this side."""
        across = (plan for other in range(3) if other != axis for plan in self._along(shape, rank, other))
        return [*self._whole(shape, rank), *across]

    def _rests(self, shape: Shape, rank: int, axis: int) -> list[Plan]:
        is_a_part = rank in self._ranks.of_parts(shape) or rank == math.prod(shape)
        return [*(self._parts(shape, rank, axis) if is_a_part else ()), *self._along(shape, rank, axis)]


def built(plans: Iterable[Plan]) -> list[Plan]:
    """The most promising plans, by what they cost once they are built."""
    promising = sorted(plans, key=lambda each: each.gates)
    count = min(max(_PRODUCTS_BUILT // promising[0].rank, 1), _MOST_BUILT) if promising else 0
    return sorted(promising[:count], key=lambda each: each.scheme.cost)


def _best(plans: Iterable[Plan]) -> list[Plan]:
    """Those that are cheapest as they stand, or as one of many copies along some side."""
    distinct = list({each.loads: each for each in reversed(list(plans))}.values())[::-1]
    kept = sorted(distinct, key=lambda each: each.gates)[:_KEPT]
    for factor in range(3):
        kept += sorted(distinct, key=lambda each: _as_a_copy(each, factor))[:_KEPT]
    return list(dict.fromkeys(kept))


def _as_a_copy(plan: Plan, shared: int) -> float:
    return plan.gates - (1 - _SHARED_WEIGHT) * plan.loads[shared].gates
