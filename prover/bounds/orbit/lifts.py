"""Unimodular P, Q and R with given residues mod 2, under which an integer scheme has small coefficients.

Adding c times one row of a matrix to another changes the sum of the scheme's squared coefficients by a
quadratic in c, so the best c is known. With even c alone, the residues stay.
"""

import random
from fractions import Fraction
from itertools import permutations
from typing import Any

import numpy as np

from prover.algebra import LinearMap, Ring, Scheme
from prover.algebra.change import Change

_TRIES = 12


class Lifts:
    """Of one scheme over Z. Its arrays hold Python's integers, so nothing overflows."""

    def __init__(self, scheme: Scheme, seed: int) -> None:
        assert scheme.shape
        n, m, p = scheme.shape
        u, v, w = (np.array(each.dense(), dtype=object) for each in (scheme.u, scheme.v, scheme.w))
        factors = [u.reshape(-1, n, m), v.reshape(-1, m, p), w.reshape(-1, n, p).transpose(0, 2, 1)]
        self._reduced = _Moving(factors, [np.identity(side, dtype=object) for side in scheme.shape])
        self._rng = random.Random(seed)
        self._reduced.descend(1, self._rng)

    def smallest(self, residues: Change) -> list[Change]:
        """Some changes that are `residues` mod 2, the one with the smallest coefficients first."""
        found: dict[Change, int] = {}
        for _ in range(_TRIES):
            moving = self._reduced.copy()
            for side, wanted in enumerate(residues):
                moving.reach(side, wanted, self._rng)
            moving.descend(2, self._rng)
            found[moving.change()] = moving.size
        return sorted(found, key=found.__getitem__)


class _Moving:
    """Factor k has the rows of side k, and the columns of the next."""

    def __init__(self, factors: list[Any], matrices: list[Any]) -> None:
        self._factors, self._matrices = factors, matrices

    def copy(self) -> "_Moving":
        return _Moving([each.copy() for each in self._factors], [each.copy() for each in self._matrices])

    @property
    def size(self) -> int:
        return sum(_dot(each, each) for each in self._factors)

    def change(self) -> Change:
        """Each row starts with a positive entry, as its sign costs nothing."""
        matrices = (
            [(row if next(filter(None, row)) > 0 else -row).tolist() for row in matrix]
            for matrix in self._matrices
        )
        return Change(*map(LinearMap.from_dense, matrices))

    def descend(self, unit: int, rng: random.Random) -> None:
        """Add multiples of `unit` times a row, for as long as that helps."""
        sides = enumerate(self._matrices)
        moves = [(side, *rows) for side, matrix in sides for rows in permutations(range(len(matrix)), 2)]
        helped = True
        while helped:
            helped = False
            for side, to, source in rng.sample(moves, len(moves)):
                rows, columns = self._factors[side], self._factors[side - 1]
                slope = _dot(rows[:, to], rows[:, source]) - _dot(columns[:, :, to], columns[:, :, source])
                curve = _dot(rows[:, to], rows[:, to]) + _dot(columns[:, :, source], columns[:, :, source])
                if times := unit * round(Fraction(slope, unit * curve)):
                    self._add(side, to, source, times)
                    helped = True

    def reach(self, side: int, wanted: LinearMap, rng: random.Random) -> None:
        """Give one matrix these residues: eliminate it in the coordinates of `wanted`, with random signs."""
        back = wanted.inverse()
        assert back
        own = LinearMap.from_dense(self._matrices[side].tolist(), Ring.GF2).after(back)
        rows, pivots = [{index for index, _ in row} for row in own.rows], dict[int, int]()
        for column in rng.sample(range(len(rows)), len(rows)):
            holders = [r for r, row in enumerate(rows) if column in row]
            pivots[column] = pivot = rng.choice([r for r in holders if r not in pivots.values()])
            for other in holders:
                if other != pivot:
                    rows[other] ^= rows[pivot]
                    self._add(side, other, pivot, rng.choice((1, -1)))
        order = [pivots[column] for column in range(len(rows))]
        self._matrices[side] = self._matrices[side][order]
        self._factors[side] = self._factors[side][:, order]
        self._factors[side - 1] = self._factors[side - 1][:, :, order]

    def _add(self, side: int, to: int, source: int, times: int) -> None:
        self._matrices[side][to] += times * self._matrices[side][source]
        self._factors[side][:, source] -= times * self._factors[side][:, to]
        self._factors[side - 1][:, :, to] += times * self._factors[side - 1][:, :, source]


def _dot(one: Any, other: Any) -> int:
    return int((one * other).sum())
