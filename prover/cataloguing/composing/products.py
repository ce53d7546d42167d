"""The tensor product of two schemes: one multiplies matrices of blocks, and the other the blocks."""

from collections.abc import Callable
from typing import NamedTuple

from prover.algebra import Circuit, CircuitBuilder, Wire
from prover.algebra.cyclic import Cyclic


class Load(NamedTuple):
    """What decides the cost of a circuit within a product."""

    inputs: int
    gates: int
    outputs: int
    """Those that are distinct."""


def load_of(circuit: Circuit) -> Load:
    """Of a circuit at hand."""
    return Load(circuit.inputs, circuit.cost, len({slot for _, slot in circuit.outputs}))


def tensor_product(outer: Cyclic, inner: Cyclic) -> Cyclic:
    """For each factor, whichever circuit is cheaper to run first does."""
    n, m, p = (one * other for one, other in zip(outer.sides, inner.sides, strict=True))
    return Cyclic((n, m, p), outer.ring, tuple(_factor(outer, inner, k) for k in range(3)))


def gates_of_product(one: Load, other: Load) -> int:
    """For one factor map."""
    return min(_gates(one, other), _gates(other, one))


def _gates(first: Load, second: Load) -> int:
    return first.gates * second.inputs + first.outputs * second.gates


def _factor(outer: Cyclic, inner: Cyclic, k: int) -> Circuit:
    one, other = outer.circuits[k], inner.circuits[k]
    blocks_across, rows, columns = outer.sides[(k + 1) % 3], inner.sides[k], inner.sides[(k + 1) % 3]

    def entry(block: int, within: int) -> int:
        row = block // blocks_across * rows + within // columns
        return (row * blocks_across + block % blocks_across) * columns + within % columns

    builder = CircuitBuilder(one.inputs * other.inputs)
    if _gates(load_of(one), load_of(other)) <= _gates(load_of(other), load_of(one)):
        table = _one_after_the_other(builder, one, other, entry)
    else:
        turned = _one_after_the_other(builder, other, one, lambda within, block: entry(block, within))
        table = list(map(list, zip(*turned, strict=True)))
    return builder.finish(wire for line in table for wire in line)


def _one_after_the_other(
    builder: CircuitBuilder, first: Circuit, second: Circuit, entry: Callable[[int, int], int]
) -> list[list[Wire]]:
    """For each output of `first`, the outputs of `second`."""
    slots = list(dict.fromkeys(slot for _, slot in first.outputs))
    distinct = Circuit(first.inputs, first.gates, tuple(Wire(1, slot) for slot in slots))
    halfway = [
        builder.include(distinct, [Wire(1, entry(i, j)) for i in range(first.inputs)])
        for j in range(second.inputs)
    ]
    lines = dict(
        zip(slots, (builder.include(second, line) for line in zip(*halfway, strict=True)), strict=True)
    )
    return [[wire.times(sign) for wire in lines[slot]] for sign, slot in first.outputs]
