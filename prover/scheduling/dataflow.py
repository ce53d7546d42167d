"""A scheme's three circuits as one graph of numbered values."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from prover.algebra import Circuit, Circuits, Coefficient, Ring, exact

Terms = tuple[tuple[Coefficient, int], ...]
"""(constant, value) pairs."""


class Product(NamedTuple):
    """value = factor * left * right."""

    value: int
    factor: Coefficient
    left: int
    right: int
    row: int


@dataclass(frozen=True)
class Dataflow:
    """Every value is numbered after those that it reads, and is needed for some output."""

    kinds: str
    """The kind of each value."""
    inputs: dict[int, int]
    """The block of A or B that a value is."""
    gates: dict[int, Terms]
    """The additions that lead to the operands."""
    products: tuple[Product, ...]
    sums: dict[int, Terms]
    """The output stage, as sums of any length whose terms may be added in any order."""
    outputs: tuple[int, ...]
    """The sum for each block of C. Nothing else reads it, unless a later sum does."""

    @property
    def size(self) -> int:
        """The number of values that are computed."""
        return len(self.gates) + len(self.products) + len(self.sums)

    @cached_property
    def depths(self) -> dict[int, int]:
        """The most gates on a path to each value of kind A or B."""
        depths = dict.fromkeys(self.inputs, 0)
        for value, ((_, left), (_, right)) in self.gates.items():
            depths[value] = 1 + max(depths[left], depths[right])
        return depths

    @cached_property
    def readers(self) -> dict[int, list[tuple[Coefficient, int]]]:
        """The sums that each value is a term of, with its constant there."""
        readers: dict[int, list[tuple[Coefficient, int]]] = {}
        for value, terms in self.sums.items():
            for constant, source in terms:
                readers.setdefault(source, []).append((constant, value))
        return readers


def dataflow(circuits: Circuits, ring: Ring) -> Dataflow:
    """The graph of the circuits of a matrix product, without the products that come to nothing."""
    u, v, w = (circuits[name] for name in "UVW")
    first_b = u.inputs + u.cost
    first_c = first_b + v.inputs + v.cost
    wires = list(zip(u.outputs, v.outputs, strict=True))
    vanishing = {row for row, (left, right) in enumerate(wires) if not (left.sign and right.sign)}
    slot_sums, slot_outputs = _long_sums(w, vanishing, ring)
    sums = {
        first_c + slot: tuple([(constant, first_c + term) for term, constant in terms.items()])
        for slot, terms in slot_sums.items()
    }
    read = {value for terms in sums.values() for _, value in terms}
    products = tuple(
        Product(first_c + row, exact(left.sign * right.sign), left.slot, first_b + right.slot, row)
        for row, (left, right) in enumerate(wires)
        if first_c + row in read
    )
    needed = {value for each in products for value in (each.left, each.right)}
    gates = []
    for first, circuit in ((first_b, v), (0, u)):
        for value, gate in reversed(list(enumerate(circuit.gates, first + circuit.inputs))):
            if value in needed:
                left, right = first + gate.left, first + gate.right
                gates.append((value, ((gate.left_sign, left), (gate.right_sign, right))))
                needed.update((left, right))
    return Dataflow(
        "A" * first_b + "B" * (first_c - first_b) + "C" * (max(sums) + 1 - first_c),
        {first + block: block for first, each in ((0, u), (first_b, v)) for block in range(each.inputs)},
        dict(reversed(gates)),
        products,
        sums,
        tuple(first_c + slot for slot in slot_outputs),
    )


def _long_sums(
    circuit: Circuit, vanishing: set[int], ring: Ring
) -> tuple[dict[int, dict[int, Coefficient]], list[int]]:
    """Fold each gate that is read once into its reader. Returns {slot: {term: constant}}, and the outputs."""
    operands: dict[int, Terms] = {
        slot: ((gate.left_sign, gate.left), (gate.right_sign, gate.right))
        for slot, gate in enumerate(circuit.gates, circuit.inputs)
    }
    outputs = []
    for sign, slot in circuit.outputs:
        if sign != 1 or slot < circuit.inputs:
            # A sum of one term, which takes its gate in if that has no other reader.
            operands[circuit.inputs + len(operands)] = ((sign, slot),)
            slot = circuit.inputs + len(operands) - 1
        outputs.append(slot)
    reads = Counter(outputs * 2)
    for slot in reversed(operands):
        if slot in reads:
            for _, term in operands[slot]:
                reads[term] += 1

    sums: dict[int, dict[int, Coefficient]] = {}
    for slot in operands:
        if reads[slot] < 2:
            continue
        totals: dict[int, Coefficient] = {}
        pending = list(operands[slot])
        while pending:
            constant, term = pending.pop()
            if term in operands and (reads[term] == 1 or len(sums[term]) < 2):
                inner = operands[term] if reads[term] == 1 else [(c, t) for t, c in sums[term].items()]
                pending += [(constant * sign, source) for sign, source in inner]
            elif term not in vanishing:
                totals[term] = ring.reduce(totals.get(term, 0) + constant)
        sums[slot] = {term: constant for term, constant in totals.items() if constant}

    needed = set(outputs)
    for slot in reversed(sums):
        if slot in needed:
            needed.update(sums[slot])
    return {slot: terms for slot, terms in sums.items() if slot in needed}, outputs
