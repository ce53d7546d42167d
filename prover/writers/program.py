"""A subject and its circuits: what every writer is given, and the statements of listings and pictures."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import MappingProxyType
from typing import NamedTuple

from prover.algebra import (
    Basis,
    Circuit,
    Circuits,
    Coefficient,
    LinearMap,
    Model,
    Ring,
    Scheme,
    Shape,
    Subject,
    replayed_subject,
    row_scales,
)
from prover.algebra.names import Names, stage_names
from prover.auditing.result import AuditResult
from prover.errors import ReplayError
from prover.formats import Interface
from prover.wording import counted, describe, operations, printable
from prover.writers.statements import (
    Addition,
    Copy,
    Product,
    Scaling,
    Stage,
    Statement,
    Term,
    make_stage,
    operands,
)

__all__ = [
    "NO_CIRCUITS",
    "Addition",
    "Copy",
    "Part",
    "Product",
    "Program",
    "Scaling",
    "Section",
    "Stage",
    "Statement",
    "Term",
    "make_program",
    "operands",
]

NO_CIRCUITS: Circuits = MappingProxyType({})

_CONVERSIONS = {"U": ("A", "p"), "V": ("B", "q"), "W": ("C", "s"), "F": ("X", "z")}
"""For each stage, the key of its conversion and the letter of the entries in the new basis."""
_ROLES = {
    "A": ("Change of basis of A", "d"),
    "B": ("Change of basis of B", "e"),
    "X": ("Change of basis", "g"),
    "U": ("Left factors (U)", "u"),
    "V": ("Right factors (V)", "v"),
    "W": ("Outputs (W transposed)", "w"),
    "F": ("Outputs", "t"),
    "C": ("Change of basis back to C", "f"),
}
"""In running order: the heading of each part, and the letter of its temporaries."""


class Part(NamedTuple):
    """A circuit, and what its values are called."""

    circuit: Circuit
    names: Names
    letter: str
    """Of its temporaries."""


class Section(NamedTuple):
    """A run of statements under one heading."""

    key: str
    """That of a stage, or M for the products."""
    heading: str
    statements: Sequence[Statement]


@dataclass(frozen=True)
class Program:
    """An algorithm, or one stage of it. A format of coefficients gets one with no circuits."""

    subject: Subject
    source: str
    """The file that it came from, on one line. It is the user's text, and may be empty."""
    circuits: Circuits
    """With a free basis, the cores."""
    conversions: Circuits = field(default_factory=dict)
    """One for each of `circuits`, or none."""
    width: int | None = None
    """The bits of a word, for hardware."""
    keeps_depth: bool = False
    """Whether the depth was limited, so that a file must state it and keep the order of additions."""
    converted: bool = False
    """Whether the subject's own entries are those in the new bases: it is the `core` of another."""
    name: str | None = None
    """What the caller wants the code to be called."""
    interface: Interface | None = None
    """Of the Verilog module that the subject came from."""
    audit: AuditResult | None = None
    """The result that the circuits are from, if they are from one."""

    @property
    def free(self) -> bool:
        """Whether it changes basis."""
        return bool(self.conversions)

    @property
    def model(self) -> Model:
        """How its additions are counted."""
        return Model(self.subject.ring, Basis.FREE if self.free else Basis.FIXED)

    @property
    def basis_letters(self) -> list[str]:
        """What the entries in each new basis are named after."""
        return [_CONVERSIONS[key][1] for key in self.conversions]

    @property
    def cost(self) -> int:
        """The number of additions, without those of the conversions."""
        return sum(circuit.cost for circuit in self.circuits.values())

    @property
    def scalings(self) -> int:
        """The number of scalings, without those of the conversions."""
        return sum(circuit.scalings for circuit in self.circuits.values())

    @property
    def conversion_cost(self) -> int:
        """The additions of the conversions."""
        return sum(circuit.cost for circuit in self.conversions.values())

    @property
    def bilinear(self) -> bool:
        """Whether it is a whole scheme, products and all."""
        return len(self.circuits) > 1

    @property
    def shape(self) -> Shape | None:
        """The sizes of the matrices, where it multiplies matrices."""
        return self.subject.shape if isinstance(self.subject, Scheme) else None

    @property
    def scheme(self) -> Scheme:
        """The subject, for a format that holds only schemes."""
        assert isinstance(self.subject, Scheme)
        return self.subject

    @property
    def linear_map(self) -> LinearMap:
        """The subject, for a format that holds only one map."""
        assert isinstance(self.subject, LinearMap)
        return self.subject

    @property
    def work(self) -> str:
        """Its additions and scalings, in words."""
        core = _operations(self.circuits.values())
        if self.keeps_depth:
            core += f" at depth {max(circuit.depth for circuit in self.circuits.values())}"
        if not self.free:
            return core
        return f"{core} in the core, {_operations(self.conversions.values())} to change basis"

    @property
    def title(self) -> str:
        """What it computes and at what cost, in ASCII."""
        what = describe(self.subject) + " with a free basis" * self.free
        if self.bilinear:
            return f"{what}: {counted(self.scheme.rank, 'multiplication')}, {self.work}"
        [key] = self.circuits
        return f"{what}: {self.work}" if key == "F" else f"{what}, stage {key} alone: {self.work}"

    @cached_property
    def core(self) -> "Program":
        """The program between the conversions. Its subject need not multiply matrices."""
        if not self.free:
            return self
        subject = replayed_subject(self.subject, self.circuits)
        return replace(self, subject=subject, conversions={}, converted=True)

    @cached_property
    def parts(self) -> dict[str, Part]:
        """In running order. A, B, C and a lone map's X are the conversions."""
        found = {}
        for key, (inputs, rows) in stage_names(self.subject).items():
            if key not in self.circuits:
                continue
            conversion, letter = _CONVERSIONS[key]
            own = rows if key == "W" else inputs
            new = tuple(letter + name[1:] for name in own) if self.free or self.converted else own
            found[key] = self.circuits[key], Names(inputs, new) if key == "W" else Names(new, rows)
            if self.free:
                found[conversion] = self.conversions[key], Names(new, own) if key == "W" else Names(own, new)
        return {key: Part(*found[key], letter) for key, (_, letter) in _ROLES.items() if key in found}

    @cached_property
    def stages(self) -> Mapping[str, Stage]:
        """The statements of each of `parts`. Signs are carried through the products, but no conversion."""
        stages: dict[str, Stage] = {}
        for key, (circuit, names, letter) in self.parts.items():
            signs: list[Coefficient] = [1] * len(names.inputs)
            if key == "W" and self.bilinear:
                factors = zip(stages["U"].results, stages["V"].results, strict=True)
                signs = [left.sign * right.sign or 1 for left, right in factors]
            if self.subject.ring is Ring.GF2:
                circuit = _without_signs(circuit)
            feeds_products = self.bilinear and key in ("U", "V")
            stages[key] = make_stage(circuit, names, letter, signs, writes_outputs=not feeds_products)
        return stages

    @cached_property
    def products(self) -> tuple[Product, ...]:
        """None, unless it is a whole scheme."""
        if not self.bilinear:
            return ()
        stages = self.stages
        return tuple(
            Product(name, *(Term(sign * sign, value) for sign, value in factors))
            for name, *factors in zip(
                stages["W"].names.inputs, stages["U"].results, stages["V"].results, strict=True
            )
        )

    @property
    def arguments(self) -> dict[str, tuple[str, ...]]:
        """The entries of A and B, or of a lone map's x."""
        letters = {"A": "A", "B": "B", "X": "x"} if self.free else {"U": "A", "V": "B", "F": "x"}
        return {letters[key]: part.names.inputs for key, part in self.parts.items() if key in letters}

    @property
    def outputs(self) -> tuple[str, ...]:
        """The entries of C, or of a lone map's y."""
        return [*self.parts.values()][-1].names.rows

    @property
    def sections(self) -> list[Section]:
        """Every statement, in order."""
        sections = []
        for key, stage in self.stages.items():
            if key == "W" and self.bilinear:
                heading = f"Products: {counted(len(self.products), 'multiplication')}"
                sections.append(Section("M", heading, self.products))
            heading = f"{_ROLES[key][0]}: {_operations([self.parts[key].circuit])}"
            sections.append(Section(key, heading, stage.statements))
        return sections


