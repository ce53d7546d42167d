"""The two searches of one map, closing in on its cost from both sides."""

import math
from functools import partial
from typing import Any

from prover.algebra import Basis, Circuit, LinearMap, Model, simplify, transpose
from prover.algebra.depth import is_within
from prover.bounds.budget import plan
from prover.bounds.budget.limits import Budget
from prover.bounds.circuits.kernels import seeks_every_depth
from prover.bounds.circuits.search import CircuitSearch
from prover.bounds.circuits.shallow_cores import ShallowCoreSearch
from prover.bounds.lower.prover import LowerProver
from prover.errors import ReplayError


class Contest:
    """Bounds count the factor map. Circuits compute its stage, which is the transpose if `transposed`."""

    lower: int
    """The best bound for which there is evidence."""
    searched: int
    """The best bound, with or without evidence."""
    upper: int
    unlimited_upper: int
    """At any depth. Turns go by this, so that a limit on the depth does not change them."""
    checking_seconds: float
    """About how long the checker will take over the evidence, and over a dense core."""

    def __init__(
        self,
        factor_map: LinearMap,
        *,
        transposed: bool,
        seed: int,
        seconds: float,
        start: Circuit | None = None,
        proved: int = 0,
        basis: Basis = Basis.FIXED,
        start_conversion: Circuit | None = None,
        evidence: Any = None,
        direction: bool | None = None,
        proves: bool = True,
        depth: int | None = None,
        steps: float = math.inf,
    ) -> None:
        """`seconds` and `steps` are the subject's budget, `start` a circuit to beat, `proved` a bound.

        With `start_conversion`, `start` is a core. Either way the stage's rows must come out exactly.
        The prover goes on from `evidence`, and with `direction` keeps to the map or to its transpose.
        Circuits keep the limit `depth`, of which the prover knows nothing.
        """
        self.map = factor_map
        self.model = Model(factor_map.ring, basis)
        self.floor = self.model.floor(factor_map)
        self.offset = self.model.offset(factor_map) if transposed else 0
        # A basis is free on the factor map's input side, and fractions replay faster there.
        # But transposing changes the depth.
        self._turns = transposed and (self.model.free or self.model.scales) and depth is None
        self._depth = depth
        self._searches_stage = transposed and not self._turns
        self._search_offset = self.offset if self._searches_stage else 0
        self.gains_late = seeks_every_depth(factor_map, self.model.free, depth)
        horizon = plan.horizon(Budget(seconds, steps))
        shifts = self.model.free and plan.affords_shifts(factor_map, horizon)
        self._shifting_seconds = plan.shifting_seconds(factor_map) if shifts else 0.0
        self._new_prover = partial(
            LowerProver,
            factor_map,
            seed,
            basis=basis,
            transposed=direction,
            start=evidence,
            allowance=plan.allowance(seconds, len(factor_map.directions)),
        )
        self._proves = proves
        self._proved = max(proved, self.floor)
        self._learnt: tuple[int, float] = (0, math.inf)
        self._advice: tuple[int, float] | None = None
        self._searched_map = factor_map.transposed() if self._searches_stage else factor_map
        self._search: CircuitSearch | ShallowCoreSearch
        if depth is not None and self.model.free:
            self._search = ShallowCoreSearch(factor_map, transposed, seed, depth, start, start_conversion)
        else:
            self._search = CircuitSearch(
                self._searched_map,
                seed,
                start and self._turned(start),
                basis,
                start_conversion and self._turned(start_conversion),
                depth,
                horizon,
            )
        self._provers_circuit: Circuit | None = None
        self.prover: LowerProver | None = None
        """Made at its first turn: most small maps never need one."""
        self._take_stock()

    def may_gain(self, shortens: bool) -> bool:
        """Whether the circuit search, or else the prover, has anything left to do."""
        if shortens:
            return max(self.searched, self._learnt[0]) < self.upper
        return self.lower < min(self.unlimited_upper, self._learnt[1]) and not self._prover_finished

    def learn(self, lower: int, upper: int) -> None:
        """Bounds found elsewhere. They only tell the searches where to stop."""
        self._learnt = (max(self._learnt[0], lower), min(self._learnt[1], upper))

    def advise(self, proved: int, emphasis: float) -> None:
        """Passed on to `LowerProver.advise`."""
        self._advice = proved, emphasis

    def shorten(self, steps: float, seconds: float) -> float:
        """One turn of the circuit search. Gives the steps spent."""
        spent = self._search.run(steps, seconds, max(self.searched, self._learnt[0]) + self._search_offset)
        self._take_stock()
        return spent

    def prove(self, steps: float, seconds: float) -> float:
        """One turn of the prover. Gives the steps spent."""
        self.prover = self.prover or self._new_prover()
        if self._advice:
            self.prover.advise(*self._advice)
        spent = self.prover.run(steps, seconds, int(min(self.unlimited_upper, self._learnt[1])))
        if self._provers_circuit is None and (found := self.prover.circuit()):
            found = transpose(simplify(found, self.map.ring)) if self._searches_stage else found
            if not found.computes(self._searched_map):
                raise ReplayError("internal error: the prover's circuit does not compute its map")
            self._provers_circuit = found if is_within(found, self._depth) else None
        self._take_stock()
        return spent

    def circuit(self) -> Circuit:
        """The best circuit of the stage, or its core with a free basis, replayed exactly."""
        return self._turned(self._best())

    def conversion(self) -> Circuit | None:
        """What makes the stage of the core `circuit()`. None with a fixed basis."""
        conversion = self._search.conversion()
        return conversion and self._turned(conversion)

    def _best(self) -> Circuit:
        if self._provers_circuit and self._provers_circuit.cost < self._search.cost:
            return self._provers_circuit
        return self._search.circuit()

    def _turned(self, circuit: Circuit) -> Circuit:
        """From the stage to the map that is searched, or back."""
        return transpose(simplify(circuit, self.map.ring)) if self._turns else circuit

    def _take_stock(self) -> None:
        """Once a turn: asking the kernel is not free."""
        prover, cost = self.prover, self._search.cost
        self.lower = max(self._proved, prover.bound) if prover else self._proved
        self.searched = max(self.lower, prover.searched) if prover else self.lower
        self.upper = (
            min(cost, self._provers_circuit.cost) if self._provers_circuit else cost
        ) - self._search_offset
        self.unlimited_upper = self.upper
        if self._depth is not None:
            self.unlimited_upper = min(self.upper, self._search.unlimited_cost - self._search_offset)
        self.checking_seconds = self._shifting_seconds + (prover.checking_seconds if prover else 0.0)
        self._prover_finished = prover.finished if prover else not self._proves
