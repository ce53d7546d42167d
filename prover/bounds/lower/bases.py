"""The rules that only a free basis has (docs/methods/lower-bounds-models.md), in exact integers.

They gain one or two auxiliaries on small maps, and cost a checker what they cost here. So the search stops
at what a checker can afford. Triangles and blocked sets are the kernel's.
"""

import math
import random
from collections import defaultdict
from collections.abc import Callable, Generator, Iterator, Sequence
from itertools import combinations, product
from typing import Any

from prover.algebra import Basis, LinearMap, Model, Ring
from prover.algebra.elimination import Echelon, rank_of
from prover.bounds.lower.matrix import for_kernel
from prover.kernel import native

Vector = tuple[int, ...]
Work = Generator[float, None, bool]
"""A test that yields the seconds that each piece of it takes, by count and not by the clock."""

_LOOKUP_SECONDS = 3.4e-7
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31)
_PACKINGS = 4


class Configuration:
    """The rows of a reduced map, and their triangles. A triangle is a bit mask of rows."""

    def __init__(self, matrix: LinearMap, directions: Any) -> None:
        self.matrix, self._directions = matrix, directions
        self.triangles = sorted(sum(1 << row for row in set(each)) for each in directions.triangles)
        self.pass_seconds = 4e-8 * (matrix.inputs + len(matrix.rows)) * (matrix.inputs + 32)
        self._places = {tuple(map(int, row)): number for number, row in enumerate(matrix.dense())}
        self._sums: dict[Vector, set[int]] = defaultdict(set)
        """For a direction that no row has, the other corners of each triangle at it."""

    @classmethod
    def of(cls, matrix: LinearMap) -> "Configuration | None":
        """None where the numbers or the triangles are too many for the kernel."""
        model = Model(matrix.ring, Basis.FREE)
        if (given := for_kernel(matrix, model)) is None:
            return None
        directions = native().Directions(
            given.inputs, given.rows, matrix.ring is Ring.GF2, model.scales, given.unit
        )
        return None if directions.triangles is None else cls(matrix, directions)

    def needs_one(self) -> Work:
        """Whether `exhaust` gains 1."""
        return _refuted(self.triangles, len(self._places), self.matrix.rank)

    def needs_two(self) -> Work:
        """Whether `exhaust` gains 2, given that it gains 1."""
        yield from self._cross_lines() if self.matrix.ring is Ring.Q else self._add_pairs()
        size = len(self._places)
        for crossing, pairs in self._sums.items():
            double = self._places.get(tuple(2 * value for value in crossing))
            others = pairs if double is None else pairs | {1 << double}
            if len(others) > 1:
                yield self.pass_seconds
                triangles = [*self.triangles, *(pair | 1 << size for pair in others)]
                if not (yield from _refuted(triangles, size + 1, self.matrix.rank)):
                    return False
        return True

    def find_rivals(self, seed: int, found: Callable[[list[list[int]]], None]) -> Work:
        """Packs small blocked sets until they outnumber their rank, and hands over their rows."""
        rng = random.Random(seed)
        places = list(range(len(self._places)))
        for _ in range(_PACKINGS):
            rng.shuffle(places)
            sets, pool = [], list(places)
            while blocked := self._directions.blocked_within(pool):
                for place in pool:
                    if place in blocked:
                        others = [each for each in blocked if each != place]
                        blocked = self._directions.blocked_within(others) or blocked
                        yield _LOOKUP_SECONDS * (4 + len(others))
                pool = [each for each in pool if each not in blocked]
                sets.append(sorted(blocked))
            sets.sort(key=len)
            while sets and not self._outnumber(sets):
                sets.pop()
                yield self.pass_seconds * len(sets)
            for rows in sets[::-1]:
                if self._outnumber(fewer := [each for each in sets if each is not rows]):
                    sets = fewer
                yield self.pass_seconds * len(sets)
            if sets:
                found(sets)
                return True
        return False

    def _outnumber(self, sets: Sequence[Sequence[int]]) -> bool:
        return rank_of([self.matrix.rows[row] for rows in sets for row in rows], self.matrix.ring) < len(sets)

    def _add_pairs(self) -> Iterator[float]:
        vectors = list(self._places)
        for place, vector in enumerate(vectors):
            for other, sign in product(range(place + 1), (1, -1)):
                total = self._key([x + sign * y for x, y in zip(vector, vectors[other], strict=True)])
                if any(total) and total not in self._places:
                    self._sums[total].add(1 << place | 1 << other)
            yield self.pass_seconds

    def _cross_lines(self) -> Iterator[float]:
        vectors = list(self._places)
        for a, first in enumerate(vectors):
            once = _sent_to_zero(first, vectors)
            for b in range(a + 1, len(vectors)):
                images = _sent_to_zero(once[b], once)
                for c, d in self._merging(images):
                    x, y = next(pair for pair in zip(images[c], images[d], strict=True) if pair[0])
                    meet = self._key([y * u - x * v for u, v in zip(vectors[c], vectors[d], strict=True)])
                    if meet not in self._places:
                        self._sums[meet].add(1 << a | 1 << b)
                    yield self.pass_seconds / 4
                yield self.pass_seconds

    def _merging(self, images: Sequence[Sequence[int]]) -> Iterator[tuple[int, int]]:
        classes = defaultdict(list)
        for place, image in enumerate(images):
            if any(image):
                classes[self._key(image)].append(place)
        return (pair for places in classes.values() for pair in combinations(places, 2))

    def _key(self, vector: Sequence[int]) -> Vector:
        if self.matrix.ring is Ring.GF2:
            return tuple(value & 1 for value in vector)
        unit = math.gcd(*vector) if self.matrix.ring is Ring.Q else 1
        if next(filter(None, vector), 0) < 0:
            unit = -unit
        return tuple(vector) if unit == 1 else tuple([value // unit for value in vector])


def _sent_to_zero(zero: Sequence[int], vectors: Sequence[Sequence[int]]) -> list[Sequence[int]]:
    column, pivot = next(term for term in enumerate(zero) if term[1])
    return [
        [pivot * x - vector[column] * z for x, z in zip(vector, zero, strict=True)]
        if vector[column] or pivot != 1
        else vector
        for vector in vectors
    ]


def _refuted(triangles: Sequence[int], directions: int, rank: int) -> Work:
    """Whether no order makes all but `rank` of the directions by these triangles."""
    slack = len(triangles) - (directions - rank)
    if slack < 0:
        return True
    at = [0] * directions
    for index, triangle in enumerate(triangles):
        while triangle:
            place = triangle.bit_length() - 1
            at[place] |= 1 << index
            triangle ^= 1 << place
    waiting, seen = [((1 << len(triangles)) - 1, slack)], set()
    while waiting:
        core, slack = waiting.pop()
        yield _LOOKUP_SECONDS * (directions + core.bit_count())
        while lone := [each for each in at if (each & core).bit_count() == 1]:
            for each in lone:
                core &= ~each
        if not core:
            return False
        if (core, slack) not in seen:
            seen.add((core, slack))
            counted = sorted((((each & core).bit_count(), each) for each in at), reverse=True)
            waiting += [
                (core & ~each, slack - count + 1) for count, each in counted if 0 < count <= slack + 1
            ]
    return True


def try_primes(matrix: LinearMap, found: Callable[[int, int], None]) -> Work:
    """Hands over each small prime at which a map over Z loses rank, with the loss."""
    for prime in _PRIMES:
        echelon = Echelon(matrix.rows, matrix.inputs, Ring.Z, prime=prime)
        yield _LOOKUP_SECONDS * sum(map(len, matrix.rows))
        for updates in echelon.steps():
            yield _LOOKUP_SECONDS * (4 + updates)
        if loss := matrix.rank - len(echelon.pivots):
            found(prime, loss)
    return True
