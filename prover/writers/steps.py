"""A circuit in which scaled values are steps of their own, so that each is computed once."""

from collections.abc import Collection
from typing import NamedTuple

from prover.algebra import Circuit, Wire


class Steps(NamedTuple):
    """Slots are numbered anew, the inputs first."""

    operands: dict[int, tuple[Wire, ...]]
    """By slot, in order: two wires to add, or one whose positive constant scales it."""
    outputs: tuple[Wire, ...]


def steps_of(circuit: Circuit, apart: Collection[Wire]) -> Steps:
    """Each of the `scaled_values` in `apart` is computed just before it is first read."""
    operands: dict[int, tuple[Wire, ...]] = {}
    slots = list(range(circuit.inputs))
    scaled: dict[Wire, int] = {}

    def step(*wires: Wire) -> int:
        slot = circuit.inputs + len(operands)
        operands[slot] = wires
        return slot

    def read(wire: Wire) -> Wire:
        value = magnitude(wire)
        if value not in apart:
            return Wire(wire.sign, slots[wire.slot])
        if value not in scaled:
            scaled[value] = step(Wire(value.sign, slots[value.slot]))
        return Wire(1 if wire.sign > 0 else -1, scaled[value])

    for gate in circuit.gates:
        slots.append(step(read(Wire(*gate[:2])), read(Wire(*gate[2:]))))
    return Steps(operands, tuple(map(read, circuit.outputs)))


def magnitude(wire: Wire) -> Wire:
    """`wire` without its minus."""
    return wire if wire.sign >= 0 else wire.times(-1)
