"""From a name to the scheme that it stands for."""

import re
from dataclasses import dataclass

from prover.algebra import Model, Ring, Shape
from prover.algebra.shapes import shape_text
from prover.cataloguing.composing.ranks import ranks_over
from prover.cataloguing.index import Entry, entries
from prover.cataloguing.shapes import SIDES, family
from prover.errors import InputError, LimitError

LONGEST_SIDE = 32

_NAME = re.compile(rf"{SIDES}(?::(\d{{1,9}}))?", re.IGNORECASE)


@dataclass(frozen=True)
class Composite:
    """A scheme that is not held, and can be built."""

    sides: Shape
    rank: int
    ring: Ring


def parse_name(name: str) -> tuple[Shape, int | None] | None:
    """The shape, and the rank if it is given."""
    match = _NAME.fullmatch(name)
    if match is None:
        return None
    n, m, p = map(int, match.groups()[:3])
    return (n, m, p), None if match[4] is None else int(match[4])


def held_as(shape: Shape, rank: int | None) -> list[Entry]:
    """The entries of this shape in any orientation, and of this rank if one is given."""
    return [each for each in entries() if family(each.sides) == family(shape) and rank in (None, each.rank)]


def chosen(name: str, shape: Shape, rank: int | None, model: Model) -> Entry | Composite:
    """With no rank, the lowest in the model's ring. A rank that this ring lacks is taken from another."""
    if not 1 <= min(shape) <= max(shape) <= LONGEST_SIDE:
        raise LimitError(
            f"{name}: no file has this name, and a shape's sides must be from 1 to {LONGEST_SIDE}"
        )
    rank = ranks_over(model.ring).least(shape) if rank is None else rank
    for ring in (model.ring, Ring.Q, Ring.GF2):
        if held := [each for each in held_as(shape, rank) if each.ring in (ring, Ring.Z)]:
            return min(held, key=lambda each: (each.basis != model.basis, each.ring != ring))
        if ranks_over(ring).reaches(shape, rank):
            return Composite(shape, rank, ring)
    ranks = ", ".join(f"{shape_text(shape)}:{each}" for each in ranks_over(model.ring).of_parts(shape))
    raise InputError(f"{name}: the catalogue has no such scheme, and no file has this name; it has {ranks}")
