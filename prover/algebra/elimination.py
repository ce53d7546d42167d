"""Exact Gaussian elimination on sparse forms."""

from collections.abc import Sequence

from prover.algebra.forms import Form, Ring, combine, direction, quotient, scaled


def rank_of(forms: Sequence[Form], ring: Ring) -> int:
    """The dimension of the span of `forms`, over GF(2) or else over Q."""
    most = len({index for form in forms for index, _ in form})
    pivots: dict[int, Form] = {}
    for form in sorted(forms, key=len):
        if len(pivots) == most:
            break
        _insert(form, pivots, ring)
    return len(pivots)


def inverse_of(rows: Sequence[Form], ring: Ring) -> tuple[Form, ...] | None:
    """The rows of the inverse of a square matrix, or None where the ring holds no inverse."""
    size, field = len(rows), _field_of(ring)
    pivots: dict[int, Form] = {}
    for number in sorted(range(size), key=lambda each: len(rows[each])):
        _insert((*rows[number], (size + number, 1)), pivots, ring)
    if any(column not in pivots for column in range(size)):
        return None
    inverse = []
    for column in reversed(range(size)):
        row = pivots[column]
        for later, value in row[1:]:
            if later < size:
                row = combine(1, row, -value, pivots[later], field)
        pivots[column] = row = scaled(quotient(1, row[0][1]), row, field)
        inverse.append(tuple((index - size, value) for index, value in row[1:]))
    return tuple(reversed(inverse)) if all(ring.holds(value) for row in inverse for _, value in row) else None


def _insert(form: Form, pivots: dict[int, Form], ring: Ring) -> None:
    """Reduce `form` by the pivots, each filed under its first input, and file what is left."""
    field = _field_of(ring)
    while form := direction(form, field)[1]:
        if (pivot := pivots.get(form[0][0])) is None:
            pivots[form[0][0]] = form
            return
        form = combine(pivot[0][1], form, -form[0][1], pivot, field)


def _field_of(ring: Ring) -> Ring:
    return Ring.Q if ring is Ring.Z else ring
