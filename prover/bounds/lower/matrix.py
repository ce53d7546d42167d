"""The matrix that a lower bound's evidence speaks of (docs/reference/evidence.md), also for the kernel."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from prover.algebra import Basis, LinearMap, Model, Ring, direction
from prover.algebra.forms import Coefficient, Form, quotient, scaled

_MOST_BITS = 4096
"""Of a coordinate that a checker must handle, over Q or with a free basis."""

_MOST_UPDATES = 1_000_000
"""Of single coordinates, in a change of basis: it cannot pause, so this keeps it to about a second."""


class Coordinates(NamedTuple):
    """An instance in whole numbers, as the kernel takes it."""

    inputs: int
    rows: tuple[Form, ...]
    unit: int = 1
    """Each input is this multiple of a unit vector."""
    numbers: Sequence[int] | None = None
    """What the evidence calls each input and row, where that differs."""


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


def in_own_basis(
    matrix: LinearMap, zero: Sequence[int] = (), most_updates: float = _MOST_UPDATES
) -> Coordinates | None:
    """The rows, with those in `zero` sent to zero, in a basis of rows. None where that is too much work."""
    rows: list[dict[int, Coefficient]] = [dict(row) for row in matrix.rows]
    shortest_first = sorted(range(len(rows)), key=lambda number: len(rows[number]))
    basis: dict[int, int] = {}
    updates = 0
    # Pivots of 1 come first, as they bring no denominator.
    for numbers, largest in ((zero, math.inf), (shortest_first, 1), (shortest_first, math.inf)):
        for number in numbers:
            sizes = [
                (max(value, -value), column) for column, value in rows[number].items() if column not in basis
            ]
            if sizes and (least := min(sizes))[0] <= largest:
                basis[least[1]] = number
                updates += _make_coordinate(rows, dict(rows[number]), least[1], matrix.ring)
                if updates > most_updates:
                    return None
    kept = sorted(column for column, number in basis.items() if number not in zero)
    place = {column: index for index, column in enumerate(kept)}
    terms = ([(place[column], value) for column, value in row.items() if column in place] for row in rows)
    unit, whole = LinearMap.from_terms(len(kept), terms, Ring.Q).cleared()
    named = [*(basis[column] for column in kept), *range(len(rows))]
    return Coordinates(len(kept), whole.rows, unit, [matrix.inputs + number for number in named])


def _make_coordinate(
    rows: list[dict[int, Coefficient]], form: dict[int, Coefficient], column: int, ring: Ring
) -> int:
    """Rewrites the rows so that `form` is the unit vector of `column`. Gives the work, in updates."""
    pivot, updates = form.pop(column), 0
    for row in rows:
        if column in row:
            row[column] = factor = quotient(row[column], pivot)
            for index, value in form.items():
                if rest := ring.reduce(row.pop(index, 0) - factor * value):
                    row[index] = rest
            # Fractions are slow, and the longer the slower.
            whole = factor.denominator == 1 and pivot in (1, -1)
            updates += len(form) * (1 if whole else 8 + factor.numerator.bit_length() // 16)
    return updates
