"""Linear forms over Z or GF(2), kept sparse: the largest schemes have over a thousand inputs."""

from collections.abc import Iterable
from enum import StrEnum

Form = tuple[tuple[int, int], ...]
"""(input, coefficient) pairs, inputs ascending, no zero coefficient. The zero form is ()."""


class Ring(StrEnum):
    """Where coefficients live."""

    Z = "Z"
    GF2 = "GF2"

    def reduce(self, value: int) -> int:
        """The canonical representative of `value`."""
        return value & 1 if self is Ring.GF2 else value


def make_form(terms: Iterable[tuple[int, int]], ring: Ring) -> Form:
    """The sum of (input, coefficient) terms given in any order."""
    totals: dict[int, int] = {}
    for index, coefficient in terms:
        totals[index] = totals.get(index, 0) + coefficient
    if ring is Ring.GF2:
        return tuple(sorted((index, 1) for index, total in totals.items() if total & 1))
    return tuple(sorted(term for term in totals.items() if term[1]))


def negate(form: Form, ring: Ring) -> Form:
    """Minus `form`."""
    return form if ring is Ring.GF2 else tuple([(index, -value) for index, value in form])


def combine(left_sign: int, left: Form, right_sign: int, right: Form, ring: Ring) -> Form:
    """What one gate computes. Both signs are 1 or -1."""
    first = left if left_sign > 0 else negate(left, ring)
    second = right if right_sign > 0 else negate(right, ring)
    return make_form(first + second, ring)


def direction(form: Form, ring: Ring) -> tuple[int, Form]:
    """Split `form` as sign * direction, where a direction's first coefficient is positive."""
    if form and form[0][1] < 0:
        return -1, negate(form, ring)
    return 1, form
