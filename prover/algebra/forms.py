"""Linear forms over Z, GF(2) or Q, kept sparse: the largest schemes have over a thousand inputs."""

import math
from collections.abc import Iterable, Sequence
from enum import StrEnum
from fractions import Fraction
from functools import lru_cache

Coefficient = int | Fraction
"""A `Fraction` occurs only over Q, and is never a whole number."""
Form = tuple[tuple[int, Coefficient], ...]
"""(input, coefficient) pairs, inputs ascending, no zero coefficient. The zero form is ()."""


class Ring(StrEnum):
    """Where coefficients live."""

    Z = "Z"
    GF2 = "GF2"
    Q = "Q"

    def reduce(self, value: Coefficient) -> Coefficient:
        """The canonical representative of `value`. Mod 2, its denominator must be odd."""
        return value.numerator & 1 if self is Ring.GF2 else exact(value)

    def holds(self, value: Coefficient) -> bool:
        """Whether `value` stands for an element of the ring."""
        return self is Ring.Q or (value.denominator % 2 if self is Ring.GF2 else value.denominator) == 1


def exact(value: Coefficient) -> Coefficient:
    """`value`, as an int if it is whole."""
    return value.numerator if value.denominator == 1 else _ratio(value.numerator, value.denominator)


@lru_cache(maxsize=4096)
def _ratio(numerator: int, denominator: int) -> Fraction:
    """A scheme has few fractions. One object for each saves making them, and equal forms compare at once."""
    return Fraction(numerator, denominator)


def quotient(dividend: Coefficient, divisor: Coefficient) -> Coefficient:
    """The exact quotient."""
    if isinstance(dividend, int) and isinstance(divisor, int):
        return exact(_ratio(dividend, divisor)) if dividend % divisor else dividend // divisor
    return exact(dividend * divisor if divisor in (1, -1) else Fraction(dividend) / divisor)


def cleared(terms: Sequence[tuple[int, Coefficient]]) -> tuple[int, Sequence[tuple[int, int]]]:
    """The least common denominator, and the terms times it."""
    common = math.lcm(*[value.denominator for _, value in terms])
    if common == 1:
        return 1, [(index, value.numerator) for index, value in terms]
    return common, [(index, value.numerator * (common // value.denominator)) for index, value in terms]


def make_form(terms: Iterable[tuple[int, Coefficient]], ring: Ring) -> Form:
    """The sum of (input, coefficient) terms given in any order. The ring must hold each coefficient."""
    totals: dict[int, Coefficient] = {}
    for index, coefficient in terms:
        totals[index] = totals.get(index, 0) + coefficient
    if ring is Ring.GF2:
        return tuple(sorted((index, 1) for index, total in totals.items() if total.numerator & 1))
    if ring is Ring.Q:
        return tuple(sorted((index, exact(total)) for index, total in totals.items() if total))
    return tuple(sorted(term for term in totals.items() if term[1]))


def negate(form: Form, ring: Ring) -> Form:
    """Minus `form`."""
    return form if ring is Ring.GF2 else tuple([(index, -value) for index, value in form])


def scaled(factor: Coefficient, form: Form, ring: Ring) -> Form:
    """factor * `form`."""
    if factor == 1:
        return form
    if factor == -1:
        return negate(form, ring)
    return make_form(((index, factor * value) for index, value in form), ring)


def combine(left_sign: Coefficient, left: Form, right_sign: Coefficient, right: Form, ring: Ring) -> Form:
    """What one gate computes."""
    return make_form(scaled(left_sign, left, ring) + scaled(right_sign, right, ring), ring)


def direction(form: Form, ring: Ring) -> tuple[Coefficient, Form]:
    """Split `form` as unit * direction, where a direction's first coefficient is positive.

    The unit is a sign, or over Q the factor that leaves whole coefficients with no common divisor.
    """
    sign = -1 if form and form[0][1] < 0 else 1
    if ring is not Ring.Q or not form:
        return sign, scaled(sign, form, ring)
    common, whole = cleared(form)
    divisor = sign * math.gcd(*[value for _, value in whole])
    if divisor != 1:
        whole = [(index, value // divisor) for index, value in whole]
    return quotient(divisor, common), tuple(whole)