def make_program(
    subject: Subject,
    circuits: Circuits,
    source: str = "",
    conversions: Circuits = NO_CIRCUITS,
    width: int | None = None,
) -> Program:
    """Replay `circuits`, which are for all the stages of `subject` or for one, with their conversions."""
    source = "standard input" if source == "-" else printable(source)
    if row_scales(subject, circuits, conversions) is None:
        raise ReplayError(f"{source or 'the program'}: {_fault(subject, circuits, conversions)}")
    return Program(subject, source, circuits, conversions, width)


def _fault(subject: Subject, circuits: Circuits, conversions: Circuits) -> str:
    if subject.ring is not Ring.Q or len(circuits) == 1:
        for key, circuit in circuits.items():
            if row_scales(subject, {key: circuit}, {key: conversions[key]} if conversions else {}) is None:
                return f"the circuit for {key} does not compute its map"
    return "the circuits do not compute the scheme"


def _operations(circuits: Iterable[Circuit]) -> str:
    costs, scalings = zip(*((circuit.cost, circuit.scalings) for circuit in circuits), strict=True)
    return operations(sum(costs), sum(scalings))


def _without_signs(circuit: Circuit) -> Circuit:
    gates = tuple(gate._replace(left_sign=1, right_sign=1) for gate in circuit.gates)
    return Circuit(circuit.inputs, gates, tuple(wire.times(wire.sign) for wire in circuit.outputs))
