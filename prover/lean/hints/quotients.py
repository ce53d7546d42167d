"""Sends pieces to zero, and picks points at which they are zero."""

import math
import random
from collections.abc import Hashable, Iterable
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from prover.algebra import Form, Ring
from prover.algebra.columns import Bits, Multiples
from prover.algebra.forms import Coefficient
from prover.lean.hints.pieces import Pieces, Values

_BITS = {Ring.Z: 48, Ring.GF2: 62, Ring.Q: 48}
"""Of a random coordinate. Two forms then agree by chance about once in 2^48, which only fails the proof."""


class Pivot(NamedTuple):
    """A form that is zero."""

    column: int
    leading: int
    """Its coefficient in `column`."""
    others: dict[int, int]
    whole: Any
    """As the elimination holds it."""


class Quotient:
    """The pieces, with some forms sent to zero. No pivot holds the column of an earlier one."""

    def __init__(self, pieces: Pieces, rng: random.Random, pivots: tuple[Pivot, ...] = ()) -> None:
        self.pieces, self.rng, self.pivots = pieces, rng, pivots

    def without(self, forms: Iterable[Form]) -> "Quotient":
        """With these forms sent to zero as well."""
        pivots, kind = list(self.pivots), Bits if self.pieces.ring is Ring.GF2 else Multiples
        for form in forms:
            rest = kind([(column, int(x)) for column, x in form])
            for pivot in pivots:
                if rest[pivot.column]:
                    rest.reduce(pivot.column, pivot.whole)
            if divisor := math.gcd(*(x for _, x in rest.terms())):
                terms = {column: x // divisor for column, x in rest.terms()}
                column, whole = min(terms, key=lambda each: abs(terms[each])), kind(terms.items())
                pivots.append(Pivot(column, terms.pop(column), terms, whole))
        return Quotient(self.pieces, self.rng, tuple(pivots)) if len(pivots) > len(self.pivots) else self

    def solved(self, point: list[int]) -> list[int]:
        """A multiple of `point`, changed in the pivots' columns so that their forms are zero."""
        for column, leading, others, _ in reversed(self.pivots):
            if self.pieces.ring is Ring.GF2:
                point[column] = 0
                for index in others:
                    point[column] ^= point[index]
                continue
            total = -sum([x * point[index] for index, x in others.items()])
            if total % leading:
                point, total = [abs(leading) * x for x in point], abs(leading) * total
            point[column] = total // leading
        return point

    @cached_property
    def points(self) -> list[int]:
        """Random ones, as Lean takes them. Over Q there are three, coordinate by coordinate."""
        if len(self._points) == 1:
            return self._points[0]
        return [x for coordinates in zip(*self._points, strict=True) for x in coordinates]

    @cached_property
    def values(self) -> Values:
        """Of each piece's direction, at the first point."""
        return self.pieces.values(self._points[0])

    @cached_property
    def key(self) -> bytes:
        """Tells which pieces are zero, and so fixes the quotient by any of them."""
        return bytes(np.packbits(self.values != 0))

    def twins(self, piece: int) -> list[tuple[int, Coefficient]]:
        """Each piece that now shares the direction of `piece`, with the multiple of it that it is."""
        values, own = self.values, self.values[piece]
        if self.pieces.ring is Ring.Q:
            found = (values * self._second[piece] == self._second * own) & (values != 0)
            return [(each, Fraction(values[each], own)) for each in found.nonzero()[0].tolist()]
        found = self._sizes == abs(own)
        return [(each, 1 if values[each] == own else -1) for each in found.nonzero()[0].tolist()]

    def direction_of(self, piece: int) -> Hashable:
        """The same for twins. The piece must not be zero."""
        if self.pieces.ring is Ring.Q:
            return Fraction(self._second[piece], self.values[piece])
        return int(self._sizes[piece])

    @cached_property
    def _points(self) -> list[list[int]]:
        ring, draw = self.pieces.ring, self.rng.getrandbits
        bits, columns = _BITS[ring], range(self.pieces.inputs)
        return [self.solved([draw(bits) for _ in columns]) for _ in range(3 if ring is Ring.Q else 1)]

    @cached_property
    def _second(self) -> Values:
        return self.pieces.values(self._points[1])

    @cached_property
    def _sizes(self) -> Values:
        return abs(self.values)
