"""What a census found."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from prover.algebra import Basis, Ring, Shape
from prover.algebra.shapes import shape_text
from prover.auditing.certificate import decode
from prover.auditing.result import AuditResult
from prover.cataloguing.records import Record
from prover.notebook import html_table


@dataclass(frozen=True)
class CensusClass:
    """One class up to the cap. A checker has confirmed its bounds."""

    name: str
    lower: int
    upper: int
    ring: Ring
    """Z if it was lifted, and otherwise GF(2)."""
    data: bytes = field(repr=False)
    """Its certificate, gzipped."""
    certificate: str | None = None
    """The path of that under `out`."""
    path: str | None = None
    """The path of its scheme under `out`."""

    def result(self) -> AuditResult:
        """Its audit, which `verify`, `write`, `audit` and `search` take."""
        return decode(self.data, self.name)

    def to_json(self) -> dict[str, Any]:
        """An entry of `members`."""
        bounds = {"lower": self.lower, "upper": self.upper, "ring": self.ring.value}
        return {"class": self.name, **bounds, "certificate": self.certificate, "scheme": self.path}


@dataclass(frozen=True)
class CensusResult:
    """A census never claims to be complete: it speaks of the classes that it has met."""

    shape: Shape
    rank: int
    basis: Basis
    cap: int | None
    members: tuple[CensusClass, ...] = field(repr=False)
    """The cheapest first."""
    unchecked: int
    """The classes that may lie within the cap, and whose certificate did not fit into the budget."""
    total: int
    """All classes that were met."""
    record: Record | None
    seed: int
    steps: float
    seconds: float
    moves: int
    interrupted: bool = False

    @property
    def best(self) -> int | None:
        """The fewest additions of a member."""
        return min((each.upper for each in self.members), default=None)

    @property
    def classes(self) -> dict[str, int]:
        """How many have each certified minimum, how many are "open" if any is, and how many need "more"."""
        minima = Counter(each.upper for each in self.members if each.lower == each.upper)
        undecided = len(self.members) - minima.total() + self.unchecked
        counts = {str(minimum): count for minimum, count in sorted(minima.items())}
        return (
            counts
            | ({"open": undecided} if undecided else {})
            | {"more": self.total - minima.total() - undecided}
        )

    @property
    def contenders(self) -> tuple[CensusClass, ...]:
        """The members that tie or beat the public record."""
        return tuple(each for each in self.members if self.record and each.upper <= self.record.additions)

    def to_json(self) -> dict[str, Any]:
        """The object that `census --json` prints."""
        spent = {"steps": round(self.steps), "seconds": round(self.seconds, 3), "moves": self.moves}
        return {
            "shape": list(self.shape),
            "rank": self.rank,
            "basis": self.basis.value,
            "best": self.best,
            "cap": self.cap,
            "total": self.total,
            "classes": self.classes,
            "record": self.record.to_json(self.best) if self.record and self.best is not None else None,
            "search": {"seed": self.seed, **spent},
            "members": [each.to_json() for each in self.members],
            **({"interrupted": True} if self.interrupted else {}),
        }

    def _repr_html_(self) -> str:
        """A notebook's table."""
        basis = ", with a free basis" * (self.basis is Basis.FREE)
        caption = f"Classes of {shape_text(self.shape)} at rank {self.rank} mod 2{basis}: {self.total:,} met"
        return html_table(caption, ("Minimum", "Classes"), self.classes.items())


class CensusInterrupted(KeyboardInterrupt):
    """Ctrl-C during `census`. It stops a script as any Ctrl-C does, and carries the count so far."""

    def __init__(self, result: CensusResult) -> None:
        super().__init__(result)
        self.result = result
