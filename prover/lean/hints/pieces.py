"""The pieces of a matrix, numbered as Lean numbers them, and the linear relations among them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from prover.algebra import Form, LinearMap, Ring, direction
from prover.algebra.forms import Coefficient
from prover.bounds.lower.matrix import Coordinates, in_own_basis

Terms = Mapping[int, Coefficient]
"""A coefficient for each of some pieces."""
Values = NDArray[Any]


class NoHintError(Exception):
    """The evidence could not be rewritten. That says nothing about the bound."""


class Pieces:
    """Piece 0 is the zero form. The inputs of a fixed basis follow, then a row of each other direction."""

    def __init__(self, matrix: LinearMap, free: bool) -> None:
        self.inputs, self.ring, self.free = matrix.inputs, matrix.ring, free
        self.forms: list[Form] = [()]
        self.directions: list[Form] = [()]
        """Of the pieces, in whole numbers."""
        self.units: list[Coefficient] = [1]
        """Each piece is its direction times this."""
        self.targets: list[int] = []
        """The rows that are pieces."""
        self.named: list[tuple[int, Coefficient]] = []
        """For each vector of the evidence: its piece, and which multiple of that direction it is."""
        places: dict[Form, int] = {(): 0}
        inputs = [() if free else ((column, 1),) for column in range(self.inputs)]
        for number, form in enumerate([*inputs, *matrix.rows]):
            unit, key = direction(form, self.ring)
            piece = places.setdefault(key, len(places))
            self.named.append((piece, unit))
            if piece == len(self.forms):
                self.forms.append(form)
                self.directions.append(key)
                self.units.append(unit)
                self.targets += [number - self.inputs] * (number >= self.inputs)

    def values(self, point: Sequence[int]) -> Values:
        """Of each direction at a point, exactly. Over GF(2) each bit is a point of its own."""
        columns, coefficients, starts, reach = self._packed
        if self.ring is Ring.GF2:
            terms = np.array([*point, 0], dtype=np.int64)[columns]
            return np.bitwise_xor.reduceat(terms, starts)
        fits = reach * max([1, *map(abs, point)]) < 2**63
        terms = np.array([*point, 0], dtype=np.int64 if fits else object)[columns]
        values = np.add.reduceat(terms * coefficients, starts)
        return values.astype(object) if self.ring is Ring.Q else values  # There they get multiplied.

    def weight_of(self, relation: Terms, weights: Terms) -> Coefficient:
        """Zero if the weights obey the relation."""
        return self.ring.reduce(sum(x * relation[p] for p, x in weights.items() if p in relation))

    def broken_relation(self, weights: Terms) -> Terms | None:
        """None if the weights are linear."""
        nearby = (relation for piece in weights for relation in self._relations[piece])
        return next((relation for relation in nearby if self.weight_of(relation, weights)), None)

    @cached_property
    def _packed(self) -> tuple[Values, Values, Values, int]:
        """All terms in one row. The zero form has one term, in a column past the inputs."""
        forms = [form or ((self.inputs, 0),) for form in self.directions]
        columns, coefficients = zip(*(term for form in forms for term in form), strict=True)
        starts = np.cumsum([0, *map(len, forms[:-1])])
        reach = max(map(len, forms)) * int(max(map(abs, coefficients)))
        return np.array(columns), np.array(coefficients, np.int64 if reach < 2**63 else object), starts, reach

    @cached_property
    def _relations(self) -> dict[int, list[Terms]]:
        """At each piece, those of a basis of all relations that hold it. The short ones are first."""
        if self.free:
            basis, (_, rows, unit, _) = own_basis(LinearMap(self.inputs, tuple(self.forms), self.ring))
        else:
            basis, rows, unit = list(range(1, self.inputs + 1)), tuple(self.forms), 1
        found, chosen = defaultdict[int, list[Terms]](list), {0, *basis}
        for piece in sorted(set(range(len(rows))) - chosen, key=lambda each: len(rows[each])):
            relation = {piece: -unit, **{basis[column]: x for column, x in rows[piece]}}
            for each in relation:
                found[each].append(relation)
        return found


def own_basis(matrix: LinearMap) -> tuple[list[int], Coordinates]:
    """The numbers of some independent rows, and a multiple of every row in terms of those."""
    found = in_own_basis(matrix, most_updates=math.inf)
    assert found is not None and found.numbers is not None
    return [number - matrix.inputs for number in found.numbers[: found.inputs]], found


def whole(terms: Iterable[tuple[int, Coefficient]]) -> list[tuple[int, int]]:
    """A multiple of the terms in whole numbers, as hints hold them."""
    terms = list(terms)
    common = math.lcm(*(x.denominator for _, x in terms))
    return [(index, int(x * common)) for index, x in terms]
