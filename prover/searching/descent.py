"""Flips that bring a scheme down towards a lower rank."""

import math
from collections.abc import Sequence

from prover.algebra import LinearMap, Shape
from prover.bounds.budget.limits import Budget
from prover.bounds.circuits.search import short_circuit
from prover.kernel import native
from prover.searching.candidate import Candidate
from prover.searching.crossing import Crossing


def descend(
    maps: Sequence[LinearMap], rank: int, crossing: Crossing, budget: Budget, seed: int
) -> tuple[list[LinearMap], float]:
    """The last scheme of the lowest rank that the walk reaches, down to `rank`, and the steps spent."""
    walk = native().Descent(list(map(crossing.matrix, maps)), rank, crossing.coefficients(), seed)
    steps = walk.run(budget.steps, budget.seconds)
    return list(map(crossing.map, walk.lowest())), steps


def with_circuits(maps: Sequence[LinearMap], sides: Shape, seed: int) -> Candidate:
    """The scheme of these factor maps, with a quick circuit for each."""
    steps = len(maps[0].rows) / 20
    return Candidate(sides, maps[0].ring, tuple(short_circuit(each, steps, math.inf, seed) for each in maps))
