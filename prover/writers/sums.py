"""A circuit as sums of any length, which is how files spell a program."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence

from prover.algebra import Circuit, Coefficient, Ring, Wire
from prover.algebra.names import numbered
from prover.writers.steps import magnitude, steps_of

SignedSlots = Sequence[tuple[Coefficient, int]]
Sum = list[tuple[Coefficient, str]]
"""(coefficient, name) terms."""


class Sums:
    """A gate that is read once, and not scaled, may be folded into its reader at no change in cost."""

    def __init__(self, circuit: Circuit, scaled_apart: Collection[Wire] = ()) -> None:
        self.operands, self.outputs = steps_of(circuit, scaled_apart)
        reads = Counter(
            magnitude(wire) for wires in (*self.operands.values(), self.outputs) for wire in wires
        )
        scaled = {slot for sign, slot in reads if sign not in (0, 1)}
        self.read_once = {slot for slot in self.operands if reads[Wire(1, slot)] == 1} - scaled
        self.folded: set[int] = set()
        """The gates that `unfolded` has spelled out so far."""

    def unfolded(self, terms: SignedSlots) -> SignedSlots:
        """`terms`, with each gate that only they read replaced by its operands."""
        result, pending = [], [term for term in reversed(terms) if term[0]]
        while pending:
            sign, slot = pending.pop()
            if slot in self.read_once:
                self.folded.add(slot)
                pending += [(sign * inner, source) for inner, source in reversed(self.operands[slot])]
            else:
                result.append((sign, slot))
        return result


def named_sums(
    circuit: Circuit, ring: Ring, inputs: Sequence[str], letter: str
) -> tuple[list[tuple[str, Sum]], list[Sum]]:
    """The temporaries, named after `letter`, and the outputs. No addition or scaling is spelled twice."""
    plain = steps_of(circuit, ())
    reads = Counter(magnitude(wire) for wires in (*plain.operands.values(), plain.outputs) for wire in wires)
    sums = Sums(circuit, {value for value in circuit.scaled_values if reads[value] > 1})
    kept = [slot for slot in sums.operands if slot not in sums.read_once]
    names = dict(enumerate(inputs)) | dict(zip(kept, numbered(letter, len(kept)), strict=True))

    def named(terms: SignedSlots) -> Sum:
        return [(ring.reduce(sign), names[slot]) for sign, slot in sums.unfolded(terms)]

    temporaries = [(names[slot], named(sums.operands[slot])) for slot in kept]
    return temporaries, [named([wire]) for wire in sums.outputs]


def spelled(terms: Sum, multiple: Callable[[Coefficient, str], str], space: str = "") -> str:
    """`multiple` spells a name times a positive constant other than 1."""
    words = []
    for value, name in terms:
        words += ["-" if value < 0 else "+", name if value in (1, -1) else multiple(max(value, -value), name)]
    return words[0].strip("+") + space.join(words[1:]) if words else "0"
