"""Certified lower bounds on the cost of one linear map (docs/methods/lower-bounds.md)."""

import time
from typing import Any

from prover.algebra import Basis, Circuit, LinearMap, Model, Ring, simplify, transpose
from prover.bounds.lower_circuit import circuit_through, with_all_rows
from prover.bounds.lower_matrix import oriented
from prover.errors import ReplayError
from prover.kernel import native

_MOST_CELLS = 2_000_000
"""Past this many vectors times inputs, a checker can afford too few steps to matter."""

_CHECKING_SECONDS = 5.0
"""What the Python checker needs for evidence that uses up an allowance of 1."""

_TURN = 25.0
"""The most steps that one orientation runs before the other is considered."""

_TRIAL = 10.0
"""The steps that an orientation gets before its share depends on its bound."""

_HEAD_START = 5.0
"""The steps that the first orientation gets before the second is set up."""


class _Orientation:
    """The kernel's search on a map or on its transpose, maybe mod 2, with bounds in terms of the map."""

    def __init__(
        self, linear_map: LinearMap, modulo2: bool, transposed: bool, options: tuple[int, int, float]
    ) -> None:
        self.modulo2 = modulo2
        self.transposed = transposed
        self.original = linear_map
        self.matrix, shift = oriented(linear_map.over(Ring.GF2) if modulo2 else linear_map, transposed)
        self.floor = self.matrix.floor - shift
        self.spent = 0.0
        self.kernel = native().ExcessProver(
            self.matrix.inputs, self.matrix.rows, self.matrix.ring is Ring.GF2, *options
        )

    @property
    def bound(self) -> int:
        return self.floor + int(self.kernel.excess)

    def circuit(self) -> Circuit | None:
        auxiliaries = self.kernel.auxiliaries()
        if auxiliaries is None or self.modulo2:
            return None
        circuit = circuit_through(self.matrix, auxiliaries)
        if not self.transposed:
            return circuit
        return with_all_rows(transpose(simplify(circuit, self.matrix.ring)), self.original)


class LowerProver:
    """Raises a certified lower bound on the cost of a map for as long as it is given budget.

    Tests narrow `hash_bits` to force collisions, and lower `allowance` to shrink the limits on the
    size and the checking work of the evidence.
    """

    def __init__(
        self,
        linear_map: LinearMap,
        seed: int = 0,
        *,
        basis: Basis = Basis.FIXED,
        hash_bits: int = 64,
        allowance: float = 1.0,
    ) -> None:
        self._map = linear_map
        self._model = Model(linear_map.ring, basis)
        self._floor = self._model.floor(linear_map)
        self._options = (seed % 2**64, hash_bits, allowance)
        self._orientations: list[_Orientation] = []
        modulo2 = _has_large_coefficient(linear_map)
        self._waiting = [(modulo2, transposed) for transposed in _orientations_that_fit(linear_map)]
        if self._model.free or self._model.scales:
            self._waiting = []
        self._planned = set(self._waiting)
        self._circuit: Circuit | None = None

    @property
    def bound(self) -> int:
        """No circuit of the map has fewer gates, and `evidence()` proves it."""
        return max([self._floor, *(each.bound for each in self._orientations)])

    @property
    def searched(self) -> int:
        """At least `bound`: what the search has shown, counting proofs too large to write down."""
        return max([self.bound, *(each.floor + each.kernel.searched for each in self._orientations)])

    @property
    def checking_seconds(self) -> float:
        """About how long the Python checker takes over `evidence()`."""
        best = self._best()
        return 0.0 if best is None else _CHECKING_SECONDS * self._options[2] * float(best.kernel.burden)

    @property
    def finished(self) -> bool:
        """Whether more budget would change nothing."""
        if self._circuit is not None and self._circuit.cost <= self.bound:
            return True
        return not self._waiting and not self._running()

    def run(self, steps: float, seconds: float, stop_at: int) -> float:
        """Search on until either limit is spent or `bound` reaches `stop_at`. Gives the steps spent."""
        deadline = time.monotonic() + seconds
        spent = 0.0
        while spent < steps and self.bound < stop_at and not self.finished:
            seconds_left = deadline - time.monotonic()
            if seconds_left <= 0:
                break
            chosen = self._next_orientation()
            turn = min(steps - spent, _TURN, 1 + chosen.spent)
            used = chosen.kernel.run(turn, seconds_left, min(stop_at - chosen.floor, 2**30))
            chosen.spent += used
            spent += used
            if self._circuit is None:
                self._keep(chosen.circuit())
            # Mod 2 nothing overflows, so a dense map gets a far longer chain there.
            if chosen.kernel.overflowed and (reduced := (True, chosen.transposed)) not in self._planned:
                self._planned.add(reduced)
                self._waiting.append(reduced)
            if not used and not chosen.kernel.finished:
                break
        return spent

    def evidence(self) -> dict[str, Any]:
        """The proof of `bound`, as docs/reference/evidence.md specifies it."""
        best = self._best()
        if best is None:
            return {"modulo2": False, "transposed": False, "excess": 0, "steps": []}
        return {
            "modulo2": best.modulo2,
            "transposed": best.transposed,
            "excess": best.kernel.excess,
            **best.kernel.evidence(),
        }

    def circuit(self) -> Circuit | None:
        """A circuit that the branching met, replayed exactly."""
        return self._circuit

    def _best(self) -> _Orientation | None:
        useful = (each for each in self._orientations if each.bound > self._floor)
        return max(useful, key=lambda each: (each.bound, -each.kernel.burden), default=None)

    def _keep(self, circuit: Circuit | None) -> None:
        if circuit is not None and not circuit.computes(self._map):
            raise ReplayError("the lower-bound kernel met a circuit that does not replay")
        self._circuit = circuit

    def _running(self) -> list[_Orientation]:
        return [each for each in self._orientations if not each.kernel.finished]

    def _next_orientation(self) -> _Orientation:
        running = self._running()
        if self._waiting and (not running or running[0].spent >= _HEAD_START):
            self._orientations.append(_Orientation(self._map, *self._waiting.pop(0), self._options))
            return self._orientations[-1]
        leader = max(running, key=lambda each: (each.bound, each.floor))

        def handicap(each: _Orientation) -> int:
            return 1 if each is leader else 5 << 2 * min(leader.bound - each.bound, 4)

        return min(running, key=lambda each: max(0.0, each.spent - _TRIAL) * handicap(each))


def _orientations_that_fit(linear_map: LinearMap) -> list[bool]:
    """The values of `transposed` to try. A tall matrix has the higher floor, so it comes first."""
    rows, inputs = len(linear_map.rows), linear_map.inputs
    if rows + inputs > native().ExcessProver.most_vectors:
        return []
    by_width = sorted([(inputs, False), (rows, True)])
    return [transposed for width, transposed in by_width if (rows + inputs) * width <= _MOST_CELLS]


def _has_large_coefficient(linear_map: LinearMap) -> bool:
    largest = native().ExcessProver.largest_coefficient
    return any(abs(value) > largest for row in linear_map.rows for _, value in row)
