"""A straight-line program as a file gives it: each step is a sum of any length."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from prover.algebra import Circuit, CircuitBuilder, Ring, Wire
from prover.formats.draft.table import Table, collect, values_in
from prover.formats.limits import MAX_TERMS, check_limit, check_size
from prover.formats.syntax import Number, Terms

_LONGEST_CHAIN = 16
_EXPANSION = "the number of terms in the expanded program"


@dataclass(frozen=True)
class Program:
    """Slots 0 .. inputs-1 hold the inputs, and step s writes slot inputs+s from earlier slots."""

    inputs: int
    steps: Sequence[Terms]
    outputs: Sequence[Terms]

    @cached_property
    def values(self) -> frozenset[Number]:
        """Its distinct coefficients."""
        return values_in((*self.steps, *self.outputs))

    def then(self, second: "Program") -> "Program":
        """The program that runs this one, and `second` on its outputs."""
        shift = self.inputs + len(self.steps)
        steps, outputs = (
            [[(slot + shift, value) for slot, value in terms] for terms in sums]
            for sums in (second.steps, second.outputs)
        )
        return Program(self.inputs, [*self.steps, *self.outputs, *steps], outputs)

    def split_at(self, marks: Sequence[int]) -> "tuple[Program, Program] | None":
        """The program up to the slots `marks`, and the rest; None if that reads more of the first."""
        sums = dict(enumerate(self.steps, self.inputs))
        early = {*range(self.inputs), *marks}
        for slot in reversed(sums):
            if slot in early:
                early.update(source for source, _ in sums[slot])
        late = [slot for slot in sums if slot not in early]
        first = {slot: place for place, slot in enumerate(sorted(early))}
        second = {slot: place for place, slot in enumerate([*marks, *late])}
        rest = [*(sums[slot] for slot in late), *self.outputs]
        if any(slot not in second for terms in rest for slot, _ in terms):
            return None
        rest = [[(second[slot], value) for slot, value in terms] for terms in rest]
        steps = [[(first[source], value) for source, value in sums[slot]] for slot in sums if slot in early]
        return (
            Program(self.inputs, steps, [[(first[slot], 1)] for slot in marks]),
            Program(len(marks), rest[: len(late)], rest[len(late) :]),
        )

    def expanded(self, ring: Ring) -> Table:
        """The matrix that the program computes, a row an output."""
        check_size(len(self.outputs), self.inputs, "the program's map")
        forms: list[Terms] = [((index, 1),) for index in range(self.inputs)]
        work = 0
        for step in (*self.steps, *self.outputs):
            if len(step) == 1 and step[0][1] == 1:
                forms.append(forms[step[0][0]])
                work += len(forms[-1])
                continue
            work += sum([len(forms[slot]) for slot, _ in step])
            check_limit(work, MAX_TERMS, _EXPANSION)
            form = collect([(index, scale * value) for slot, scale in step for index, value in forms[slot]])
            if ring is Ring.GF2:
                form = [(index, value if value.denominator > 1 else 1) for index, value in form if value % 2]
            forms.append(form)
        check_limit(work, MAX_TERMS, _EXPANSION)
        return Table(self.inputs, forms[self.inputs + len(self.steps) :])

    def with_inputs(self, inputs: int) -> "Program":
        """The same program with further inputs, which it does not read."""
        shift = inputs - self.inputs
        steps, outputs = (
            [[(slot + shift * (slot >= self.inputs), value) for slot, value in terms] for terms in sums]
            for sums in (self.steps, self.outputs)
        )
        return Program(inputs, steps, outputs)

    def circuit(self, ring: Ring, input_slots: Sequence[int]) -> Circuit | None:
        """Its gates, with input i in `input_slots[i]`; None where the ring lacks a fraction that it takes."""
        builder = CircuitBuilder(self.inputs)
        wires = [Wire(1, slot) for slot in input_slots]
        for step in (*self.steps, *self.outputs):
            terms = []
            for slot, value in step:
                if value.denominator != 1 and ring is not Ring.Q:
                    return None
                factor = ring.reduce(value)
                if ring is Ring.Q or abs(factor) == 1:
                    terms.append(wires[slot].times(factor))
                else:
                    terms.append(builder.scale(wires[slot], int(factor)))
            # One long chain would take quadratic time to replay; a tree has as many gates.
            while len(terms) > _LONGEST_CHAIN:
                terms = [builder.sum(terms[start : start + 2]) for start in range(0, len(terms), 2)]
            wires.append(terms[0] if len(terms) == 1 else builder.sum(terms))
        return builder.finish(wires[self.inputs + len(self.steps) :])
