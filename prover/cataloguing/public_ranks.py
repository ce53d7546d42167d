"""The lowest ranks that are published, to say where ours is not one."""

import csv
from collections import defaultdict
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import Any

from prover.algebra import Model, Ring, Shape
from prover.cataloguing.record_tables import Listing, cited
from prover.cataloguing.records import Records
from prover.cataloguing.shapes import family

_USABLE = {
    Ring.Z: ("ternary", "integer", "rational"),
    Ring.Q: ("ternary", "integer", "rational"),
    Ring.GF2: ("ternary", "integer", "binary"),
}
"""The coefficients that are worth telling of, the narrowest first."""
_OF_RING = {Ring.Z: "integer", Ring.Q: "rational", Ring.GF2: "binary"}


@dataclass(frozen=True)
class PublicRank:
    """A rank that someone has published."""

    rank: int
    coefficients: str
    """ternary, integer, rational or binary."""
    source: str
    date: str | None
    commit: str | None

    @property
    def citation(self) -> str:
        """With the source's own date."""
        return cited(self.source, self.date, self.commit)

    def to_json(self) -> dict[str, Any]:
        """A member of `lower_ranks`."""
        return asdict(self)

    def __str__(self) -> str:
        return f"rank {self.rank} is public with {self.coefficients} coefficients ({self.citation})"


def lower_ranks(shape: Shape, rank: int, ring: Ring, records: Records) -> list[PublicRank]:
    """Below `rank`, the lowest with the narrowest coefficients, and each that wider ones take lower still."""
    public = [*_table().get(family(shape), ()), *map(_of_record, records.of_shape(shape))]
    found = []
    for coefficients in _USABLE[ring]:
        lower = [each for each in public if each.coefficients == coefficients and each.rank < rank]
        if lower:
            found.append(min(lower, key=lambda each: each.rank))
            rank = found[-1].rank
    return found if ring is Ring.Z else found[-1:]


def _of_record(listing: Listing) -> PublicRank:
    coefficients = "ternary" if listing.model == Model() else _OF_RING[listing.model.ring]
    return PublicRank(listing.rank, coefficients, listing.source, listing.date, listing.commit)


@cache
def _table() -> dict[Shape, list[PublicRank]]:
    lines = (Path(__file__).parent / "ranks.tsv").read_text(encoding="utf-8").splitlines()
    head = dict(line[2:].split(": ", 1) for line in lines if line.startswith("# ") and ": " in line)
    table = defaultdict(list)
    for row in csv.DictReader((line for line in lines if not line.startswith("#")), delimiter="\t"):
        n, m, p = map(int, row.pop("shape").split("x"))
        for coefficients, rank in row.items():
            table[n, m, p].append(
                PublicRank(int(rank), coefficients, head["source"], head["date"], head["commit"])
            )
    return table
