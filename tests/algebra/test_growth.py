from fractions import Fraction
from math import sqrt

import pytest

from prover.algebra import LinearMap, Ring, Scheme
from prover.algebra.growth import growth_factor
from tests.scheduling.programs import winograd
from tests.schemes import classical, nested, strassen


def test_known_schemes():
    assert growth_factor(classical(2, 3, 4)) == 24
    assert growth_factor(strassen()) == pytest.approx(12 + 2 * sqrt(2))
    assert growth_factor(winograd()) == pytest.approx(7 + 4 * sqrt(2) + 3 * sqrt(3))


def test_levels_multiply():
    both = growth_factor(nested(strassen(), winograd()))
    assert both == pytest.approx(growth_factor(strassen()) * growth_factor(winograd()))


def test_scale_moved_among_rows_changes_nothing():
    scheme = strassen(Ring.Q)

    def times(factor, each):
        return LinearMap.from_dense([[factor * value for value in row] for row in each.dense()], Ring.Q)

    moved = Scheme(times(10**400, scheme.u), times(Fraction(1, 10**400), scheme.v), scheme.w, scheme.shape)
    assert growth_factor(moved) == growth_factor(scheme)
    assert growth_factor(Scheme(moved.u, scheme.v, scheme.w, None)) is None


def test_nothing_is_rounded_over_gf2():
    assert growth_factor(strassen(Ring.GF2)) is None


def test_the_figure_in_the_name_of_a_published_scheme(shared):
    def factor(letter):
        text = (shared / f"data/rational/2x2x2_7_DPS-evenpow-12.2034_{letter}.sms").read_text()
        size, *entries, _ = (line.split() for line in text.splitlines() if line and line[0] != "#")
        rows = [[0] * int(size[1]) for _ in range(int(size[0]))]
        for row, column, value in entries:
            rows[int(row) - 1][int(column) - 1] = Fraction(value)
        return LinearMap.from_dense(rows, Ring.Q)

    scheme = Scheme(factor("L"), factor("R"), factor("P").transposed(), (2, 2, 2))
    assert round(growth_factor(scheme), 4) == 12.2034
