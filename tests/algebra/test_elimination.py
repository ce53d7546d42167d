"""The elimination, against minors."""

import random
from fractions import Fraction
from itertools import combinations

import pytest

from prover.algebra import LinearMap, Ring
from prover.algebra.elimination import Echelon, field_of


def determinant(rows):
    return (
        sum(
            (-1) ** at * value * determinant([row[:at] + row[at + 1 :] for row in rows[1:]])
            for at, value in enumerate(rows[0])
        )
        if rows
        else 1
    )


def rank_by_minors(rows, modulus):
    sizes = range(min(len(rows), len(rows[0])), -1, -1)
    for size in sizes:
        for some in combinations(rows, size):
            for columns in combinations(range(len(rows[0])), size):
                minor = determinant([[row[at] for at in columns] for row in some])
                if minor % modulus if modulus else minor:
                    return size
    return 0


def matrices(ring):
    rng = random.Random(7)
    values = [0, 0, 0, 1, -1, 2, 3, -6] + [Fraction(1, 2), Fraction(-2, 3)] * (ring is Ring.Q)
    for _ in range(150):
        height, width = rng.randint(1, 5), rng.randint(1, 4)
        yield LinearMap.from_dense([rng.choices(values, k=width) for _ in range(height)], ring)


@pytest.mark.parametrize("ring", Ring)
def test_the_change_is_invertible_and_gives_the_echelon(ring):
    for matrix in matrices(ring):
        echelon = Echelon(matrix.rows, matrix.inputs, ring, reduced=True).finish()
        change = LinearMap(matrix.inputs, echelon.change(), ring).transposed()
        assert matrix.after(change).transposed().rows == echelon.columns()
        minor = ring.reduce(determinant(change.dense()))
        assert minor if ring is Ring.Q else abs(minor) == 1
        assert {at for at, column in enumerate(echelon.columns()) if column} == set(echelon.pivots)
        assert len(echelon.pivots) == matrix.rank == rank_by_minors(matrix.dense(), 2 * (ring is Ring.GF2))


@pytest.mark.parametrize("prime", [2, 3, 5])
def test_ranks_modulo_a_prime(prime):
    for matrix in matrices(Ring.Z):
        echelon = Echelon(matrix.rows, matrix.inputs, Ring.Z, prime=prime).finish()
        assert len(echelon.pivots) == rank_by_minors(matrix.dense(), prime)


@pytest.mark.parametrize("ring", Ring)
def test_solutions_and_spans(ring):
    rng, field = random.Random(1), field_of(ring)
    for matrix in (each.over(field) for each in matrices(ring)):
        last = len(matrix.rows) - 1
        echelon = Echelon(matrix.rows, matrix.inputs, field, reduced=True, first=[last]).finish()
        assert (last in echelon.pivots.values()) == bool(matrix.rows[last])
        assert matrix.after(LinearMap(last + 1, echelon.solved(), field)).after(matrix) == matrix
        column = [rng.randint(0, 1) for _ in matrix.rows]
        wider = [[*row, value] for row, value in zip(matrix.dense(), column, strict=True)]
        is_inside = rank_by_minors(wider, 2 * (ring is Ring.GF2)) == matrix.rank
        assert echelon.spans([term for term in enumerate(column) if term[1]]) == is_inside
