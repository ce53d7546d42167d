"""The public records, to say how a result stands. The search itself never reads them."""

import csv
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any, Literal

from prover.algebra import Shape

SOURCE = "A. Perminov, docs/additions.md in github.com/dronperminov/FastMatrixMultiplication"
DATE = "2026-12"

Standing = Literal["beaten", "tied", "above"]


@dataclass(frozen=True)
class Record:
    """The fewest additions published for a shape and rank: over Z, ternary, with no change of basis."""

    additions: int
    source: str = SOURCE
    date: str = DATE

    def standing(self, additions: int) -> Standing:
        """How a ternary scheme of this cost compares."""
        return "beaten" if additions < self.additions else "tied" if additions == self.additions else "above"

    def to_json(self, additions: int) -> dict[str, Any]:
        """The member `record` of `search --json`."""
        return {
            "additions": self.additions,
            "standing": self.standing(additions),
            "source": self.source,
            "date": self.date,
        }


@cache
def public_records() -> dict[tuple[Shape, int], Record]:
    """By shape and rank."""
    lines = files(__package__).joinpath("records.tsv").read_text(encoding="utf-8").splitlines()
    rows = csv.reader((line for line in lines if not line.startswith("#")), delimiter="\t")
    return {((n, m, p), rank): Record(cost) for n, m, p, rank, cost in (map(int, row) for row in rows)}
