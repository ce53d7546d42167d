"""The public records, to say how a result stands. The search itself never reads them."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal

from prover.algebra import Model, Scheme, Shape, Subject
from prover.algebra.shapes import shape_text
from prover.cataloguing.record_tables import Listing, read_listings
from prover.cataloguing.shapes import family, turning_cost

Standing = Literal["beaten", "tied", "above"]

_HERE = Path(__file__).parent


@dataclass(frozen=True)
class Record:
    """The fewest additions published for a shape, rank and model, in the orientation that was asked for."""

    additions: int
    listing: Listing
    """The table's own row, which may be of another orientation."""

    @property
    def source(self) -> str:
        """Who published it, or the user's file."""
        return self.listing.source

    @property
    def date(self) -> str | None:
        """The source's own date, where it is known."""
        return self.listing.date

    @property
    def commit(self) -> str | None:
        """The source's commit, where it is known."""
        return self.listing.commit

    @property
    def citation(self) -> str:
        """Where it is from, and for another orientation what stands there."""
        listing = self.listing
        turned = f"; listed as {listing.additions} for {shape_text(listing.shape)}"
        return listing.citation + turned * (listing.additions != self.additions)

    def standing(self, additions: int) -> Standing:
        """How a scheme of this cost compares."""
        return "beaten" if additions < self.additions else "tied" if additions == self.additions else "above"

    def to_json(self, additions: int) -> dict[str, Any]:
        """The member `record` of a result of this cost."""
        return {
            "additions": self.additions,
            "standing": self.standing(additions),
            "source": self.source,
            "date": self.date,
            "commit": self.commit,
            "scalings": self.listing.scalings,
            "listed": {"shape": list(self.listing.shape), "additions": self.listing.additions},
        }


class Records:
    """A table of records. It pickles."""

    def __init__(self, listings: Iterable[Listing]) -> None:
        self._listings: dict[tuple[Shape, int, Model], list[Listing]] = {}
        for each in listings:
            self._listings.setdefault((family(each.shape), each.rank, each.model), []).append(each)

    def __iter__(self) -> Iterator[Listing]:
        return (each for same in self._listings.values() for each in same)

    def find(self, subject: Subject, model: Model) -> Record | None:
        """The record that `subject` contests. Over Z with a fixed basis, only a ternary scheme has one."""
        if not isinstance(subject, Scheme) or subject.shape is None:
            return None
        if model == Model() and largest_coefficient(subject) > 1:
            return None
        return self.at(subject.shape, subject.rank, model)

    def of_shape(self, shape: Shape) -> list[Listing]:
        """In any orientation, at any rank and in any model."""
        sides = family(shape)
        return [each for key, same in self._listings.items() if key[0] == sides for each in same]

    def at(self, shape: Shape, rank: int, model: Model) -> Record | None:
        """A listed scheme serves every orientation, at a known cost, so the best of them all counts."""
        turned = (
            Record(each.additions + turning_cost(each.shape, shape), each)
            for each in self._listings.get((family(shape), rank, model), ())
        )
        return min(turned, key=lambda each: (each.additions, each.listing.shape != shape), default=None)


def load_records(path: str | os.PathLike[str] | None = None) -> Records:
    """The shipped records, or those with each model that the file at `path` lists taken from there."""
    if path is None:
        return _shipped()
    newer = read_listings(os.fspath(path), source=os.fspath(path))
    models = {each.model for each in newer}
    return Records([*newer, *(each for each in _shipped() if each.model not in models)])


def largest_coefficient(scheme: Scheme) -> int:
    """In absolute value. Of a fraction, the larger of its numerator and denominator."""
    values = {value for each in (scheme.u, scheme.v, scheme.w) for row in each.rows for _, value in row}
    return max((max(abs(value.numerator), value.denominator) for value in values), default=0)


@cache
def _shipped() -> Records:
    tables = ("records.tsv", "other_records.tsv")
    return Records(each for name in tables for each in read_listings(str(_HERE / name)))
