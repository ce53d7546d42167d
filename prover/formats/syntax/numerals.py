"""Coefficients, exactly as a file gives them."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import compress
from numbers import Rational

from prover.errors import InputError, LimitError, OutsideModelError
from prover.formats.limits import MAX_COEFFICIENT, MAX_DIGITS
from prover.formats.syntax.text import quoted

Number = int | Fraction
"""A whole number is always an int."""
Terms = Sequence[tuple[int, Number]]
"""A sum of (index, coefficient) terms."""

NUMERAL = re.compile(r"[+-]?(?:\d+/\d+|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?)", re.ASCII)
_APPROXIMATE = re.compile(r"(?i)[\d./*+()-]*+(?:x[\dxi^+*/()-]*+|e\d?i?)")


def whole_if_possible(value: Number) -> Number:
    """`value`, as an int where it is one."""
    return value.numerator if value.denominator == 1 else value


def unit_terms(flags: Sequence[object]) -> Terms:
    """The row with a 1 at each true flag. Rows share their terms, which takes an eighth of the memory."""
    return tuple(compress(_units(len(flags)), flags))


@lru_cache(maxsize=4)
def _units(width: int) -> Terms:
    return [(index, 1) for index in range(width)]


@lru_cache(maxsize=1024)
def parse_number(word: str) -> Number:
    """The value of `2`, `+1`, `1.0`, `1e0` or `-1/2`."""
    match = NUMERAL.fullmatch(word)
    if not match:
        if _APPROXIMATE.fullmatch(word):
            raise OutsideModelError(f"{quoted(word)} marks an approximate scheme, which is outside the model")
        raise InputError(f"{quoted(word)} is not a number")
    if len(word) > MAX_DIGITS or abs(int(match["exponent"] or 0)) > MAX_DIGITS:
        raise LimitError(f"the number {quoted(word)} is past the limit of {MAX_DIGITS} digits")
    try:
        return whole_if_possible(Fraction(word))
    except ZeroDivisionError:
        raise InputError(f"{quoted(word)} divides by zero") from None


def to_number(value: object) -> Number:
    """The exact value of an entry of a JSON file, a list or an array."""
    if isinstance(value, int):
        return int(value)
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, Rational):
        return whole_if_possible(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, str | Decimal):
        return parse_number(str(value).strip())
    if isinstance(value, complex) and value.imag:
        raise OutsideModelError(f"the complex coefficient {value} is outside the model; use a version over Q")
    if isinstance(value, float | complex) and math.isfinite(value.real):
        # 0.1 means a tenth, and not the binary fraction next to it.
        exact = Fraction(value.real)
        return whole_if_possible(exact if abs(exact.numerator) < 2**10 else Fraction(repr(float(value.real))))
    if getattr(value, "shape", None) == () and hasattr(value, "item"):
        # A long double has no counterpart in Python.
        plain = complex(value.item()) if getattr(value, "itemsize", 0) > 8 else value.item()
        if isinstance(plain, int | float | complex):
            return to_number(plain)
    shown = value if value is None or isinstance(value, float) else f"a {type(value).__name__}"
    raise InputError(f"found {'null' if shown is None else shown} where a number belongs")


def checked(value: Number) -> Number:
    """`value`, unless it is past the limit on coefficients."""
    if not -MAX_COEFFICIENT <= value <= MAX_COEFFICIENT or value.denominator.bit_length() > 4 * MAX_DIGITS:
        raise LimitError(f"a coefficient is past the limit of {MAX_COEFFICIENT:,}")
    return value
