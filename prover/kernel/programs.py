"""Circuits to and from the kernel, whose wire is twice the slot, plus one if negated, or below 0 for zero."""

from functools import lru_cache
from typing import Any

from prover.algebra import ZERO, Circuit, Coefficient, Gate, Wire
from prover.kernel import native

_ZERO_WIRE = -2


def to_program(circuit: Circuit) -> Any:
    """The kernel's form of `circuit`."""
    gates = [(_pack(a_sign, a), _pack(b_sign, b)) for a_sign, a, b_sign, b in circuit.gates]
    return native().Program(circuit.inputs, gates, [_pack(*wire) for wire in circuit.outputs])


def from_program(program: Any) -> Circuit:
    """The circuit that the kernel gave. It has not been replayed yet."""
    gates = tuple(Gate(1 - 2 * (a & 1), a >> 1, 1 - 2 * (b & 1), b >> 1) for a, b in program.gates)
    return Circuit(program.inputs, gates, tuple(map(_unpack, program.outputs)))


def _pack(sign: Coefficient, slot: int) -> int:
    return 2 * slot + (sign < 0) if sign else _ZERO_WIRE


def _unpack(wire: int) -> Wire:
    return ZERO if wire < 0 else Wire(-1 if wire & 1 else 1, wire >> 1)


@lru_cache(maxsize=4096)
def residue(value: Coefficient) -> int:
    """`value` modulo the kernel's prime, or 0 where the prime divides its denominator."""
    prime: int = native().PRIME
    return value.denominator % prime and value.numerator * pow(value.denominator, -1, prime) % prime


def to_scaled_program(circuit: Circuit) -> Any | None:
    """The kernel's form over Q, whose wire is (slot, residue). None if a constant has no residue but 0."""
    gates = [((a, residue(a_sign)), (b, residue(b_sign))) for a_sign, a, b_sign, b in circuit.gates]
    outputs = [(slot, residue(sign)) if sign else (-1, 1) for sign, slot in circuit.outputs]
    if not all(weight for wires in (*gates, outputs) for _, weight in wires):
        return None
    return native().ScaledProgram(circuit.inputs, gates, outputs)
