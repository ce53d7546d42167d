"""Short circuits for a fixed map: the kernel searches, and this module replays what it finds."""

from prover.algebra import (
    Basis,
    Circuit,
    LinearMap,
    Ring,
    direction,
    identity_circuit,
    naive_circuit,
    simplify,
    with_rows_scaled,
)
from prover.bounds.bases import Bases
from prover.errors import LimitError, ReplayError
from prover.kernel import native
from prover.kernel.programs import from_program, to_program

_COEFFICIENT_BITS = 62


class CircuitSearch:
    """A resumable search that never gives more gates than `start`, a circuit of the same map."""

    def __init__(
        self,
        linear_map: LinearMap,
        seed: int = 0,
        start: Circuit | None = None,
        basis: Basis = Basis.FIXED,
        start_conversion: Circuit | None = None,
    ) -> None:
        self._map = linear_map
        self._bases = Bases(linear_map) if basis is Basis.FREE else None
        self._searched = self._bases.core if self._bases else linear_map
        ring = linear_map.ring
        self._units = tuple(direction(row, ring)[0] if ring is Ring.Q else 1 for row in self._searched.rows)
        rows = (
            [direction(row, ring)[1] for row in self._searched.rows]
            if ring is Ring.Q
            else self._searched.rows
        )
        if any(abs(value.numerator) >> _COEFFICIENT_BITS for row in rows for _, value in row):
            raise LimitError(f"the circuit search takes coefficients under 2^{_COEFFICIENT_BITS}")
        self._conversion = start_conversion or (
            identity_circuit(linear_map.inputs) if self._bases and start else None
        )
        self._replayed = None if start is None else simplify(start, ring)
        if self._replayed and not self._bases:
            self._replay(self._replayed)
        plain = ring is not Ring.Q and not self._bases
        self._kernel = native().CircuitSearch(
            linear_map.inputs,
            rows,
            linear_map.ring is Ring.GF2,
            seed % 2**64,
            to_program(self._replayed) if self._replayed and plain else None,
        )

    def run(self, steps: float, seconds: float, stop_at: int) -> float:
        """Search until either limit is spent or the cost is at most `stop_at`. Gives the steps spent."""
        return float(self._kernel.run(steps, seconds, max(stop_at, self._searched.floor)))

    @property
    def cost(self) -> int:
        """The cost of the best circuit so far."""
        return min(int(self._kernel.cost), self._replayed.cost) if self._replayed else int(self._kernel.cost)

    @property
    def moves(self) -> int:
        """How many moves have been tried."""
        return int(self._kernel.moves)

    def circuit(self) -> Circuit:
        """The best circuit so far, replayed in exact integers."""
        if self._replayed is None or self._replayed.cost != self.cost:
            self._replayed = self._replay(
                with_rows_scaled("F", from_program(self._kernel.best()), self._units)
            )
            self._conversion = None
        return self._replayed

    def conversion(self) -> Circuit | None:
        """From the map's inputs to those of `circuit()`, or None with a fixed basis."""
        core = self.circuit()
        if self._bases and self._conversion is None:
            basis = self._bases.basis_of(core.replay(self._map.ring))
            assert basis
            self._conversion = naive_circuit(basis)
        return self._conversion

    def _replay(self, circuit: Circuit) -> Circuit:
        if not circuit.computes(self._searched):
            raise ReplayError("a circuit does not compute its map in exact integers; try another --seed")
        return circuit
