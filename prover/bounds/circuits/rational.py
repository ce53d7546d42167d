"""The circuit search over Q. Its circuits have not been replayed yet."""

import time

from prover.algebra import Circuit, LinearMap, Ring, quotient, with_rows_scaled
from prover.algebra.depth import least_depth, simplify_within
from prover.bounds.budget.pace import LONGEST_TURN, Rivalry
from prover.bounds.circuits.kernels import scaled_kernel
from prover.bounds.circuits.lifting import Lifter
from prover.bounds.circuits.signed import SignedEngine
from prover.kernel import native

_SMALL = 8
"""With larger coefficients, the search over Z spends its gates on multiples, and is no help over Q."""
_OWN_STEPS_A_GATE = 0.01
"""With fractions the greedy start over Q may be far the better, so no find replaces it before these."""


class RationalEngine:
    """Over Q, on the directions of the rows. The faster search over Z helps for as long as it keeps up."""

    may_fail = True

    def __init__(
        self, linear_map: LinearMap, seed: int, start: Circuit | None, free: bool, depth: int | None = None
    ) -> None:
        split = linear_map.split_rows
        self._units = tuple(unit for unit, _ in split)
        rows = tuple(form for _, form in split)
        self._lifter = Lifter(LinearMap(linear_map.inputs, rows, Ring.Q), free)
        start = start and with_rows_scaled("F", start, tuple(quotient(1, unit) for unit in self._units))
        self._depth = depth
        self.kernel = scaled_kernel(LinearMap(linear_map.inputs, rows, Ring.Q), seed, start, free, depth)
        self._signed: SignedEngine | None = None
        whole = LinearMap(linear_map.inputs, rows)
        small = all(-_SMALL <= value <= _SMALL for row in rows for _, value in row)
        if small and (depth is None or least_depth(whole) <= depth):
            signed_start = start if start and start.runs_in(Ring.Z) else None
            self._signed = SignedEngine(whole, seed, signed_start, free, depth)
        self._rivalry, self._own_steps = None, 0.0
        if self._signed:
            is_owed = all(value.denominator == 1 for row in linear_map.rows for _, value in row)
            self._rivalry = Rivalry(self._signed.cost, self.kernel.cost, is_owed)
            self._own_steps = 0.0 if is_owed else _OWN_STEPS_A_GATE * self.kernel.cost

    @property
    def cost(self) -> int:
        """Of the best program."""
        return min(int(each.cost) for each in (self.kernel, self._signed) if each)

    @property
    def is_signed(self) -> bool:
        """Whether the search over Z has a program as short. It is preferred, as its gates need no scaling."""
        return self._signed is not None and self._signed.cost <= self.cost

    @property
    def moves(self) -> int:
        """How many have been tried."""
        return int(self.kernel.moves) + (self._signed.moves if self._signed else 0)

    def run(self, steps: float, seconds: float, stop_at: int) -> float:
        """Gives the steps spent."""
        end, spent = time.monotonic() + seconds, 0.0
        while spent < steps and self.cost > stop_at and (left := end - time.monotonic()) > 0:
            turn, rivalry = min(steps - spent, LONGEST_TURN), self._rivalry
            if self._signed and rivalry and rivalry.narrow_is_next:
                done = self._signed.run(turn, left, stop_at)
            else:
                self._catch_up()
                done = float(self.kernel.run(turn, left, stop_at))
                self._own_steps -= done
            if self._signed and rivalry:
                rivalry.book(done, self._signed.cost, self.cost)
            spent += done
            if not done:
                break
        return spent

    def circuit(self) -> Circuit | None:
        """The best program in fractions, or None where its residues stand for none."""
        signed = self._signed if self.is_signed else None
        found = signed.circuit() if signed else self._lifter.lift(self.kernel.best())
        return found and with_rows_scaled("F", simplify_within(found, Ring.Q, self._depth), self._units)

    def _catch_up(self) -> None:
        is_due = self._rivalry and self._rivalry.is_warm and self._own_steps <= 0
        if is_due and self._signed and self._signed.cost < self.kernel.cost:
            self.kernel.adopt(native().with_weights(self._signed.kernel.best()))
