"""The catalogue beside the public records."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from prover.algebra import Scheme, Shape
from prover.algebra.shapes import shape_text
from prover.catalogue.index import Entry, certificates_folder, entries
from prover.catalogue.names import PAPER, PAPER_CREDIT, held_as, parse_name
from prover.catalogue.records import Record, Records
from prover.catalogue.shapes import turning_cost
from prover.errors import InputError
from prover.formats import list_items


@dataclass(frozen=True)
class Row:
    """A scheme in one orientation."""

    name: str
    entry: Entry
    record: Record | None

    def to_json(self) -> dict[str, Any]:
        """The object that `catalogue --json` prints."""
        entry = self.entry
        return {
            "name": self.name,
            "shape": list(entry.sides),
            "rank": entry.rank,
            "ring": entry.ring.value,
            "basis": entry.basis.value,
            "additions": entry.additions,
            "scalings": entry.scalings,
            "lower": entry.lower,
            "credit": entry.credit,
            "record": self.record.to_json(entry.additions) if self.record else None,
        }


def rows(names: Sequence[str], records: Records) -> list[Row]:
    """The schemes of these names, a shape alone standing for all its ranks. With no names, all."""
    found = [each for name in names for each in _named(name)] if names else [_paper(), *entries()]
    return [
        Row(PAPER if each.name == PAPER else f"{each.shape}:{each.rank}", each, records.at(*each.key))
        for each in found
    ]


def _named(name: str) -> list[Entry]:
    if name.lower() == PAPER:
        return [_paper()]
    parsed = parse_name(name)
    if parsed is None:
        raise InputError(f"{name!r} is no name of the catalogue, such as {PAPER}, 4x4x5 or 4x4x4:49")
    return [_turned(each, parsed[0]) for each in held_as(name, *parsed)]


def _turned(entry: Entry, sides: Shape) -> Entry:
    more = turning_cost(entry.sides, sides)
    return replace(entry, shape=shape_text(sides), additions=entry.additions + more, lower=entry.lower + more)


def _paper() -> Entry:
    """Its certificate proves that its program is the shortest."""
    document = next(list_items(certificates_folder() / f"{PAPER}.json")).read()
    scheme, cost = document.subject, document.published
    assert isinstance(scheme, Scheme) and scheme.shape and cost
    return Entry(shape_text(scheme.shape), scheme.rank, cost, cost, cost, 0, 0, "", PAPER_CREDIT, PAPER, "")
