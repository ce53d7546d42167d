"""Replay on forms packed into integers, a digit an input: one gate is then one addition of integers.

It is exact. The digits are wide enough for the largest coefficient that any slot can hold, so none carries,
and two packed forms are equal only if the forms are.
"""

from collections.abc import Sequence
from typing import Any

from prover.algebra.forms import Ring
from prover.algebra.linear_map import LinearMap

_MOST_BITS = 2**29
"""Of all slots together. More inputs than fit are replayed in several passes."""
_MOST_PASSES = 24
"""Past that, sparse forms are quicker."""


def packed_replay_equals(gates: Sequence[Any], outputs: Sequence[Any], wanted: LinearMap) -> bool | None:
    """Whether a circuit with signs of 1 and -1 computes `wanted`, or None where packing would not pay."""
    inputs, binary = wanted.inputs, wanted.ring is Ring.GF2
    if any(value.denominator > 1 for row in wanted.rows for _, value in row):
        return False
    width = 1 if binary else _largest(gates, wanted).bit_length() + 1
    at_once = _MOST_BITS // (width * max(1, inputs + len(gates)))
    if not at_once or inputs > at_once * _MOST_PASSES:
        return None
    for first in range(0, inputs, at_once):
        taken = range(first, min(first + at_once, inputs))
        slots = [1 << width * (index - first) if index in taken else 0 for index in range(inputs)]
        for left_sign, left, right_sign, right in gates:
            if binary:
                slots.append(slots[left] ^ slots[right])
            else:
                total = slots[left] + slots[right] if left_sign == right_sign else slots[left] - slots[right]
                slots.append(total if left_sign > 0 else -total)
        for (sign, slot), row in zip(outputs, wanted.rows, strict=True):
            found = (abs(sign) if binary else sign) * slots[slot] if sign else 0
            if found != sum([value.numerator << width * (i - first) for i, value in row if i in taken]):
                return False
    return True


def _largest(gates: Sequence[Any], wanted: LinearMap) -> int:
    """No coefficient of a slot or of a wanted row is larger in size."""
    sizes = [1] * wanted.inputs
    for _, left, _, right in gates:
        sizes.append(sizes[left] + sizes[right])
    return max([1, *sizes, *{abs(value.numerator) for row in wanted.rows for _, value in row}])
