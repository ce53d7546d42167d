"""The matrix that a lower bound's evidence speaks of (docs/reference/evidence.md), also for the kernel."""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from prover.algebra import Basis, LinearMap, Model, Ring, direction
from prover.algebra.elimination import Echelon, field_of
from prover.algebra.forms import Form, scaled
from prover.kernel import native

_MOST_BITS = 4096
"""Of a coordinate that a checker must handle, over Q or with a free basis."""

_MOST_UPDATES = 3_000_000
"""Of single coordinates, in a change of basis: it cannot pause, so this keeps it to about half a second."""


class Coordinates(NamedTuple):
    """An instance in whole numbers, as the kernel takes it."""

    inputs: int
    rows: tuple[Form, ...]
    unit: int = 1
    """Each input is this multiple of a unit vector."""
    numbers: Sequence[int] | None = None
    """Which of the matrix's vectors each input and row is, where that differs."""


def oriented(linear_map: LinearMap, transposed: bool) -> tuple[LinearMap, int]:
    """The map or its transpose, and how many gates more than the map that one costs."""
    ring = linear_map.ring
    if ring is Ring.Q:
        split = (direction(row, ring) for row in linear_map.rows)
        whole = tuple(scaled(-1 if unit < 0 else 1, form, ring) for unit, form in split)
        linear_map = LinearMap(linear_map.inputs, whole, ring)
    if not transposed:
        return linear_map, 0
    unmet = set(linear_map.targets)
    rows = []
    for row in linear_map.rows:
        form = direction(row, ring)[1]
        rows.append(row if form in unmet else ())
        unmet.discard(form)
    targets = LinearMap(linear_map.inputs, tuple(rows), ring)
    return targets.transposed(), targets.transposition_offset


def matrix_of(
    linear_map: LinearMap, basis: Basis, modulo2: bool, transposed: bool
) -> tuple[LinearMap, Model, int]:
    """The matrix of a claim, its model, and the bound on the map that an excess of 0 gives."""
    matrix, shift = oriented(linear_map.over(Ring.GF2) if modulo2 else linear_map, transposed)
    model = Model(matrix.ring, basis)
    return matrix, model, model.floor(matrix) - shift


def has_small_minors(matrix: LinearMap) -> bool:
    """Whether Hadamard's bound keeps every quotient's coordinates within what a checker must handle."""
    squares = sorted((sum(int(value) ** 2 for _, value in row) for row in matrix.rows if row), reverse=True)
    return sum(map(math.log2, squares[: matrix.inputs])) < 2 * (_MOST_BITS - 1)


def largest_coefficient(rows: Sequence[Form]) -> Any:
    """In absolute value."""
    return max((max(value, -value) for row in rows for _, value in row), default=0)


def for_kernel(matrix: LinearMap, model: Model, zero: Sequence[int] = ()) -> Coordinates | None:
    """None where the numbers are too large for the kernel or for a checker."""
    if (model.scales or model.free) and model.ring is not Ring.GF2 and not has_small_minors(matrix):
        return None
    given = in_own_basis(matrix, zero) if model.free else Coordinates(matrix.inputs, matrix.rows)
    most = 2**63 - 1 if model.scales else native().ExcessProver.largest_coefficient
    return given if given and max(given.unit, largest_coefficient(given.rows)) <= most else None


def in_own_basis(
    matrix: LinearMap, zero: Sequence[int] = (), most_updates: float = _MOST_UPDATES
) -> Coordinates | None:
    """The rows, with those in `zero` sent to zero, in a basis of rows. None where that is too much work."""
    ring, rows = matrix.ring, matrix.rows
    # Rows that are a basis mod 2 mostly bring no denominator, and pursuits need whole coordinates.
    odd = Echelon([direction(row, ring)[1] for row in rows], matrix.inputs, Ring.GF2, first=zero).finish()
    first = [*zero, *odd.pivots.values()]
    echelon = Echelon(rows, matrix.inputs, field_of(ring), reduced=True, first=first)
    if any(updates > most_updates for updates in accumulate(echelon.steps())):
        return None
    columns = echelon.columns()
    basis = [(row, dict(columns[index])) for index, row in sorted(echelon.pivots.items()) if row not in zero]
    contents = [math.gcd(*map(int, column.values())) for _, column in basis]
    unit = math.lcm(
        *(int(column[row]) // content for (row, column), content in zip(basis, contents, strict=True))
    )
    whole = tuple(tuple([(at, x * unit // column[row]) for at, x in column.items()]) for row, column in basis)
    named = [*(row for row, _ in basis), *range(len(rows))]
    turned = LinearMap(len(rows), whole).transposed()
    return Coordinates(len(basis), turned.rows, unit, [matrix.inputs + number for number in named])
