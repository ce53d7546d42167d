"""A straight-line program of additions, and its exact replay."""

from dataclasses import dataclass
from typing import NamedTuple

from prover.algebra.forms import Form, Ring, combine, negate
from prover.algebra.linear_map import LinearMap


class Wire(NamedTuple):
    """sign * (the value in `slot`). Copies and sign changes are free."""

    sign: int
    slot: int

    def times(self, sign: int) -> "Wire":
        """This wire multiplied by 1, -1 or 0."""
        return Wire(self.sign * sign, self.slot) if sign else ZERO


ZERO = Wire(0, 0)
"""The output of a zero row."""


class Gate(NamedTuple):
    """left_sign * slot[left] + right_sign * slot[right], with both signs 1 or -1."""

    left_sign: int
    left: int
    right_sign: int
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
            if gate.left_sign not in (1, -1) or gate.right_sign not in (1, -1):
                raise ValueError(f"the gate of slot {slot} has a sign other than 1 and -1")
        slots = self.inputs + len(self.gates)
        for number, wire in enumerate(self.outputs):
            if wire != ZERO and not (wire.sign in (1, -1) and 0 <= wire.slot < slots):
                raise ValueError(f"output {number} is not a signed slot of the circuit")

    @property
    def cost(self) -> int:
        """The number of additions."""
        return len(self.gates)

    def slot_forms(self, ring: Ring) -> list[Form]:
        """The exact form in every slot."""
        forms: list[Form] = [((index, 1),) for index in range(self.inputs)]
        for left_sign, left, right_sign, right in self.gates:
            forms.append(combine(left_sign, forms[left], right_sign, forms[right], ring))
        return forms

    def replay(self, ring: Ring) -> LinearMap:
        """The map that the circuit computes, in exact integers."""
        forms = self.slot_forms(ring)
        rows = tuple(
            () if not sign else forms[slot] if sign > 0 else negate(forms[slot], ring)
            for sign, slot in self.outputs
        )
        return LinearMap(self.inputs, rows, ring)

    def computes(self, linear_map: LinearMap) -> bool:
        """Whether the exact replay is `linear_map`."""
        return self.replay(linear_map.ring) == linear_map
