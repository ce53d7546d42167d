"""What `prover.catalogue` gives: the rows of the command, which a notebook shows as a table."""

from dataclasses import dataclass, field
from typing import Any, Self

from prover.algebra import Basis, Model, Ring, Shape
from prover.cataloguing.listing import Row
from prover.cataloguing.public_ranks import PublicRank
from prover.cataloguing.records import Record
from prover.notebook import Cell, html_table

_HEADINGS = (
    "Name",
    "Rank",
    "Model",
    "Additions",
    "Scalings",
    "Bound",
    "Record",
    "Standing",
    "Lower rank",
    "Authors",
)


@dataclass(frozen=True)
class CatalogueEntry:
    """A scheme in one orientation. Its `name` works wherever a file does."""

    name: str
    shape: Shape
    rank: int
    ring: Ring
    basis: Basis
    additions: int
    scalings: int
    lower: int
    credit: str
    record: Record | None
    lower_ranks: tuple[PublicRank, ...]
    built: str | None
    _row: Row = field(repr=False)

    @classmethod
    def of(cls, row: Row) -> Self:
        """From a row of the command."""
        held = row.entry
        figures = held.rank, held.ring, held.basis, held.additions, held.scalings, held.lower
        return cls(
            row.name, held.sides, *figures, held.credit, row.record, tuple(row.lower_ranks), row.built, row
        )

    def to_json(self) -> dict[str, Any]:
        """The object that `catalogue --json` prints."""
        return self._row.to_json()


class Catalogue(tuple[CatalogueEntry, ...]):
    """The entries, in the command's order."""

    def _repr_html_(self) -> str:
        cited = dict.fromkeys(each.record.listing.citation for each in self if each.record)
        cited |= dict.fromkeys(rank.citation for each in self for rank in each.lower_ranks)
        numbers = {citation: number for number, citation in enumerate(cited, 1)}

        def cells(each: CatalogueEntry) -> tuple[Cell, ...]:
            record, model = each.record, str(Model(each.ring, each.basis))
            standing = record and f"{record.standing(each.additions)} [{numbers[record.listing.citation]}]"
            figures = each.additions, each.scalings, each.lower, record.additions if record else None
            lower = (
                f"{rank.rank} {rank.coefficients} [{numbers[rank.citation]}]" for rank in each.lower_ranks
            )
            return each.name, each.rank, model, *figures, standing or "", ", ".join(lower), each.credit

        notes = [f"[{number}] {citation}" for citation, number in numbers.items()]
        return html_table("Our best schemes beside the public records", _HEADINGS, map(cells, self), notes)
