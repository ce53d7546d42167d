"""Bases in which a core can keep a limit on the depth.

The least depth over all bases is a sparsest-basis problem, which is NP-hard. So there is a search from above,
by additions of columns, and a count from below.
"""

import math
import random
from collections import Counter
from functools import lru_cache

from prover.algebra import Basis, Coefficient, LinearMap, Model, Ring, exact, quotient
from prover.algebra.depth import depth_for, least_depth, leaves
from prover.bounds.circuits.bases import Bases
from prover.bounds.circuits.search import CircuitSearch

_TRIES, _TRIES_A_COLUMN = 3000, 150
_MOST_WORK = 1_500_000
"""In entries of columns: about a second."""
_TEMPERATURE = 4
_STEPS, _SEEDS = 20.0, 3
"""Of the searches without a limit, whose cores are sparse."""


def stage_of(core: LinearMap, transposed: bool) -> LinearMap:
    """The map that is run."""
    return core.transposed() if transposed else core


def depth_floor(factor_map: LinearMap, transposed: bool) -> int:
    """No core of this map is shallower, in any basis."""
    bound = int(Model(factor_map.ring, Basis.FREE).floor(factor_map) > 0)
    if transposed and factor_map.rank:
        # Every row that is not zero is a leaf of one of the outputs.
        bound = max(bound, depth_for(-(-sum(1 for row in factor_map.rows if row) // factor_map.rank)))
    return bound


@lru_cache(maxsize=8)
def first_core(factor_map: LinearMap, transposed: bool, limit: int) -> LinearMap:
    """A core that can keep `limit`, or else the shallowest that was found. It depends on no seed."""

    def depth(core: LinearMap) -> int:
        return least_depth(stage_of(core, transposed))

    best, goal = Bases(factor_map).core, max(limit, depth_floor(factor_map, transposed))
    for seed in range(_SEEDS + 1):
        if depth(best) <= goal:
            break
        core = best
        if seed:
            search = CircuitSearch(factor_map, seed, basis=Basis.FREE)
            search.run(_STEPS, math.inf, 0)
            core = search.circuit().replay(factor_map.ring)
        best = min(best, core, key=depth)
        while depth(best) > goal and (found := within_depth(core, transposed, depth(best) - 1, seed)[0]):
            best = core = found
    return best


def within_depth(core: LinearMap, transposed: bool, limit: int, seed: int) -> tuple[LinearMap | None, int]:
    """A core of the same map that can keep `limit`, if an annealing finds one, and the work that it took."""
    if least_depth(stage_of(core, transposed)) <= limit:
        return core, 0
    columns, rng, work = _Columns(core, transposed, 2**limit), random.Random(seed), 0
    used = [index for index, column in enumerate(columns.entries) if column]
    for _ in range(_TRIES + _TRIES_A_COLUMN * len(used) if len(used) > 1 else 0):
        if not columns.excess or work > _MOST_WORK:
            break
        target, source = rng.sample(used, 2)
        work += 10 + len(columns.entries[source])
        if factor := columns.cancelling_factor(target, source, rng):
            before = columns.score
            columns.add(target, source, factor)
            if columns.score - before > rng.expovariate(1 / _TEMPERATURE):
                columns.add(target, source, -factor)
    return None if columns.excess else columns.core(), work


class _Columns:
    """A core, with the leaves of each output of its stage: a row's, or if `transposed` a column's."""

    def __init__(self, core: LinearMap, transposed: bool, most: int) -> None:
        self._ring, self._rows, self._transposed, self._most = core.ring, len(core.rows), transposed, most
        self.entries: list[dict[int, Coefficient]] = [{} for _ in range(core.inputs)]
        self._leaves: Counter[int] = Counter()
        self._total = self.excess = 0
        for row, form in enumerate(core.rows):
            for column, value in form:
                self._set(row, column, value)

    @property
    def score(self) -> int:
        """Ten times the leaves past the limit; the others count a little, to lead towards sparse cores."""
        return 10 * self.excess + self._total

    def cancelling_factor(self, target: int, source: int, rng: random.Random) -> Coefficient:
        """A multiple of one column that clears an entry of the other, or 0."""
        into, added = self.entries[target], self.entries[source]
        shared = [row for row in added if row in into]
        if not shared:
            return 0
        row = rng.choice(shared)
        ratio = quotient(-into[row], added[row])
        return ratio if self._ring is Ring.Q else round(ratio)

    def add(self, target: int, source: int, factor: Coefficient) -> None:
        """Add a multiple of one column to another."""
        into = self.entries[target]
        for row, value in self.entries[source].items():
            self._set(row, target, self._ring.reduce(exact(into.get(row, 0) + factor * value)))

    def core(self) -> LinearMap:
        """As it stands."""
        forms = tuple(tuple(sorted(column.items())) for column in self.entries)
        return LinearMap(self._rows, forms, self._ring).transposed()

    def _set(self, row: int, column: int, value: Coefficient) -> None:
        entries, output = self.entries[column], column if self._transposed else row
        change = leaves(value, self._ring) - leaves(entries.pop(row, 0), self._ring)
        if value:
            entries[row] = value
        before = self._leaves[output]
        self._leaves[output] += change
        self._total += change
        self.excess += max(before + change, self._most) - max(before, self._most)
