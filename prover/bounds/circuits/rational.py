"""The circuit search over Q. Its circuits have not been replayed yet."""

import time

from prover.algebra import Circuit, LinearMap, Ring, direction, quotient, with_rows_scaled
from prover.algebra.depth import least_depth, simplify_within
from prover.bounds.circuits.kernels import scaled_kernel
from prover.bounds.circuits.lifting import Lifter
from prover.bounds.circuits.signed import SignedEngine
from prover.kernel import native

_SMALL = 8
"""With larger coefficients, the search over Z spends its gates on multiples, and is no help over Q."""
_CLOSE, _FAR = 0.005, 0.15
"""The search over Z keeps up while it is at most the first part behind, and is lost past the second."""
_GAINING_SHARE, _STALLED_SHARE, _BEHIND_SHARE, _LOST_SHARE = 0.9, 0.3, 0.15, 0.005
"""Of the steps, for the search over Z."""
_TRIAL_STEPS_A_GATE = 0.5
"""It has this many before it can count as lost."""
_LONGEST_TURN = 50.0


class RationalEngine:
    """Over Q, on the directions of the rows. The faster search over Z helps for as long as it keeps up."""

    may_fail = True

    def __init__(
        self, linear_map: LinearMap, seed: int, start: Circuit | None, free: bool, depth: int | None = None
    ) -> None:
        split = [direction(row, Ring.Q) for row in linear_map.rows]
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
        self._signed_steps = self._signed_gain = 0.0
        # Its first find would replace the greedy start over Q, so it goes first only if it begins level.
        self._credit = -1.0 if self._signed and self._signed.cost > self.cost else 0.0

    @property
    def cost(self) -> int:
        """Of the best program."""
        return int(self.kernel.cost)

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
            turn, share = min(steps - spent, _LONGEST_TURN), self._signed_share()
            if self._signed and self._credit >= 0:
                done = self._run_signed(self._signed, turn, left, stop_at)
                self._credit -= done
            else:
                done = float(self.kernel.run(turn, left, stop_at))
            self._credit += share * done
            spent += done
            if not done:
                break
        return spent

    def circuit(self) -> Circuit:
        """The best program, in fractions."""
        signed = self._signed if self.is_signed else None
        found = signed.circuit() if signed else self._lifter.lift(self.kernel.best())
        return with_rows_scaled("F", simplify_within(found, Ring.Q, self._depth), self._units)

    def _signed_share(self) -> float:
        if not self._signed:
            return 0.0
        if (
            self._signed.cost > self.cost * (1 + _FAR)
            and self._signed_steps > _TRIAL_STEPS_A_GATE * self.cost
        ):
            return _LOST_SHARE
        if self._signed.cost > self.cost * (1 + _CLOSE):
            return _BEHIND_SHARE
        return _GAINING_SHARE if self._signed_steps <= 2 * self._signed_gain else _STALLED_SHARE

    def _run_signed(self, signed: SignedEngine, steps: float, seconds: float, stop_at: int) -> float:
        before = signed.cost
        spent = signed.run(steps, seconds, stop_at)
        self._signed_steps += spent
        if signed.cost < before:
            self._signed_gain = self._signed_steps
        if signed.cost < self.cost:
            self.kernel.adopt(native().with_weights(signed.kernel.best()))
        return spent
