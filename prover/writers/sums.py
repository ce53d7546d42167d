"""A circuit as sums of any length, which is how files spell a program."""

from collections import Counter
from collections.abc import Sequence

from prover.algebra import Circuit, Coefficient

SignedSlots = Sequence[tuple[Coefficient, int]]


class Sums:
    """A gate that is read once may be folded into its reader, at no change in cost."""

    def __init__(self, circuit: Circuit) -> None:
        self.operands: dict[int, SignedSlots] = {
            slot: ((gate.left_sign, gate.left), (gate.right_sign, gate.right))
            for slot, gate in enumerate(circuit.gates, circuit.inputs)
        }
        readers = (*self.operands.values(), circuit.outputs)
        reads = Counter(slot for terms in readers for sign, slot in terms if sign)
        self.read_once = {slot for slot in self.operands if reads[slot] == 1}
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
