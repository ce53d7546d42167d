"""What reading a file gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from prover.algebra import Basis, Circuit, Subject
from prover.formats.draft.interface import Interface


class Proof(NamedTuple):
    """A lower bound on one factor map, and its evidence as in docs/reference/evidence.md."""

    lower: int
    evidence: Any


@dataclass(frozen=True)
class Proofs:
    """Bounds that come with a scheme of the catalogue. An audit has the checker confirm them like its own."""

    subject: Subject
    basis: Basis
    factors: Mapping[str, Proof]


@dataclass(frozen=True)
class Document:
    """A scheme or a lone map, with what its file said about it."""

    name: str
    """The file as the user named it, with the key where the file holds many schemes."""
    format: str
    subject: Subject
    """A scheme with a shape has passed its Brent identities."""
    circuits: Mapping[str, Circuit] = field(default_factory=dict)
    """The file's own program, if it is one: a replayed circuit for each of `stage_maps(subject)`."""
    convention: str | None = None
    """How the file indexes C, where that applies."""
    notes: tuple[str, ...] = ()
    """Things to tell the user, such as metadata that disagrees with the content."""
    conversions: Mapping[str, Circuit] = field(default_factory=dict)
    """For a program in an alternative basis, the conversion of each stage. `circuits` are then the cores."""
    ring_reason: str | None = None
    """Why the subject is over its ring, as a clause such as "the file has fractions"."""
    interface: Interface | None = field(default=None, repr=False)
    """Of a Verilog module: its name, and the ports of the subject's entries."""
    proofs: Proofs | None = field(default=None, repr=False, compare=False, kw_only=True)

    def proofs_for(self, basis: Basis) -> Mapping[str, Proof]:
        """By factor, those that are about this subject in this model."""
        held = self.proofs
        return held.factors if held and held.basis is basis and held.subject == self.subject else {}

    @property
    def published(self) -> int | None:
        """The cost of the file's own program."""
        return sum(circuit.cost for circuit in self.circuits.values()) if self.circuits else None
