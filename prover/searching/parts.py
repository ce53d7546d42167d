"""What starts are built from."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import product

from prover.algebra import Circuit, Ring, Shape, Wire, simplify
from prover.algebra.shapes import shape_text
from prover.catalogue.index import Entry
from prover.catalogue.names import item_of
from prover.searching.candidate import Candidate


@dataclass(frozen=True)
class Part:
    """A scheme, and where it is from."""

    scheme: Candidate
    name: str
    credits: tuple[str, ...] = ()


def classical(sides: Shape, ring: Ring) -> Candidate:
    """One product for each term."""
    n, m, p = sides
    terms = list(product(range(n), range(m), range(p)))
    entries_read = (
        [i * m + j for i, j, _ in terms],
        [j * p + k for _, j, k in terms],
        [k * n + i for i, _, k in terms],
    )
    circuits = (
        Circuit(size, (), tuple(Wire(1, entry) for entry in read))
        for size, read in zip((n * m, m * p, p * n), entries_read, strict=True)
    )
    return Candidate(sides, ring, tuple(circuits))


@cache
def held_part(entry: Entry, ring: Ring) -> Part:
    """A scheme of the catalogue, read in this ring."""
    name = f"{entry.shape}:{entry.rank}"
    document = item_of(entry, name).read()
    scheme = Candidate.of(entry.sides, ring, document.circuits)
    tidy = replace(scheme, circuits=tuple(simplify(each, ring) for each in scheme.circuits))
    return Part(tidy, name, tuple(entry.credit.split("; ")))


def classical_part(sides: Shape, ring: Ring) -> Part:
    """It needs no credit."""
    return Part(classical(sides, ring), f"{shape_text(sides)}:{math.prod(sides)}")


def credits_of(parts: Sequence[Part]) -> tuple[str, ...]:
    """Each author once."""
    return tuple(dict.fromkeys(credit for part in parts for credit in part.credits))
