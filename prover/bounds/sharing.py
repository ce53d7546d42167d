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

FIRST_TURN, LONGEST_TURN, GROWTH = 0.25, 200.0, 0.5
"""In steps, but for the growth."""
GAINING_WEIGHT, STALLED_WEIGHT = 3.0, 0.1
"""Of a circuit search, where a prover's is 1."""
PATIENCE = 2.0
"""A circuit search is gaining until it has had this many times what its last gain took."""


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
        # Proofs come after long silences, so only the circuit search is judged by its recent gains.
        if not self.shortens:
            return 1.0
        freshness = PATIENCE * (self.spent_at_gain + FIRST_TURN) / (self.spent + FIRST_TURN)
        return max(STALLED_WEIGHT, GAINING_WEIGHT * min(1.0, freshness))


class Sharing:
    """The clock starts when this is made, so that setting up the searches counts too."""

    def __init__(self) -> None:
        self._began = time.monotonic()
        self._steps = 0.0

    def run(
        self, contests: Sequence[Contest], budget: Callable[[], Budget], watch: Callable[[float], None]
    ) -> None:
        """Search until the bounds meet or `budget()` is spent. `watch` gets the fraction that is."""
        sides = [_Side(contest, shortens) for shortens in (True, False) for contest in contests]
        while active := [side for side in sides if side.active]:
            limit = budget()
            elapsed = time.monotonic() - self._began
            if self._steps >= limit.steps or elapsed >= limit.seconds:
                return
            watch(max(self._steps / limit.steps, elapsed / limit.seconds))
            side = min(active, key=lambda each: (each.spent + each.turn) / each.weight)
            self._take_turn(side, Budget(limit.seconds - elapsed, limit.steps - self._steps))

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
