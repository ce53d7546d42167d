"""The two searches of one map, closing in on its cost from both sides."""

from prover.algebra import Circuit, LinearMap, simplify, transpose
from prover.bounds.lower import LowerProver
from prover.bounds.upper import CircuitSearch
from prover.errors import ReplayError

FULL_ALLOWANCE_SECONDS = 20.0
"""A shorter budget gets shorter proofs, as their check must fit into it too."""


class Contest:
    """Bounds count the factor map. Circuits compute its stage, which is the transpose if `transposed`."""

    lower: int
    """The best bound for which there is evidence."""
    searched: int
    """The best bound, with or without evidence."""
    upper: int
    checking_seconds: float
    """About how long the checker will take over the evidence."""

    def __init__(
        self,
        factor_map: LinearMap,
        *,
        transposed: bool,
        seed: int,
        seconds: float,
        start: Circuit | None = None,
        proved: int = 0,
    ) -> None:
        """`seconds` is the subject's budget, `start` a circuit to improve on, `proved` a certified bound."""
        self.map = factor_map
        self.offset = factor_map.transposition_offset if transposed else 0
        self._transposed = transposed
        self._stage = factor_map.transposed() if transposed else factor_map
        self._seed = seed
        self._allowance = min(1.0, max(seconds, 1.0) / FULL_ALLOWANCE_SECONDS)
        self._proved = max(proved, factor_map.floor)
        self._search = CircuitSearch(self._stage, seed, start)
        self._provers_circuit: Circuit | None = None
        self.prover: LowerProver | None = None
        """Made at its first turn: most small maps never need one."""
        self._take_stock()

    @property
    def circuit_may_improve(self) -> bool:
        """Whether no search has ruled out a shorter circuit."""
        return self.searched < self.upper

    @property
    def bound_may_improve(self) -> bool:
        """Whether the bounds are apart and the prover has something left to try."""
        return self.lower < self.upper and not self._prover_finished

    def shorten(self, steps: float, seconds: float) -> float:
        """One turn of the circuit search. Gives the steps spent."""
        spent = self._search.run(steps, seconds, self.searched + self.offset)
        self._take_stock()
        return spent

    def prove(self, steps: float, seconds: float) -> float:
        """One turn of the prover. Gives the steps spent."""
        self.prover = self.prover or LowerProver(self.map, self._seed, allowance=self._allowance)
        spent = self.prover.run(steps, seconds, self.upper)
        if self._provers_circuit is None and (found := self.prover.circuit()):
            found = transpose(simplify(found, self.map.ring)) if self._transposed else found
            if not found.computes(self._stage):
                raise ReplayError("internal error: the prover's circuit does not compute its map")
            self._provers_circuit = found
        self._take_stock()
        return spent

    def circuit(self) -> Circuit:
        """The best circuit of the stage, replayed in exact integers."""
        if self._provers_circuit and self._provers_circuit.cost < self._search.cost:
            return self._provers_circuit
        return self._search.circuit()

    def _take_stock(self) -> None:
        """Once a turn: asking the kernel is not free."""
        prover, cost = self.prover, self._search.cost
        self.lower = max(self._proved, prover.bound) if prover else self._proved
        self.searched = max(self.lower, prover.searched) if prover else self.lower
        self.upper = (min(cost, self._provers_circuit.cost) if self._provers_circuit else cost) - self.offset
        self.checking_seconds = prover.checking_seconds if prover else 0.0
        self._prover_finished = prover is not None and prover.finished
