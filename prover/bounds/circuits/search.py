"""Short circuits for a fixed map: the kernel searches, and this module replays what it finds."""

import math

from prover.algebra import Basis, Circuit, LinearMap, identity_circuit, naive_circuit
from prover.algebra.depth import is_within, shallowest_circuit, simplify_within
from prover.bounds.budget.plan import affords_shifts
from prover.bounds.circuits.bases import Bases, is_basis
from prover.bounds.circuits.engine import engine_for
from prover.bounds.circuits.free import FreeEngine
from prover.bounds.circuits.rational import RationalEngine
from prover.bounds.circuits.signed import SignedEngine
from prover.errors import LimitError, ReplayError

_CONVERSION_STEPS = 2.0
"""For a first conversion. `polish` looks for a better one."""
_OPENING_STEPS_A_GATE, _FEW_GATES = 0.004, 1000
"""Whatever the budget: a long naive circuit is quicker to shorten greedily than to replay and check."""
_STEPS_A_GATE = 1.0
"""An engine whose finds may fail has one replayed after this much search: a twentieth of the time or less."""


class CircuitSearch:
    """A resumable search that never gives more gates than `start`, a circuit of the same map.

    With a free basis its circuits are cores, and so is `start` if it comes with `start_conversion`.
    `depth` limits the depth, with a fixed basis. A `start` that is deeper is then only material.
    `horizon` is about how many steps there will be.
    """

    def __init__(
        self,
        linear_map: LinearMap,
        seed: int = 0,
        start: Circuit | None = None,
        basis: Basis = Basis.FIXED,
        start_conversion: Circuit | None = None,
        depth: int | None = None,
        horizon: float = math.inf,
    ) -> None:
        self._map, self._seed, self._depth, self._horizon = linear_map, seed, depth, horizon
        self._bases = Bases(linear_map) if basis is Basis.FREE else None
        self._searched = self._bases.core if self._bases else linear_map
        start = start and simplify_within(start, linear_map.ring, depth)
        self._replayed = start if start and is_within(start, depth) else None
        self._basis: LinearMap | None = None
        self._conversion: Circuit | None = None
        if start and self._bases:
            self._conversion = start_conversion or identity_circuit(linear_map.inputs)
            if not is_basis(
                start.replay(linear_map.ring), self._conversion.replay(linear_map.ring), linear_map
            ):
                raise _wrong_circuit()
            start = self._bases.narrowed(start)
        elif start and not start.computes(linear_map):
            raise _wrong_circuit()
        self._engine = self._new_engine(start)
        self._doubted = self._read_signed = False
        self._unread_steps = 0.0
        gates = 0 if start else self.unlimited_cost
        self._opening_steps = _OPENING_STEPS_A_GATE * max(0, gates - _FEW_GATES)

    def run(self, steps: float, seconds: float, stop_at: int) -> float:
        """Search until either limit is spent or the cost is at most `stop_at`. Gives the steps spent."""
        stop_at = max(stop_at, self._bases.floor if self._bases else self._map.floor)
        spent = self._engine.run(steps, seconds, stop_at)
        self._unread_steps += spent
        self._opening_steps -= spent
        self._doubted = False
        cost = self._engine.cost
        if self._engine.may_fail and (cost <= stop_at or self._unread_steps >= _STEPS_A_GATE * cost):
            self.circuit()
            # The same find may well come again at once, and that must not be free.
            if self.cost > cost and math.isfinite(steps):
                return max(spent, steps)
        return spent

    @property
    def cost(self) -> int:
        """The cost of the best circuit so far. Over Q it may rise again, if a find does not lift."""
        if self._replayed is None:
            return self._engine.cost
        return self._replayed.cost if self._doubted else min(self._engine.cost, self._replayed.cost)

    @property
    def unlimited_cost(self) -> int:
        """The fewest gates found at any depth, which no lower bound can pass. Maybe not replayed."""
        if self._depth is None or isinstance(self._engine, FreeEngine):
            return self.cost
        return min(self.cost, int(self._engine.kernel.unlimited_cost))

    @property
    def moves(self) -> int:
        """How many moves have been tried."""
        return self._engine.moves

    def circuit(self) -> Circuit:
        """The best circuit so far, replayed exactly."""
        if self._opening_steps > 0:
            self._engine.run(self._opening_steps, math.inf, 0)
            self._opening_steps = 0.0
        if (
            self._replayed is None
            or self.cost < self._replayed.cost
            or self._may_save_scalings(self._replayed)
            or self._is_shallower(self._replayed)
        ):
            self._read_engine()
        assert self._replayed
        return self._replayed

    def conversion(self) -> Circuit | None:
        """From the map's inputs to those of `circuit()`. None with a fixed basis."""
        self.circuit()
        if self._conversion is None and self._basis:
            self._conversion = short_circuit(self._basis, _CONVERSION_STEPS, math.inf, self._seed)
        return self._conversion

    def _new_engine(self, start: Circuit | None) -> FreeEngine | RationalEngine | SignedEngine:
        if self._bases is None:
            return engine_for(self._map, self._seed, start, depth=self._depth)
        cores = self._bases.rivals
        if start:
            given = start.replay(self._map.ring)
            cores = [given, *(each for each in cores if each != given)][:2]
        return FreeEngine(cores, self._seed, start, self._horizon, affords_shifts(self._map, self._horizon))

    def _may_save_scalings(self, kept: Circuit) -> bool:
        unread = self._engine.is_signed and not self._read_signed
        return unread and self._engine.cost == kept.cost and kept.scalings > 0

    def _is_shallower(self, kept: Circuit) -> bool:
        """Only the search at every depth keeps track of that."""
        if not isinstance(self._engine, SignedEngine) or self._engine.cost > kept.cost:
            return False
        return getattr(self._engine.kernel, "depth", math.inf) < kept.depth

    def _read_engine(self) -> None:
        promised, self._unread_steps, self._read_signed = self._engine.cost, 0.0, self._engine.is_signed
        found = self._engine.circuit()
        if found and self._keep(found) and found.cost <= promised:
            return
        if not self._engine.may_fail:
            raise _wrong_circuit()
        if self._replayed is None:
            plain = naive_circuit if self._depth is None else shallowest_circuit
            self._keep(simplify_within(plain(self._searched), self._map.ring, self._depth))
        assert self._replayed
        # The new engine's first program may be shorter, and no better.
        self._seed, self._doubted = self._seed + 1, True
        self._engine = self._new_engine(
            self._bases.narrowed(self._replayed) if self._bases else self._replayed
        )

    def _keep(self, found: Circuit) -> bool:
        """Gives whether `found` is right. If so, and if it is the shortest, it is kept."""
        basis = self._bases.basis_of(found.replay(self._map.ring)) if self._bases else None
        if not (basis if self._bases else found.computes(self._map)) or not is_within(found, self._depth):
            return False
        kept = self._replayed
        if kept is None or _rank(found) < _rank(kept):
            self._replayed, self._basis, self._conversion = found, basis, None
        return True


def short_circuit(
    linear_map: LinearMap, steps: float, seconds: float, seed: int, start: Circuit | None = None
) -> Circuit:
    """The result of one search with a fixed basis."""
    try:
        search = CircuitSearch(linear_map, seed, start)
    except LimitError:
        return start or naive_circuit(linear_map)
    search.run(steps, seconds, 0)
    return search.circuit()


def _rank(circuit: Circuit) -> tuple[int, int, int]:
    return circuit.cost, circuit.scalings, circuit.depth


def _wrong_circuit() -> ReplayError:
    return ReplayError("a circuit does not compute its map in exact integers; try another --seed")
