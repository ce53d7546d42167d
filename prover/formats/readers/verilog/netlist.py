"""The gates of an unrolled design. What is not linear does no harm unless an output reads it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import prod
from typing import Any, NamedTuple

from prover.errors import InputError, OutsideModelError
from prover.formats.draft.interface import Port
from prover.formats.limits import MAX_ASSIGNMENTS, MAX_UNROLLED, check_limit
from prover.formats.syntax import quoted

Bits = Sequence[int]
"""From the least significant. A bit is 0, 1, or `SPAN * g + k` for bit k of gate g."""
SPAN = 2**20
_DIGITS = bytes.maketrans(b"\0\1", b"01")
_WHOLE_GATE = 16
"""Bits that a gate takes on in one step."""


@lru_cache(maxsize=2**12)
def bits_of(number: int, width: int) -> Bits:
    """In two's complement."""
    return tuple(map(int, f"{number % (1 << width):0{width}b}"[::-1]))


def number_of(bits: Bits, is_signed: bool = False) -> int | None:
    """None unless all are constant."""
    if bits[0] > 1 or max(bits) > 1:
        return None
    return int(bytes(bits)[::-1].translate(_DIGITS), 2) - ((is_signed and bits[-1]) << len(bits))


@dataclass(eq=False)
class Signal:
    """A net or a variable."""

    symbol: Any
    own: range
    """Stands for its bits, whatever drives them before or after."""
    bits: Bits
    """What drives it so far, and elsewhere `own`."""
    is_read: bool = False

    @cached_property
    def declared(self) -> Port:
        """Its sign and its dimensions. An integer or a structure is a plain vector."""
        kind, packed, unpacked = self.symbol.type.canonicalType, [], []
        while kind.isUnpackedArray:
            unpacked.append((kind.fixedRange.left, kind.fixedRange.right))
            kind = kind.arrayElementType.canonicalType
        is_signed = kind.isSigned
        while kind.isPackedArray:
            packed.append((kind.fixedRange.left, kind.fixedRange.right))
            kind = kind.arrayElementType.canonicalType
        packed += [(kind.bitstreamWidth - 1, 0)] * (not kind.isScalar)
        return Port(self.symbol.name, "input", is_signed, tuple(packed), tuple(unpacked))

    @property
    def word_width(self) -> int:
        """That of its last packed dimension."""
        return prod(abs(left - right) + 1 for left, right in self.declared.packed[-1:])

    @property
    def is_signed(self) -> bool:
        """Whether its words are. A slice of a packed array is not."""
        return self.declared.is_signed and len(self.declared.packed) < 2

    def name(self, index: int | None = None) -> str:
        """Quoted, and with the index of one bit if it is a plain vector."""
        name, kind = self.symbol.hierarchicalPath.partition(".")[2], self.symbol.type
        if index is not None and kind.isSimpleBitVector and len(self.own) > 1:
            name += f"[{kind.fixedRange.right + index * (1 if kind.fixedRange.isDescending else -1)}]"
        return quoted(name)


class Gate(NamedTuple):
    """An operator on vectors of one width; a signal's 'wire' or 'input'; or a 'fault' with its error."""

    operator: str
    location: Any
    operands: tuple[Any, ...]


class Netlist:
    """It counts the work of unrolling too."""

    def __init__(self, place: Callable[[Any], str]) -> None:
        self.gates = [Gate("constant", None, ())]
        self.location: Any = None
        """Of the statement at hand."""
        self.place = place
        self.shifts: dict[tuple[int, int], Any] = {}
        """Each expression that is shifted, by its lowest bit and the distance."""
        self._work = 0

    def spend(self, width: int) -> None:
        """Count one step on so many bits."""
        self._work += 1 + width // _WHOLE_GATE
        if width > MAX_ASSIGNMENTS or self._work > MAX_UNROLLED:
            self.check(width, MAX_ASSIGNMENTS, "the number of bits of a value")
            self.check(self._work, MAX_UNROLLED, "the size of the unrolled design")

    def check(self, amount: int, limit: int, what: str) -> None:
        """`check_limit`, at the line of the statement at hand."""
        if amount > limit:
            check_limit(amount, limit, f"{self.place(self.location)}: {what}")

    def add(self, operator: str, width: int, *operands: object) -> range:
        """The bits of a new gate."""
        self.spend(width)
        start = len(self.gates) * SPAN
        self.gates.append(Gate(operator, self.location, operands))
        return range(start, start + width)

    def fault(self, width: int, cause: str, error: type[InputError] = OutsideModelError) -> Bits:
        """Bits that no output may depend on."""
        return self.add("fault", width, cause, error)

    def error(self, cause: str, gate: Gate | None = None, kind: type[InputError] = InputError) -> InputError:
        """At the line of a gate, or else of the statement at hand."""
        return kind(f"{self.place(gate.location if gate else self.location)}: {cause}")

    def outside(self, what: str, gate: Gate) -> InputError:
        """The error for logic that is not linear."""
        return self.error(f"{what} is outside the model", gate, OutsideModelError)

    def driver(self, bit: int) -> int:
        """The bit that `bit` is a copy of, through any wires."""
        passed = set()
        while (gate := self.gates[bit // SPAN]).operator == "wire":
            signal, index = gate.operands[0], bit % SPAN
            if signal.bits[index] == bit:
                raise self.error(f"{signal.name(index)} is never assigned, or only to itself", gate)
            if bit in passed:
                raise self.error(f"{signal.name(index)} is defined by way of itself", gate)
            passed.add(bit)
            bit = signal.bits[index]
        if gate.operator == "fault":
            raise self.error(gate.operands[0], gate, gate.operands[1])
        return bit

    def drivers(self, bits: Bits) -> Bits:
        """`driver` of each. A whole word stays a range."""
        while isinstance(bits, range) and (gate := self.gates[bits[0] // SPAN]).operator != "fault":
            if gate.operator != "wire":
                return bits
            self.driver(bits[0])
            bits = gate.operands[0].bits[bits[0] % SPAN : bits[-1] % SPAN + 1]
        return [self.driver(bit) for bit in bits]
