"""What a search found."""

from dataclasses import asdict, dataclass
from typing import Any

from prover.algebra import Scheme, Shape
from prover.auditing.result import AuditInterrupted, AuditResult
from prover.cataloguing.records import Record, largest_coefficient, load_records
from prover.cataloguing.shapes import turning_cost

_SHIPPED: Any = object()
"""A result that is given no record looks its own up in the shipped table."""


@dataclass(frozen=True)
class StartResult:
    """How one start of the race did."""

    name: str
    credit: str | None
    """For a start that was built from the catalogue, the authors of its parts. Otherwise None."""
    first: int
    best: int
    steps: float
    rank: int | None = None
    """In a search for a lower rank, that of its best scheme."""

    def to_json(self) -> dict[str, Any]:
        """A member of `starts`."""
        members = {name: each for name, each in asdict(self).items() if name != "rank" or each is not None}
        return {**members, "built": self.credit is not None, "steps": round(self.steps)}


@dataclass(frozen=True, kw_only=True)
class SearchResult(AuditResult):
    """The audit of the best scheme, which has passed the Brent identities. `published` is the start's."""

    seed: int
    steps: float
    """Spent by all workers, in this run and those that it resumed."""
    seconds: float
    moves: int
    path: str | None = None
    """The scheme as reduced JSON."""
    target: int | None = None
    starts: tuple[StartResult, ...] = ()
    """The winner first."""
    record: Record | None = _SHIPPED
    target_rank: int | None = None
    """The rank that it was asked to come down to. `rank` is higher where the budget ended first."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.record is _SHIPPED:
            object.__setattr__(self, "record", load_records().find(self.subject, self.model))

    @property
    def scheme(self) -> Scheme:
        """The tensor."""
        assert isinstance(self.subject, Scheme)
        return self.subject

    @property
    def meets_target(self) -> bool:
        """Whether it has the rank, and no more additions, than were asked for."""
        return self.target_rank in (None, self.rank) and (self.target is None or self.upper <= self.target)

    @property
    def cheapest_orientation(self) -> tuple[Shape, int]:
        """The shape with the largest C that the same circuits serve, and their cost there."""
        assert self.scheme.shape
        n, m, p = self.scheme.shape
        shape = max([(n, m, p), (m, n, p), (n, p, m)], key=lambda sides: sides[0] * sides[2])
        return shape, self.upper + turning_cost((n, m, p), shape)

    def to_json(self) -> dict[str, Any]:
        """The object that `search --json` prints."""
        target = (
            {} if self.target is None else {"target": {"additions": self.target, "met": self.meets_target}}
        )
        if self.target_rank is not None:
            target["target_rank"] = {"rank": self.target_rank, "met": self.rank == self.target_rank}
        return {
            **super().to_json(),
            "scheme": self.path,
            "largest_coefficient": largest_coefficient(self.scheme),
            "search": {
                "seed": self.seed,
                "steps": round(self.steps),
                "seconds": round(self.seconds, 3),
                "moves": self.moves,
            },
            "starts": [each.to_json() for each in self.starts],
            **target,
        }


class SearchInterrupted(AuditInterrupted):
    """Ctrl-C during `search`. It stops a script as any Ctrl-C does, and carries the best result so far."""

    result: SearchResult
