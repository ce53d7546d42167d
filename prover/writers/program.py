"""A subject's circuits as named statements: what every listing and picture is made from.

The model's sign changes are free, but a machine's are not. So each value is stored with whichever sign
makes its gate a plain x + y or x - y, and the signs are carried forward, through the products too.
Only an output can be left to negate.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from prover.algebra import Circuit, Coefficient, Ring, Scheme, Shape, Subject, stage_maps
from prover.algebra.names import Names, gate_names, stage_names
from prover.errors import ReplayError
from prover.wording import counted, describe, printable


class Term(NamedTuple):
    """sign * name. With sign 0, `name` is only there to lend its block size to the zero."""

    sign: Coefficient
    name: str


class Addition(NamedTuple):
    """name = left + sign * right."""

    name: str
    left: str
    sign: Coefficient
    right: str


class Product(NamedTuple):
    """name = left * right, in that order. Neither factor is negative."""

    name: str
    left: Term
    right: Term


class Copy(NamedTuple):
    """An output that no gate writes: name = source."""

    name: str
    source: Term


Statement = Addition | Product | Copy


@dataclass(frozen=True)
class Stage:
    """One circuit."""

    names: Names
    additions: tuple[Addition, ...]
    results: tuple[Term, ...]
    """Where each row ends up."""
    copies: tuple[Copy, ...]


class Section(NamedTuple):
    """A run of statements under one heading."""

    key: str
    """U, V, W or F, or M for the products."""
    heading: str
    statements: Sequence[Statement]


_HEADINGS = {"U": "Left factors (U)", "V": "Right factors (V)", "W": "Outputs (W transposed)", "F": "Outputs"}


@dataclass(frozen=True)
class Program:
    """An algorithm, or one stage of it, in the order in which it runs."""

    subject: Subject
    source: str
    """The file that it came from, on one line. It is the user's text, and may be empty."""
    stages: Mapping[str, Stage]
    products: tuple[Product, ...]

    @property
    def cost(self) -> int:
        """The number of additions."""
        return sum(len(stage.additions) for stage in self.stages.values())

    @property
    def bilinear(self) -> bool:
        """Whether it is a whole scheme, products and all."""
        return len(self.stages) > 1

    @property
    def shape(self) -> Shape | None:
        """The sizes of the matrices, where it multiplies matrices."""
        return self.subject.shape if isinstance(self.subject, Scheme) else None

    @property
    def title(self) -> str:
        """What it computes and at what cost, in ASCII."""
        what, cost = describe(self.subject), counted(self.cost, "addition")
        if self.bilinear:
            return f"{what}: {counted(len(self.products), 'multiplication')}, {cost}"
        [key] = self.stages
        return f"{what}: {cost}" if key == "F" else f"{what}, stage {key} alone: {cost}"

    @property
    def arguments(self) -> dict[str, tuple[str, ...]]:
        """The entries of A and B, or of a lone map's x."""
        letters = {"U": "A", "V": "B", "F": "x"}
        return {letters[key]: stage.names.inputs for key, stage in self.stages.items() if key in letters}

    @property
    def outputs(self) -> tuple[str, ...]:
        """The entries of C, or of a lone map's y."""
        return [*self.stages.values()][-1].names.rows

    @property
    def sections(self) -> list[Section]:
        """Every statement, in order."""
        sections = []
        for key, stage in self.stages.items():
            if key == "W" and self.bilinear:
                heading = f"Products: {counted(len(self.products), 'multiplication')}"
                sections.append(Section("M", heading, self.products))
            heading = f"{_HEADINGS[key]}: {counted(len(stage.additions), 'addition')}"
            sections.append(Section(key, heading, (*stage.additions, *stage.copies)))
        return sections


def operands(statement: Statement) -> tuple[Term, ...]:
    """The values that `statement` reads."""
    if isinstance(statement, Addition):
        return Term(1, statement.left), Term(statement.sign, statement.right)
    terms = (statement.source,) if isinstance(statement, Copy) else (statement.left, statement.right)
    return tuple(term for term in terms if term.sign)


def make_program(subject: Subject, circuits: Mapping[str, Circuit], source: str = "") -> Program:
    """Replay `circuits`, which are for all the stages of `subject` or for one, and name their values."""
    source = "standard input" if source == "-" else printable(source)
    maps = stage_maps(subject)
    for key, circuit in circuits.items():
        if not circuit.computes(maps[key]):
            raise ReplayError(f"{source or 'the program'}: the circuit for {key} does not compute its map")
    bilinear = len(circuits) > 1
    stages: dict[str, Stage] = {}
    products = []
    for key, names in stage_names(subject).items():
        if key not in circuits:
            continue
        signs: list[Coefficient] = [1] * len(names.inputs)
        if key == "W" and bilinear:
            factors = zip(names.inputs, stages["U"].results, stages["V"].results, strict=True)
            for row, (name, left, right) in enumerate(factors):
                products.append(
                    Product(name, *(Term(max(sign, -sign), value) for sign, value in (left, right)))
                )
                signs[row] = left.sign * right.sign or 1
        circuit = _without_signs(circuits[key]) if subject.ring is Ring.GF2 else circuits[key]
        stages[key] = _stage(key, circuit, names, signs, writes_outputs=key == "W" or not bilinear)
    return Program(subject, source, stages, tuple(products))


def _stage(
    key: str, circuit: Circuit, names: Names, input_signs: list[Coefficient], *, writes_outputs: bool
) -> Stage:
    stored = _stored_signs(circuit, input_signs)
    labels = dict(enumerate(names.inputs))
    if writes_outputs:
        for name, (sign, slot) in zip(names.rows, circuit.outputs, strict=True):
            if sign == stored[slot]:
                labels.setdefault(slot, name)
    unnamed = [slot for slot in range(len(stored)) if slot not in labels]
    labels.update(zip(unnamed, gate_names(key, len(unnamed)), strict=True))

    additions = []
    for slot, (left_sign, left, right_sign, right) in enumerate(circuit.gates, circuit.inputs):
        first, second = left_sign * stored[left], right_sign * stored[right]
        if first != stored[slot]:
            left, right = right, left
        additions.append(Addition(labels[slot], labels[left], first * second, labels[right]))
    results = tuple(Term(sign * stored[slot], labels[slot]) for sign, slot in circuit.outputs)
    copies = (Copy(name, term) for name, term in zip(names.rows, results, strict=True) if name != term.name)
    return Stage(names, tuple(additions), results, tuple(copies) if writes_outputs else ())


def _stored_signs(circuit: Circuit, input_signs: list[Coefficient]) -> list[Coefficient]:
    """For each slot, whether the program holds its value (1) or the negative of it (-1)."""
    wanted = {slot: sign for sign, slot in reversed(circuit.outputs) if sign}
    for slot, gate in reversed(list(enumerate(circuit.gates, circuit.inputs))):
        sign = wanted.setdefault(slot, 1)
        wanted.setdefault(gate.left, sign * gate.left_sign)
        wanted.setdefault(gate.right, sign * gate.right_sign)
    stored = list(input_signs)
    for slot, (left_sign, left, right_sign, right) in enumerate(circuit.gates, circuit.inputs):
        first, second = left_sign * stored[left], right_sign * stored[right]
        # A difference can be taken either way round; a sum has no choice.
        stored.append(first if first == second else wanted[slot])
    return stored


def _without_signs(circuit: Circuit) -> Circuit:
    gates = tuple(gate._replace(left_sign=1, right_sign=1) for gate in circuit.gates)
    return Circuit(circuit.inputs, gates, tuple(wire.times(wire.sign) for wire in circuit.outputs))
