"""From the kernel's programs modulo a prime to circuits in exact fractions."""

from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache
from typing import Any

from prover.algebra import (
    ZERO,
    Circuit,
    CircuitBuilder,
    Coefficient,
    Form,
    LinearMap,
    Ring,
    Wire,
    combine,
    quotient,
    scaled,
)
from prover.kernel import native
from prover.kernel.programs import residue

_LARGE = 2**20
"""A ratio of two entries under this size is sure to be the simplest fraction with its residue."""
_RANDOM = 2**44
"""The simplest fraction of all but one residue in a thousand is larger."""
_MOST_RATIOS = 100_000


@lru_cache(maxsize=4096)
def simplest_fraction(value: int) -> Coefficient:
    """The fraction with this residue, not zero, whose numerator times denominator is least."""
    remainder, last_remainder, factor, last_factor = value, native().PRIME, 1, 0
    best = (remainder, factor)
    while remainder:
        if abs(remainder * factor) < abs(best[0] * best[1]):
            best = (remainder, factor)
        times = last_remainder // remainder
        remainder, last_remainder = last_remainder - times * remainder, remainder
        factor, last_factor = last_factor - times * factor, factor
    return quotient(*best)


def lifted(program: Any, fraction: Callable[[int], Coefficient] = simplest_fraction) -> Circuit:
    """`program` weight by weight. Nothing says yet that it is right."""

    def wire(slot: int, weight: int) -> Wire:
        return ZERO if slot < 0 else Wire(fraction(weight), slot)

    builder = CircuitBuilder(program.inputs)
    for left, right in program.gates:
        builder.add(wire(*left), wire(*right))
    return builder.finish(wire(*output) for output in program.outputs)


def is_plausible(circuit: Circuit, known: Iterable[Coefficient] = ()) -> bool:
    """Whether no constant but those `known` looks like a residue that failed to lift.

    Ask before a replay: with such constants its numbers grow by a word a gate, and it can take hours.
    """
    return {sign for sign, _ in circuit.scaled_values if _height(sign) >= _RANDOM} <= set(known)


class Lifter:
    """Lifts the programs of one map, whose rows are directions."""

    def __init__(self, linear_map: LinearMap, free: bool) -> None:
        self._map = linear_map
        self._free = free

    def lift(self, program: Any) -> Circuit | None:
        """A circuit of the map, mended with more gates if need be. A core may be wrong, or none at all."""
        circuit = lifted(native().in_simple_scale(program, self._free), self._fraction)
        if self._free:
            return circuit if is_plausible(circuit, self._large_ratios.values()) else None
        if is_plausible(circuit) and circuit.computes(self._map):
            return circuit
        return _mended(circuit, self._map)

    def _fraction(self, value: int) -> Coefficient:
        return self._large_ratios.get(value) or simplest_fraction(value)

    @cached_property
    def _large_ratios(self) -> dict[int, Coefficient]:
        """Shared sums have the ratios of a row's entries as their weights, however large those are."""
        ratios: dict[int, Coefficient] = {}
        for row in self._map.directions:
            values = dict.fromkeys(abs(value.numerator) for _, value in row)
            for large in (value for value in values if value >= _LARGE):
                if len(ratios) > _MOST_RATIOS:
                    return ratios
                for other in values:
                    for ratio in (quotient(large, other), quotient(other, large)):
                        if _height(simplest_fraction(residue(ratio) or 1)) >= _LARGE:
                            ratios |= {residue(ratio): ratio, residue(-ratio): -ratio}
        return ratios


def _height(value: Coefficient) -> int:
    return abs(value.numerator) * value.denominator


def _mended(circuit: Circuit, linear_map: LinearMap) -> Circuit:
    """A row that comes out wrong gets its gate's weights by solving for them, or else the terms it lacks."""
    builder = CircuitBuilder(circuit.inputs)
    wires = [Wire(1, index) for index in range(circuit.inputs)]
    forms: list[Form] = [((index, 1),) for index in range(circuit.inputs)]
    wanted = {
        wire.slot: row for wire, row in zip(circuit.outputs, linear_map.rows, strict=True) if wire.sign == 1
    }

    def completed(wire: Wire, form: Form, row: Form) -> Wire:
        lacking = () if form == row else combine(1, row, -1, form, Ring.Q)
        start, terms = (wire, lacking) if len(lacking) < len(row) else (ZERO, row)
        return builder.sum([start, *(Wire(value, index) for index, value in terms)])

    for slot, (left_sign, left, right_sign, right) in enumerate(circuit.gates, circuit.inputs):
        form = combine(left_sign, forms[left], right_sign, forms[right], Ring.Q)
        row = wanted.get(slot, form)
        if form != row and (weights := _weights(forms[left], forms[right], row)):
            (left_sign, right_sign), form = weights, row
        gate = builder.add(wires[left].times(left_sign), wires[right].times(right_sign))
        wires.append(completed(gate, form, row))
        forms.append(row)
    outputs = [
        completed(wires[slot].times(sign), scaled(sign, forms[slot], Ring.Q), row)
        if sign
        else completed(ZERO, (), row)
        for (sign, slot), row in zip(circuit.outputs, linear_map.rows, strict=True)
    ]
    return builder.finish(outputs)


def _weights(left: Form, right: Form, total: Form) -> tuple[Coefficient, Coefficient] | None:
    """The a and b with a left + b right = total."""
    if not left:
        return None
    index, lead = left[0]

    def cleared(form: Form) -> Form:
        return combine(lead, form, -dict(form).get(index, 0), left, Ring.Q)

    right_rest, total_rest = cleared(right), cleared(total)
    second = quotient(total_rest[0][1], right_rest[0][1]) if right_rest and total_rest else 0
    first = quotient(dict(total).get(index, 0) - second * dict(right).get(index, 0), lead)
    return (first, second) if combine(first, left, second, right, Ring.Q) == total else None
