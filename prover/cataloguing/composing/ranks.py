"""Which ranks the catalogue's schemes reach by sums and tensor products. It reads only the index."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import product

from prover.algebra import Model, Ring, Shape
from prover.cataloguing.index import Entry, entries
from prover.cataloguing.shapes import family

Size = tuple[Shape, int]
"""A shape and a rank."""


class Ranks:
    """Of sums and products of these entries, and of the classical product."""

    def __init__(self, usable: Iterable[Entry]) -> None:
        self.usable = tuple(usable)
        self._held = defaultdict[Shape, set[int]](set)
        for each in self.usable:
            self._held[family(each.sides)].add(each.rank)
        self._least: dict[Shape, int] = {}
        self._rows: dict[tuple[int, int], list[int]] = {}

    def least(self, shape: Shape) -> int:
        """The lowest rank of all."""
        if shape not in self._least:
            rising = family(shape)
            self._least[shape] = min(self._ranks_from_parts(shape)) if shape == rising else self.least(rising)
        return self._least[shape]

    def of_parts(self, shape: Shape) -> list[int]:
        """The ranks at which a shape serves as a part: its lowest, and those that are held."""
        return sorted({self.least(shape), *self._held.get(family(shape), ())})

    def reaches(self, shape: Shape, rank: int) -> bool:
        """Whether there is a scheme of exactly this rank."""
        return any(self.lines_up(shape, rank, axis) for axis in range(3)) or any(self.factors(shape, rank))

    def lines_up(self, shape: Shape, rank: int, axis: int) -> bool:
        """Whether parts in a row along this side, or one alone, have exactly this rank."""
        # Bit r of row[w] says whether parts of total width w can have the total rank r.
        row = self._rows.setdefault((shape[axis - 2], shape[axis - 1]), [1])
        for total in range(len(row), shape[axis] + 1):
            ranks = 0
            for width in range(1, total + 1):
                for each in self.of_parts(with_side(shape, axis, width)):
                    ranks |= row[total - width] << each
            row.append(ranks)
        return rank >= 0 and bool(row[shape[axis]] >> rank & 1)

    def factors(self, shape: Shape, rank: int) -> Iterator[tuple[Size, Size]]:
        """The two factors of each tensor product of this rank. Either may be classical."""
        for pair in _factorings(shape):
            one, other = ({*self.of_parts(each), math.prod(each)} for each in pair)
            for first in sorted(one):
                if rank % first == 0 and rank // first in other:
                    yield (pair[0], first), (pair[1], rank // first)

    def _ranks_from_parts(self, shape: Shape) -> Iterator[int]:
        n, m, p = shape
        yield n * m * p
        if n == 1:
            return
        yield from self._held.get(shape, ())
        least = self.least
        # Halves come first, which keeps the recursion shallow.
        yield from (least((cut, m, p)) + least((n - cut, m, p)) for cut in range(n // 2, 0, -1))
        yield from (least((n, cut, p)) + least((n, m - cut, p)) for cut in range(m // 2, 0, -1))
        yield from (least((n, m, cut)) + least((n, m, p - cut)) for cut in range(p // 2, 0, -1))
        yield from (least(one) * least(other) for one, other in _factorings(shape))


@cache
def ranks_over(ring: Ring) -> Ranks:
    """A ternary scheme is one in every ring."""
    return Ranks(each for each in entries() if each.model in (Model(), Model(ring)))


def with_side(shape: Shape, axis: int, side: int) -> Shape:
    """`shape` with one side replaced."""
    n, m, p = shape
    return (side, m, p) if axis == 0 else (n, side, p) if axis == 1 else (n, m, side)


def _factorings(shape: Shape) -> Iterator[tuple[Shape, Shape]]:
    """Each pair once. A factor with two sides of 1 only makes copies in a row, which is a sum."""
    for (a, x), (b, y), (c, z) in product(*map(_divisors, shape)):
        one, other = (a, b, c), (x, y, z)
        if one <= other and one.count(1) < 2 and other.count(1) < 2:
            yield one, other


@cache
def _divisors(side: int) -> list[tuple[int, int]]:
    return [(each, side // each) for each in range(1, side + 1) if side % each == 0]
