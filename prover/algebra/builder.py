"""Assemble circuits from sums of many terms."""

from collections.abc import Iterable, Sequence

from prover.algebra.circuit import ZERO, Circuit, Gate, Wire
from prover.algebra.forms import Coefficient, Ring
from prover.algebra.linear_map import LinearMap


class CircuitBuilder:
    """Appends gates one by one. Adding ZERO costs nothing."""

    def __init__(self, inputs: int) -> None:
        self.inputs = inputs
        self.gates: list[Gate] = []

    def add(self, left: Wire, right: Wire) -> Wire:
        """left + right."""
        if not left.sign or not right.sign:
            return left if left.sign else right
        self.gates.append(Gate(left.sign, left.slot, right.sign, right.slot))
        return Wire(1, self.inputs + len(self.gates) - 1)

    def sum(self, terms: Iterable[Wire]) -> Wire:
        """The terms added from left to right."""
        total = ZERO
        for term in terms:
            total = self.add(total, term)
        return total

    def scale(self, wire: Wire, factor: int) -> Wire:
        """factor * wire, by doubling and adding."""
        total = ZERO
        for bit in f"{abs(factor):b}":
            total = self.add(total, total)
            if bit == "1":
                total = self.add(total, wire)
        return total.times(-1 if factor < 0 else 1)

    def include(self, circuit: Circuit, inputs: Sequence[Wire]) -> list[Wire]:
        """The outputs of `circuit`, with its gates added here and these wires as its inputs."""
        wires = list(inputs)
        for left_sign, left, right_sign, right in circuit.gates:
            wires.append(self.add(wires[left].times(left_sign), wires[right].times(right_sign)))
        return [wires[slot].times(sign) if sign else ZERO for sign, slot in circuit.outputs]

    def finish(self, outputs: Iterable[Wire]) -> Circuit:
        """The circuit of the gates so far."""
        return Circuit(self.inputs, tuple(self.gates), tuple(outputs))


def naive_circuit(linear_map: LinearMap) -> Circuit:
    """Every row summed on its own, with nothing shared."""
    builder = CircuitBuilder(linear_map.inputs)

    def term(index: int, value: Coefficient) -> Wire:
        return Wire(value, index) if linear_map.ring is Ring.Q else builder.scale(Wire(1, index), int(value))

    return builder.finish([builder.sum(term(*each) for each in row) for row in linear_map.rows])


def in_sequence(first: Circuit, second: Circuit) -> Circuit:
    """The circuit that runs `first`, and `second` on its outputs."""
    builder = CircuitBuilder(first.inputs)
    builder.gates += first.gates
    return builder.finish(builder.include(second, first.outputs))


def identity_circuit(size: int) -> Circuit:
    """Hands its inputs on."""
    return Circuit(size, (), tuple(Wire(1, slot) for slot in range(size)))
