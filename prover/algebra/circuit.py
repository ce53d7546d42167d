"""A straight-line program of additions, and its exact replay."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from prover.algebra.forms import Coefficient, Form, Ring, exact
from prover.algebra.linear_map import LinearMap
from prover.algebra.packed import packed_replay_equals
from prover.algebra.slots import slot_values


class Wire(NamedTuple):
    """sign * (the value in `slot`). Over Q the sign may be any constant."""

    sign: Coefficient
    slot: int

    def times(self, sign: Coefficient) -> "Wire":
        """This wire multiplied by a constant."""
        if sign == 1:
            return self
        return Wire(exact(self.sign * sign), self.slot) if sign else ZERO


ZERO = Wire(0, 0)
"""The output of a zero row."""


class Gate(NamedTuple):
    """left_sign * slot[left] + right_sign * slot[right]. The signs are 1 or -1, or over Q not zero."""

    left_sign: Coefficient
    left: int
    right_sign: Coefficient
    right: int


@dataclass(frozen=True)
class Circuit:
    """Slots 0 .. inputs-1 hold the inputs, and gate g writes slot inputs+g."""

    inputs: int
    gates: tuple[Gate, ...]
    outputs: tuple[Wire, ...]

    def __post_init__(self) -> None:
        for slot, gate in enumerate(self.gates, self.inputs):
            if not (0 <= gate.left < slot and 0 <= gate.right < slot):
                raise ValueError(f"the gate of slot {slot} reads a slot that is not computed before it")
            if not gate.left_sign or not gate.right_sign:
                raise ValueError(f"the gate of slot {slot} has a sign of zero")
        slots = self.inputs + len(self.gates)
        for number, wire in enumerate(self.outputs):
            if wire != ZERO and not (wire.sign and 0 <= wire.slot < slots):
                raise ValueError(f"output {number} is not a signed slot of the circuit")

    @property
    def cost(self) -> int:
        """The number of additions."""
        return len(self.gates)

    @cached_property
    def scaled_values(self) -> frozenset[Wire]:
        """The multiples of slots that are read, up to sign, other than the slots themselves."""
        read = [wire for wire in self.outputs if wire.sign not in (1, -1, 0)]
        for left_sign, left, right_sign, right in self.gates:
            if left_sign not in (1, -1) or right_sign not in (1, -1):
                read += [Wire(left_sign, left), Wire(right_sign, right)]
        return frozenset(Wire(max(sign, -sign), slot) for sign, slot in read if sign not in (1, -1))

    @property
    def scalings(self) -> int:
        """The multiplications by a constant other than 1 and -1. One scaled value can feed many gates."""
        return len(self.scaled_values)

    @cached_property
    def depth(self) -> int:
        """The most gates on a path from an input to an output."""
        depths = [0] * self.inputs
        for gate in self.gates:
            depths.append(1 + max(depths[gate.left], depths[gate.right]))
        return max((depths[slot] for sign, slot in self.outputs if sign), default=0)

    def slot_forms(self, ring: Ring) -> list[Form]:
        """The exact form in every slot."""
        return [value.form(1, ring) for value in slot_values(self.inputs, self.gates, ring)]

    def replay(self, ring: Ring) -> LinearMap:
        """The map that the circuit computes, in exact arithmetic."""
        if not self.runs_in(ring):
            raise ValueError(f"a circuit over {ring} has no sign other than 1 and -1")
        if ring not in self._replays:
            values = slot_values(self.inputs, self.gates, ring)
            rows = tuple(values[slot].form(sign, ring) if sign else () for sign, slot in self.outputs)
            self._replays[ring] = LinearMap(self.inputs, rows, ring)
        return self._replays[ring]

    @cached_property
    def _replays(self) -> dict[Ring, LinearMap]:
        return {}

    def __reduce__(self) -> tuple[object, ...]:
        """Another process replays it for itself."""
        return Circuit, (self.inputs, self.gates, self.outputs)

    def runs_in(self, ring: Ring) -> bool:
        """Whether the ring allows every constant of the circuit."""
        return ring is Ring.Q or not self.scalings

    def computes(self, linear_map: LinearMap) -> bool:
        """Whether the exact replay is `linear_map`."""
        ring = linear_map.ring
        if (self.inputs, len(self.outputs)) != (linear_map.inputs, len(linear_map.rows)):
            return False
        if self.scalings or ring in self._replays:
            return self.runs_in(ring) and self.replay(ring) == linear_map
        packed = packed_replay_equals(self.gates, self.outputs, linear_map)
        return self.replay(ring) == linear_map if packed is None else packed
