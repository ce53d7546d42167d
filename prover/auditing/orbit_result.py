"""What the audit of an orbit found."""

from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, ClassVar

from prover.algebra import Scheme
from prover.algebra.change import Change
from prover.auditing.result import AuditResult, Row
from prover.bounds.orbit.ledger import OrbitProof
from prover.cataloguing.classes import class_name, held_in_class


@dataclass(frozen=True, kw_only=True)
class OrbitResult(AuditResult):
    """`subject`, `factors` and `upper` are those of the cheapest scheme found. `lower` is the orbit's."""

    audited: Scheme = field(repr=False)
    """The scheme that was given."""
    change: Change = field(repr=False)
    """P, Q and R, which take it to `subject`."""
    proof: OrbitProof = field(repr=False, hash=False)
    _whole: ClassVar[str] = "Whole orbit"

    @classmethod
    def around(
        cls, cheapest: AuditResult, audited: Scheme, change: Change, proof: OrbitProof
    ) -> "OrbitResult":
        """From the audit of its cheapest scheme."""
        return cls(**_own_fields(cheapest), audited=audited, change=change, proof=proof)

    @property
    def cheapest(self) -> AuditResult:
        """The audit of `subject` as it is written."""
        return replace(AuditResult(**_own_fields(self)), claim=None, certificate=None)

    @property
    def lower(self) -> int:
        """No scheme of the orbit has three separate stages of fewer additions."""
        return self.proof.lower

    @cached_property
    def class_name(self) -> str | None:
        """The canonical name of its class mod 2."""
        return class_name(self.audited)

    @property
    def catalogue(self) -> list[str]:
        """What the catalogue holds of that class."""
        assert self.shape and self.rank
        return held_in_class(self.class_name, self.shape, self.rank)

    def explain(self) -> dict[str, list[str]]:
        """The proofs about the maps of `subject`, and under "orbit" that of `lower`."""
        from prover.explaining.orbits import explain_orbit

        return {**super().explain(), "orbit": explain_orbit(self.audited, self.proof)}

    def to_json(self) -> Row:
        """The object that `audit --orbit --json` prints."""
        change = {name: each.dense() for name, each in zip("PQR", self.change, strict=True)}
        return {**super().to_json(), "orbit": change, "class": self.class_name, "catalogue": self.catalogue}


def _own_fields(result: AuditResult) -> dict[str, Any]:
    return {each.name: getattr(result, each.name) for each in fields(AuditResult)}
