"""The catalogue beside the public records."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from prover.algebra import Model, Scheme, Shape
from prover.algebra.shapes import shape_text
from prover.cataloguing.choosing import Composite, chosen, held_as, parse_name
from prover.cataloguing.index import Entry, entries
from prover.cataloguing.names import PAPER, PAPER_CREDIT, best_plan, paper_item
from prover.cataloguing.public_ranks import PublicRank, lower_ranks
from prover.cataloguing.records import Record, Records
from prover.cataloguing.shapes import turning_cost
from prover.errors import InputError

_BUILT = "built"
"""In the place of a file's name, for an entry that is not held."""


@dataclass(frozen=True)
class Row:
    """A scheme in one orientation."""

    name: str
    entry: Entry
    record: Record | None
    lower_ranks: tuple[PublicRank, ...] = ()

    @property
    def built(self) -> str | None:
        """For a scheme that is not held, the sums and products that give it."""
        return self.entry.start if self.entry.name == _BUILT else None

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
            "built": self.built,
            "lower_ranks": [each.to_json() for each in self.lower_ranks],
        }


def rows(names: Sequence[str], records: Records) -> list[Row]:
    """The schemes of these names, or all that are held. A shape stands for its lowest and held ranks."""
    found = [each for name in names for each in _named(name)] if names else [_paper(), *entries()]
    return [
        Row(
            PAPER if each.name == PAPER else f"{each.shape}:{each.rank}",
            each,
            records.at(*each.key),
            tuple(lower_ranks(each.sides, each.rank, each.ring, records)),
        )
        for each in found
    ]


def _named(name: str) -> list[Entry]:
    if name.lower() == PAPER:
        return [_paper()]
    parsed = parse_name(name)
    if parsed is None:
        raise InputError(f"{name!r} is no name of the catalogue, such as {PAPER}, 4x4x5 or 4x4x4:49")
    meant, held = chosen(name, *parsed, Model()), [_turned(each, parsed[0]) for each in held_as(*parsed)]
    return (
        sorted([*held, _built(meant)], key=lambda each: each.rank) if isinstance(meant, Composite) else held
    )


def _built(composite: Composite) -> Entry:
    """Its bound is the floor, with which every audit begins."""
    plan = best_plan(composite)
    stages, offset = plan.scheme.stages().values(), plan.rank - plan.sides[0] * plan.sides[2]
    return Entry(
        shape=shape_text(plan.sides),
        rank=plan.rank,
        additions=sum(each.cost for each in stages),
        lower=sum(each.floor for each in plan.scheme.maps()) + offset,
        published=0,
        seed=0,
        steps=0,
        start=plan.name,
        credit="; ".join(plan.credits),
        name=_BUILT,
        commit="",
        ring=composite.ring,
        scalings=sum(each.scalings for each in stages),
    )


def _turned(entry: Entry, sides: Shape) -> Entry:
    more = turning_cost(entry.sides, sides)
    return replace(entry, shape=shape_text(sides), additions=entry.additions + more, lower=entry.lower + more)


def _paper() -> Entry:
    """Its certificate proves that its program is the shortest."""
    document = paper_item(PAPER).read()
    scheme, cost = document.subject, document.published
    assert isinstance(scheme, Scheme) and scheme.shape and cost
    return Entry(shape_text(scheme.shape), scheme.rank, cost, cost, cost, 0, 0, "", PAPER_CREDIT, PAPER, "")
