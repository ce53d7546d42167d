"""Share one budget among the searches of a subject's maps.

Searches take turns, and a turn is a fraction of what that search has had so far: an easy map is settled
within its first tiny turns, and a long run switches rarely. The next turn goes to the search that has had
least for its weight. Under a limit on steps, nothing here depends on the clock.
"""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from prover.bounds.budget import Budget
from prover.bounds.contest import Contest

FIRST_TURN, LONGEST_TURN = 0.25, 200.0
"""In steps."""
GROWTH = 0.5
GAINING_WEIGHT, STALLED_WEIGHT = 10.0, 0.1
"""Of a circuit search, where a prover's is 1."""
PATIENCE = 2.0
"""A circuit search counts as gaining until it has had this many times what its last gain took,"""
WARM_UP, LONG_WARM_UP = 0.1, 500.0
"""and for WARM_UP * gates^2 steps, or LONG_WARM_UP + gates if that is less: a large circuit gains late."""
LEAST_FOR_SEARCH = 0.5
"""The part of a time budget that the searches keep, however long reading and checking take."""


@dataclass
class _Side:
    """One search of one map, and its account in steps or in milliseconds."""

    contest: Contest
    shortens: bool
    spent: float = 0.0
    spent_at_gain: float = 0.0

    @property
    def active(self) -> bool:
        return self.contest.circuit_may_improve if self.shortens else self.contest.bound_may_improve

    @property
    def turn(self) -> float:
        return min(max(FIRST_TURN, GROWTH * self.spent), LONGEST_TURN)

    @property
    def weight(self) -> float:
        # Both searches gain more where the bounds lie further apart.
        promise = math.sqrt(self.contest.upper - self.contest.lower)
        # Proofs come after long silences, so only the circuit search is judged by its recent gains.
        if not self.shortens:
            return promise
        gates = self.contest.upper
        patience = max(PATIENCE * self.spent_at_gain, min(WARM_UP * gates**2, LONG_WARM_UP + gates))
        freshness = min(1.0, patience / (self.spent + FIRST_TURN))
        return promise * max(STALLED_WEIGHT, GAINING_WEIGHT * freshness**2)


class Sharing:
    """One budget, with its clock. Make it before the contests, so that setting them up counts too."""

    def __init__(self, reading_seconds: float = 0.0) -> None:
        self._began = time.monotonic() - reading_seconds
        self._steps = 0.0

    def run(
        self, contests: Sequence[Contest], budget: Callable[[], Budget], watch: Callable[[float], None]
    ) -> None:
        """Search until the bounds meet or `budget()` is spent. `watch` gets the fraction that is."""
        sides = [_Side(contest, shortens) for shortens in (True, False) for contest in contests]
        search_began = time.monotonic()
        # Replaying and checking the result take about as long as reading and setting up did.
        overhead = 2 * (search_began - self._began)
        while active := [side for side in sides if side.active]:
            limit = budget()
            kept_back = overhead + sum(contest.checking_seconds for contest in contests)
            seconds = max(limit.seconds - kept_back, LEAST_FOR_SEARCH * limit.seconds)
            elapsed = time.monotonic() - search_began
            if self._steps >= limit.steps or elapsed >= seconds:
                return
            watch(max(self._steps / limit.steps, elapsed / seconds))
            side = min(active, key=lambda each: (each.spent + each.turn) / each.weight)
            self._take_turn(side, Budget(seconds - elapsed, limit.steps - self._steps))

    def _take_turn(self, side: _Side, left: Budget) -> None:
        contest, began, before = side.contest, time.monotonic(), side.contest.upper
        turn = min(side.turn, left.steps)
        steps = (contest.shorten if side.shortens else contest.prove)(turn, left.seconds)
        # A turn that reports no work must still bring the end nearer.
        steps = max(steps, FIRST_TURN / 4)
        self._steps += steps
        side.spent += steps if math.isfinite(left.steps) else 1000 * (time.monotonic() - began)
        if contest.upper < before:
            side.spent_at_gain = side.spent
