"""Decimals that stand for fractions, such as 0.3333333."""

import math
from collections.abc import Callable
from fractions import Fraction

from prover.algebra.polynomials import computation_of
from prover.errors import OutsideModelError
from prover.formats.draft import Draft
from prover.formats.settle.conventions import multiplies, polynomial_in
from prover.formats.syntax import Number, whole_if_possible

_SINGLE_PRECISION, _DOUBLE_PRECISION = Fraction(1, 2**22), Fraction(1, 2**50)
_NOISE = Fraction(1, 10**6)
_MOST_ROUNDED = 2000
"""Distinct rounded values. No exact scheme has so many."""
_EXAMPLES = 3


def without_rounding(draft: Draft) -> Draft:
    """The draft with each rounded decimal as its fraction, where identities or simplicity vouch for it."""
    if not draft.has_decimals:
        return draft
    rounded = sorted({max(value, -value) for value in draft.values if _may_be_rounded(value)})
    if not rounded:
        return draft
    is_lone = len(draft.sizes) == 1
    sure = {value: _beyond_doubt(value) for value in rounded[:_MOST_ROUNDED]}
    doubtful = next((value for value in rounded if sure.get(value) is None), None)
    if is_lone and doubtful is None:
        return _replaced(draft, {value: meant for value, meant in sure.items() if meant is not None})
    if not is_lone and len(rounded) <= _MOST_ROUNDED:
        if _has_identities(draft):
            return draft
        for slack in _SLACKS:
            guess = _replaced(draft, {value: _plausible(value, slack(value)) for value in rounded})
            if _has_identities(guess):
                return guess
    if doubtful is None:
        raise OutsideModelError(
            f"{_shown(rounded[0])} may be a rounded {sure[rounded[0]]}, but no identities hold "
            "exactly that would confirm it; check the scheme, and write its coefficients as fractions"
        )
    raise OutsideModelError(
        f"the decimal {_shown(doubtful)} is no simple fraction beyond doubt: an irrational or approximate "
        "(numerical) coefficient is outside the model; if it is exact, write it as a fraction"
    )


def _may_be_rounded(value: Number) -> bool:
    """0.5, 0.015625, 0.1 and 1.15 are what they say. 0.33 and 0.707 may not be."""
    denominator = value.denominator
    if 10**60 % denominator:
        return denominator > 10**4
    if denominator & (denominator - 1) == 0:
        return denominator > 2**20 and abs(value.numerator) > 2**10
    if denominator == 100:
        return abs(value.numerator) % 100 in (17, 33, 67, 83)
    return denominator % 125 == 0 and (_digits(value) > 2 or denominator > 10**6)


def _places(value: Number) -> int:
    return next((places for places in range(61) if 10**places % value.denominator == 0), 60)


def _digits(value: Number) -> int:
    return len(str(int(abs(value) * 10 ** _places(value))))


def _within(value: Number, precision: Fraction) -> Fraction:
    return max(Fraction(1, 10 ** _places(value)), value * precision)


_SLACKS: tuple[Callable[[Number], Fraction], ...] = (
    lambda value: _within(value, _DOUBLE_PRECISION),
    lambda value: _within(value, _SINGLE_PRECISION),
    lambda value: max(_within(value, _SINGLE_PRECISION), _NOISE),
)


def _beyond_doubt(value: Number) -> Number | None:
    """A fraction so simple that about one number in a thousand lies this close to its like."""
    if _digits(value) < 4:
        return None
    for slack in (each(value) for each in _SLACKS[:2]):
        guess = _simplest(value, slack)
        if guess and guess.denominator**2 * slack <= Fraction(1, 100 if guess.numerator < 6 else 1000):
            return guess
    return None


def _plausible(value: Number, slack: Fraction) -> Number:
    """Any long decimal is near some fraction, and those of x and 1/x would pass the identities together."""
    guess = _simplest(value, slack)
    return guess if _digits(value) < 6 or guess.denominator**2 * slack <= Fraction(1, 20) else value


def _simplest(value: Number, slack: Fraction) -> Number:
    """The fraction of least denominator that is nearer than `slack` to a positive value."""
    slack *= Fraction(99, 100)
    return whole_if_possible(_simplest_between(value - slack, value + slack))


def _simplest_between(low: Fraction, high: Fraction) -> Fraction:
    if math.ceil(low) <= high:
        return Fraction(math.ceil(low))
    whole = math.floor(low)
    return whole + 1 / _simplest_between(1 / (high - whole), 1 / (low - whole))


def _replaced(draft: Draft, meant: dict[Number, Number]) -> Draft:
    exact = draft.with_values(meant | {-value: -fraction for value, fraction in meant.items()})
    changed = [f"{_shown(value)} as {fraction}" for value, fraction in meant.items() if value != fraction]
    if changed:
        more = ", ..." * (len(changed) > _EXAMPLES)
        exact.notes = [
            *draft.notes,
            f"rounded decimals are read as fractions: {', '.join(changed[:_EXAMPLES])}{more}",
        ]
    return exact


def _has_identities(draft: Draft) -> bool:
    """A modulus is read off the tensor, so it would fit a wrong guess too."""
    scheme = polynomial_in(draft.factors())
    computation = scheme and computation_of(scheme)
    return multiplies(draft, mod_2=False) or bool(computation and not computation.has_modulus)


def _shown(value: Number) -> str:
    return repr(float(value))
