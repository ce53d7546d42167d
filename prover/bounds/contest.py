"""The two searches of one map, closing in on its cost from both sides."""

from prover.algebra import Circuit, LinearMap, simplify, transpose
from prover.bounds.lower import LowerProver
from prover.bounds.upper import CircuitSearch
from prover.errors import ReplayError


class Contest:
    """Bounds count the factor map. Circuits compute its stage, which is the transpose if `transposed`."""

    def __init__(
        self,
        factor_map: LinearMap,
        *,
        transposed: bool,
        seed: int,
        start: Circuit | None = None,
        proved: int = 0,
    ) -> None:
        """`start` is a circuit to improve on, and `proved` a bound that is already certified."""
        self.map = factor_map
        self.offset = factor_map.transposition_offset if transposed else 0
        self._transposed = transposed
        self._stage = factor_map.transposed() if transposed else factor_map
        self._seed = seed
        self._proved = max(proved, factor_map.floor)
        self._search = CircuitSearch(self._stage, seed, start)
        self._provers_circuit: Circuit | None = None
        self.prover: LowerProver | None = None
        """Made at its first turn: most small maps never need one."""

    @property
    def lower(self) -> int:
        """The best bound for which there is evidence."""
        return max(self._proved, self.prover.bound) if self.prover else self._proved

    @property
    def searched(self) -> int:
        """The best bound, with or without evidence."""
        return max(self.lower, self.prover.searched) if self.prover else self.lower

    @property
    def upper(self) -> int:
        """The cost of the best circuit, as one for the factor map."""
        cost = self._search.cost
        return (min(cost, self._provers_circuit.cost) if self._provers_circuit else cost) - self.offset

    @property
    def circuit_may_improve(self) -> bool:
        """Whether no search has ruled out a shorter circuit."""
        return self.searched < self.upper

    @property
    def bound_may_improve(self) -> bool:
        """Whether the bounds are apart and the prover has something left to try."""
        return self.lower < self.upper and not (self.prover and self.prover.finished)

    def shorten(self, steps: float, seconds: float) -> float:
        """One turn of the circuit search. Gives the steps spent."""
        return self._search.run(steps, seconds, self.searched + self.offset)

    def prove(self, steps: float, seconds: float) -> float:
        """One turn of the prover. Gives the steps spent."""
        self.prover = self.prover or LowerProver(self.map, self._seed)
        spent = self.prover.run(steps, seconds, self.upper)
        if self._provers_circuit is None and (found := self.prover.circuit()):
            found = transpose(simplify(found, self.map.ring)) if self._transposed else found
            if not found.computes(self._stage):
                raise ReplayError("internal error: the prover's circuit does not compute its map")
            self._provers_circuit = found
        return spent

    def circuit(self) -> Circuit:
        """The best circuit of the stage, replayed in exact integers."""
        if self._provers_circuit and self._provers_circuit.cost < self._search.cost:
            return self._provers_circuit
        return self._search.circuit()
