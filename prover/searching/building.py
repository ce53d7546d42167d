"""Starts that are built from other schemes of the catalogue."""

import random
from itertools import islice

from prover.algebra import Model
from prover.catalogue.index import entries
from prover.catalogue.shapes import family
from prover.searching.candidate import Problem
from prover.searching.parts import Part
from prover.searching.products import products
from prover.searching.projections import projections
from prover.searching.sums import sums

_MOST_OF_A_KIND = 3


def built_starts(problem: Problem, seed: int, steps: float) -> list[Part]:
    """The cheapest schemes of exactly this shape and rank that can be built. Often there are none.

    Flips that bring a larger scheme down to the rank may take about `steps`.
    """
    rng = random.Random(seed)
    usable = [
        each
        for each in entries()
        if each.model in (Model(), Model(problem.ring)) and family(each.sides) != family(problem.shape)
    ]
    kinds = (
        sums(problem, usable, rng),
        products(problem, usable),
        islice(projections(problem, usable, rng, steps), 2 * _MOST_OF_A_KIND),
    )
    return [part for parts in kinds for part in _cheapest(list(parts))]


def _cheapest(parts: list[Part]) -> list[Part]:
    """Those of one name and cost are most likely one scheme in two orientations."""
    distinct = {(part.name, part.scheme.cost): part for part in reversed(parts)}
    return sorted(distinct.values(), key=lambda part: part.scheme.cost)[:_MOST_OF_A_KIND]
