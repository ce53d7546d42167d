"""The exact values in a circuit's slots. Each is a fraction times whole coefficients, so that a gate copies
its longer operand and adds the shorter one to it, with no `Fraction`."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from prover.algebra.forms import Coefficient, Form, Ring, quotient


class Value(NamedTuple):
    """above / below times the sum of `terms`, which are by input and hold no zero."""

    above: int
    below: int
    terms: dict[int, int]

    def form(self, factor: Coefficient, ring: Ring) -> Form:
        """This value times `factor`."""
        above, below = self.above * factor.numerator, self.below * factor.denominator
        terms = sorted(self.terms.items()) if above else []
        if ring is Ring.GF2:
            return tuple([(index, 1) for index, _ in terms])
        if above == below:
            return tuple(terms)
        if below == 1:
            return tuple([(index, above * value) for index, value in terms])
        scaled = {value: quotient(above * value, below) for value in set(self.terms.values())}
        return tuple([(index, scaled[value]) for index, value in terms])


def slot_values(
    inputs: int, gates: Iterable[tuple[Coefficient, int, Coefficient, int]], ring: Ring
) -> list[Value]:
    """Of the inputs, and then of the gates."""
    values = [Value(1, 1, {index: 1}) for index in range(inputs)]
    for left_sign, left, right_sign, right in gates:
        long, short = values[left], values[right]
        if ring is Ring.GF2:
            values.append(Value(1, 1, dict.fromkeys(long.terms.keys() ^ short.terms.keys(), 1)))
        elif len(long.terms) < len(short.terms):
            values.append(_sum(right_sign, short, left_sign, long))
        else:
            values.append(_sum(left_sign, long, right_sign, short))
    return values


def _sum(factor: Coefficient, long: Value, other_factor: Coefficient, short: Value) -> Value:
    above, below = long.above * factor.numerator, long.below * factor.denominator
    times, over = short.above * other_factor.numerator * below, short.below * other_factor.denominator * above
    common = math.gcd(times, over) if over > 0 else -math.gcd(times, over)
    times, over = times // common, over // common
    terms = long.terms.copy() if over == 1 else {index: over * value for index, value in long.terms.items()}
    for index, value in short.terms.items():
        if total := terms.pop(index, 0) + times * value:
            terms[index] = total
    if over == below == 1:
        return Value(above, 1, terms)
    if (content := math.gcd(*terms.values()) or 1) > 1:
        terms = {index: value // content for index, value in terms.items()}
    common = math.gcd(above * content, below * over)
    return Value(above * content // common, below * over // common, terms)
