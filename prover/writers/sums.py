"""A circuit as sums of any length, which is how files spell a program."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence

from prover.algebra import Circuit, Coefficient, Wire
from prover.algebra.names import numbered
from prover.writers.program import Program
from prover.writers.steps import magnitude, steps_of

SignedSlots = Sequence[tuple[Coefficient, int]]
Sum = list[tuple[Coefficient, str]]
"""(coefficient, name) terms."""


class Sums:
    """A gate that is read once, and not scaled, may be folded into its reader at no change in cost.

    A long sum doesn't say in which order it is added, so to `keep_depth` only an output takes in its gate.
    """

    def __init__(self, circuit: Circuit, scaled_apart: Collection[Wire] = (), *, keep_depth: bool) -> None:
        self.operands, self.outputs = steps_of(circuit, scaled_apart)
        reads = Counter(
            magnitude(wire) for wires in (*self.operands.values(), self.outputs) for wire in wires
        )
        scaled = {slot for sign, slot in reads if sign not in (0, 1)}
        self.read_once = {slot for slot in self.operands if reads[Wire(1, slot)] == 1} - scaled
        if keep_depth:
            self.read_once &= {slot for _, slot in self.outputs}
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


def named_sums(program: Program, key: str, inputs: Sequence[str]) -> tuple[list[tuple[str, Sum]], list[Sum]]:
    """The temporaries and the outputs of one part. No addition or scaling is spelled twice."""
    ring, (circuit, _, letter) = program.subject.ring, program.parts[key]
    plain = steps_of(circuit, ())
    reads = Counter(magnitude(wire) for wires in (*plain.operands.values(), plain.outputs) for wire in wires)
    shared = {value for value in circuit.scaled_values if reads[value] > 1}
    sums = Sums(circuit, shared, keep_depth=program.keeps_depth)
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
