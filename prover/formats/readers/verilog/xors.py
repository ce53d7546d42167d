"""Read the netlist a bit at a time, over GF(2)."""

from collections.abc import Mapping

from prover.formats.readers.verilog.netlist import SPAN, Bits, Gate, Netlist
from prover.formats.readers.verilog.sums import Sums, Terms

_OPEN = -1


class AddsWordsError(Exception):
    """An output depends on '+', '-' or '*'."""


class Xors(Sums):
    """The value of a bit is twice its slot, plus 1 if it is inverted. So 0 and 1 are themselves."""

    def __init__(self, netlist: Netlist, fixed: Mapping[int, int] | None = None) -> None:
        super().__init__(netlist)
        self._values = {0: 0, 1: 1, **(fixed or {})}

    def output(self, bits: Bits, name: str, gate: Gate) -> Terms:
        """The sum that one bit is."""
        value = self.value(bits[0])
        if value & 1:
            source = self.netlist.gates[self.netlist.driver(bits[0]) // SPAN]
            what = "is inverted: a NOT or XNOR gate" if value > 1 else "is the constant 1, which"
            raise self.netlist.outside(f"{name} {what}", source if source.location else gate)
        return [(value >> 1, 1)] if value else []

    def value(self, bit: int) -> int:
        """That of any bit."""
        if (value := self._values.get(bit)) is None:
            self._values[bit] = _OPEN
            self._values[bit] = value = self._worked_out(bit, self.netlist.gates[bit // SPAN])
        elif value == _OPEN:
            cause = "a value is defined by way of itself: a loop, or a latch where a branch assigns nothing"
            raise self.netlist.error(cause, self.netlist.gates[bit // SPAN])
        return value

    def _worked_out(self, bit: int, gate: Gate) -> int:
        operator, at = gate.operator, bit % SPAN
        self.netlist.spend(0)
        if operator == "input":
            return 2 * bit
        if operator in ("wire", "fault"):
            return self.value(self.netlist.driver(bit))
        if operator in "+-*":
            raise AddsWordsError
        if operator == "?":
            return self._choice(
                bit, gate, self.value(gate.operands[0]), *(each[at] for each in gate.operands[1:])
            )
        left, right = self.value(gate.operands[0][at]), self.value(gate.operands[1][at])
        if operator == "^":
            return self._xor(bit, left, right)
        if operator == "&":
            return self._and(bit, left, right, "an AND gate", gate)
        return self._and(bit, left ^ 1, right ^ 1, "an OR gate", gate) ^ 1

    def _xor(self, slot: int, left: int, right: int) -> int:
        if left < 2 or right < 2 or left ^ right < 2:
            return left ^ right
        self.steps[slot] = [(left >> 1, 1), (right >> 1, 1)]
        return 2 * slot + ((left ^ right) & 1)

    def _and(self, slot: int, left: int, right: int, what: str, gate: Gate) -> int:
        if left < 2 or right < 2 or left ^ right < 2:
            return 0 if 0 in (left, right) or left ^ right == 1 else max(left, right)
        if (left | right) & 1:
            raise self.netlist.outside(what + " of inverted values" * (gate.operator == "&"), gate)
        self.steps[slot], self.products[slot] = [(left >> 1, 1), (right >> 1, 1)], (what, gate)
        return 2 * slot

    def _choice(self, bit: int, gate: Gate, test: int, chosen: int, other: int) -> int:
        """`c ? a ^ d : a` is `a ^ (c & d)`: linear if d is a constant, and else a product."""
        if test < 2:
            return self.value(chosen if test else other)
        chosen, other = self.value(chosen), self.value(other)
        if test & 1:
            test, chosen, other = test ^ 1, other, chosen
        terms = (
            [] if chosen >> 1 in self.products else [2 * slot for slot, _ in self.steps.get(chosen >> 1, ())]
        )
        if other < 2 or chosen ^ other < 2:
            change = chosen ^ other
        elif other & ~1 in terms:
            change = terms[0] ^ terms[1] ^ other ^ (chosen & 1)
        else:
            raise self.netlist.outside("a multiplexer", gate)
        return self._xor(bit, other, self._and(bit + SPAN // 2, test, change, "a multiplexer", gate))
