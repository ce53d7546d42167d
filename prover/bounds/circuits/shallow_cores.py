"""Short cores within a limit on the depth, with a free basis."""

import math
import time
from collections.abc import Iterator

from prover.algebra import Circuit, LinearMap, simplify, transpose
from prover.bounds.circuits.bases import Bases, is_basis
from prover.bounds.circuits.engine import Engine, engine_for
from prover.bounds.circuits.search import CircuitSearch, short_circuit
from prover.bounds.circuits.shallow_bases import first_core, stage_of, within_depth
from prover.errors import ReplayError

_STEPS_A_GATE, _GROWTH = 0.1, 1.15
"""Of the first turns, and from one round of turns to the next."""
_CONVERSION_STEPS = 2.0
_WORK_A_STEP = 1500


class ShallowCoreSearch:
    """A search without a limit proposes bases. Each is then fixed, and challenges the best within the limit.

    Circuits and conversions are those of the stage, which is the factor map's transpose if `transposed`.
    """

    def __init__(
        self,
        factor_map: LinearMap,
        transposed: bool,
        seed: int,
        limit: int,
        start: Circuit | None = None,
        start_conversion: Circuit | None = None,
    ) -> None:
        self._map, self._transposed, self._seed, self._limit = factor_map, transposed, seed, limit
        self._bases = Bases(factor_map)
        self._offset = sum(1 for row in factor_map.rows if row) - factor_map.rank if transposed else 0
        self._conversion = start and start_conversion
        core = (
            stage_of(start.replay(factor_map.ring), transposed)
            if start
            else first_core(factor_map, transposed, limit)
        )
        self._best = self._challenger = self._in_basis(core, start)
        self._basis = self._basis_of(core)
        self._unlimited = self._proposer()
        self._plan = self._turns()
        self._turn: tuple[CircuitSearch | Engine | None, float] = (None, 0.0)

    @property
    def cost(self) -> int:
        """Of the best core so far."""
        return self._best.cost

    @property
    def unlimited_cost(self) -> int:
        """The fewest gates found at any depth."""
        return min(self._best.unlimited_cost, self._unlimited.cost + self._offset)

    def run(self, steps: float, seconds: float, stop_at: int) -> float:
        """Search until either limit is spent or the cost is at most `stop_at`. Gives the steps spent."""
        end, spent = time.monotonic() + seconds, 0.0
        stop_at = max(stop_at, self._bases.floor + self._offset)
        while spent < steps and self.cost > stop_at and (left := end - time.monotonic()) > 0:
            search, length = self._turn if self._turn[1] > 0 else next(self._plan)
            asked = done = min(length, steps - spent)
            if search:
                fixed = search is self._best or search is self._challenger
                done = search.run(asked, left, stop_at if fixed else stop_at - self._offset)
            self._turn = (search, length - done if done >= asked else 0.0)
            spent += done
            self._crown_challenger()
        return spent

    def circuit(self) -> Circuit:
        """The best core so far, replayed exactly."""
        return self._best.circuit()

    def conversion(self) -> Circuit:
        """What makes the stage of `circuit()`."""
        if self._conversion is None:
            basis = stage_of(self._basis, self._transposed)
            self._conversion = short_circuit(basis, _CONVERSION_STEPS, math.inf, self._seed)
        return self._conversion

    def _turns(self) -> Iterator[tuple[CircuitSearch | Engine | None, float]]:
        """Whose turn it is, and its steps. The work between turns is booked as a turn of no search."""
        ring, length, proposed = self._map.ring, _STEPS_A_GATE * (10 + self.cost), math.inf
        while True:
            self._seed += 1
            source = self._unlimited
            yield source, length
            if source.cost >= proposed:
                source = self._proposer()
                yield source, length
            found, proposed = source.circuit(), self._unlimited.cost
            own = found and found.replay(ring)
            core, work = None, 0
            if own and self._bases.basis_of(own):
                core, work = within_depth(own, self._transposed, self._limit, self._seed)
            yield None, work / _WORK_A_STEP + _STEPS_A_GATE * (1 + source.cost)
            if found and core:
                start = transpose(simplify(found, ring)) if self._transposed else found
                self._challenger = self._in_basis(core, start if core is own else None)
                yield self._challenger, length
            yield self._best, length
            length *= _GROWTH

    def _proposer(self) -> Engine:
        """It shifts the basis from its first step, so that each seed proposes another."""
        return engine_for(self._bases.core, self._seed, None, free=True)

    def _in_basis(self, core: LinearMap, start: Circuit | None) -> CircuitSearch:
        return CircuitSearch(stage_of(core, self._transposed), self._seed, start, depth=self._limit)

    def _crown_challenger(self) -> None:
        if self._challenger.cost < self.cost and (found := self._challenger.circuit()).cost < self.cost:
            self._conversion = None
            basis = self._basis_of(stage_of(found.replay(self._map.ring), self._transposed))
            self._best, self._basis = self._challenger, basis

    def _basis_of(self, core: LinearMap) -> LinearMap:
        if self._conversion:
            basis = stage_of(self._conversion.replay(core.ring), self._transposed)
            found = basis if is_basis(core, basis, self._map) else None
        else:
            found = self._bases.basis_of(core)
        if found is None:
            raise ReplayError("a core does not compute its map in exact arithmetic; try another --seed")
        return found
