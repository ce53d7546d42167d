"""Short circuits for a fixed map: the kernel searches, and this module replays what it finds."""

from prover.algebra import Circuit, LinearMap, Ring, simplify
from prover.errors import LimitError, ReplayError
from prover.kernel import native
from prover.kernel.programs import from_program, to_program

_COEFFICIENT_BITS = 62


class CircuitSearch:
    """A resumable search that never gives more gates than `start`, a circuit of the same map."""

    def __init__(self, linear_map: LinearMap, seed: int = 0, start: Circuit | None = None) -> None:
        if any(abs(value.numerator) >> _COEFFICIENT_BITS for row in linear_map.rows for _, value in row):
            raise LimitError(f"the circuit search takes coefficients under 2^{_COEFFICIENT_BITS}")
        self._map = linear_map
        self._replayed = None if start is None else self._replay(simplify(start, linear_map.ring))
        self._kernel = native().CircuitSearch(
            linear_map.inputs,
            linear_map.rows,
            linear_map.ring is Ring.GF2,
            seed % 2**64,
            None if self._replayed is None else to_program(self._replayed),
        )

    def run(self, steps: float, seconds: float, stop_at: int) -> float:
        """Search until either limit is spent or the cost is at most `stop_at`. Gives the steps spent."""
        return float(self._kernel.run(steps, seconds, max(stop_at, self._map.floor)))

    @property
    def cost(self) -> int:
        """The cost of the best circuit so far."""
        return int(self._kernel.cost)

    @property
    def moves(self) -> int:
        """How many moves have been tried."""
        return int(self._kernel.moves)

    def circuit(self) -> Circuit:
        """The best circuit so far, replayed in exact integers."""
        if self._replayed is None or self._replayed.cost != self.cost:
            self._replayed = self._replay(from_program(self._kernel.best()))
        return self._replayed

    def _replay(self, circuit: Circuit) -> Circuit:
        if not circuit.computes(self._map):
            raise ReplayError("a circuit does not compute its map in exact integers; try another --seed")
        return circuit
