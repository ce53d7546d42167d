"""The schemes that plans begin with."""

from dataclasses import replace
from functools import cache
from itertools import product

from prover.algebra import Circuit, Ring, Shape, Wire, simplify
from prover.algebra.cyclic import Cyclic
from prover.cataloguing.composing import sums
from prover.cataloguing.composing.plans import Given, size_text
from prover.cataloguing.files import stages_of
from prover.cataloguing.index import Entry


def classical(sides: Shape, ring: Ring) -> Cyclic:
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
    return Cyclic(sides, ring, tuple(circuits))


@cache
def held(entry: Entry, ring: Ring, sides: Shape) -> list[Given]:
    """A scheme of the catalogue, read in this ring, in each orientation that has these sides."""
    return [Given(each, entry.credit) for each in _orientations(entry, ring) if each.sides == sides]


@cache
def blocks(entry: Entry, ring: Ring, sides: Shape, axis: int) -> list[Given]:
    """What those orientations fall into along one side. A block that was made for copies is best in them."""
    turns, found = axis + 1, []
    for whole in held(entry, ring, sides):
        if len(split := sums.split(whole.scheme.rotated(turns))) > 1:
            distinct = (each.rotated(-turns) for each in dict.fromkeys(split))
            found += [Given(each, entry.credit, f"{size_text(each)} of {whole.name}") for each in distinct]
    return found


@cache
def _orientations(entry: Entry, ring: Ring) -> list[Cyclic]:
    scheme = Cyclic.of(entry.sides, ring, stages_of(entry))
    if ring is not entry.ring:
        scheme = replace(scheme, circuits=tuple(simplify(each, ring) for each in scheme.circuits))
    return scheme.orientations()
