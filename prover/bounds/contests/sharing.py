"""Share one budget among the searches of a subject's maps.

Searches take turns, and a turn is a fraction of what that search has had so far: an easy map is settled
within its first tiny turns, and a long run switches rarely. The next turn goes to the search that has had
least for its weight. Under a limit on steps, nothing here depends on the clock.
"""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from prover.algebra import LinearMap, Model
from prover.bounds.budget.limits import Budget
from prover.bounds.circuits.kernels import races_starts
from prover.bounds.contests.contest import Contest

FIRST_TURN, LONGEST_TURN = 0.25, 200.0
"""In steps."""
GROWTH = 0.5
GAINING_WEIGHT, STALLED_WEIGHT = 10.0, 0.1
"""Of a circuit search, where a prover's is 1."""
STALLED_RACE_WEIGHT = 3.0
"""A race among starts gains after long silences too: its heats grow longer and longer."""
PATIENCE = 2.0
"""A circuit search counts as gaining until it has had this many times what its last gain took,"""
WARM_UP, LONG_WARM_UP = 0.1, 500.0
"""and for WARM_UP * gates^2 steps, or LONG_WARM_UP + gates if that is less: a large circuit gains late."""
RATIONAL_WARM_UP = 3.0
"""Times as long over Q with a fixed basis, where a move is dearer and there are more of them."""
LEAST_FOR_SEARCH = 0.5
"""The part of a time budget that the searches keep, however long reading and checking take."""


@dataclass
class Account:
    """What one search of one map has had, in steps or in milliseconds."""

    shortens: bool
    warm_up: float = 1.0
    stalled_weight: float = STALLED_WEIGHT
    spent: float = 0.0
    spent_at_gain: float = 0.0

    @classmethod
    def of(cls, factor_map: LinearMap, model: Model, shortens: bool) -> "Account":
        """For the circuit search, or else the prover."""
        warm_up = RATIONAL_WARM_UP if model.scales and not model.free else 1.0
        races = races_starts(factor_map, model.free)
        return cls(shortens, warm_up, STALLED_RACE_WEIGHT if races else STALLED_WEIGHT)

    @property
    def turn(self) -> float:
        """The length of its next turn."""
        return min(max(FIRST_TURN, GROWTH * self.spent), LONGEST_TURN)

    def claim(self, lower: int, upper: int) -> float:
        """With the map at these bounds, the search whose claim is lowest goes next."""
        # Both searches gain more where the bounds lie further apart.
        weight = math.sqrt(upper - lower)
        # Proofs come after long silences, so only the circuit search is judged by its recent gains.
        if self.shortens:
            warm_up = self.warm_up * min(WARM_UP * upper**2, LONG_WARM_UP + upper)
            patience = max(PATIENCE * self.spent_at_gain, warm_up)
            freshness = min(1.0, patience / (self.spent + FIRST_TURN))
            weight *= max(self.stalled_weight, GAINING_WEIGHT * freshness**2)
        return (self.spent + self.turn) / weight

    def charge(self, amount: float, shortened: bool) -> None:
        """Book a turn."""
        self.spent += amount
        if shortened:
            self.spent_at_gain = self.spent


class Sharing:
    """One budget, with its clock. Make it before the contests, so that setting them up counts too."""

    def __init__(self, reading_seconds: float = 0.0, closing_seconds: float = 0.0) -> None:
        """`closing_seconds` is the least to keep back for replaying and checking the result."""
        self._began = time.monotonic() - reading_seconds
        self._closing_seconds = closing_seconds
        self._search_began: float | None = None
        self._steps = 0.0

    def left(self, limit: Budget, checking_seconds: float) -> tuple[Budget, float] | None:
        """What the searches may still spend and the fraction that they have spent, or None at the end."""
        now = time.monotonic()
        if self._search_began is None:
            self._search_began = now
        # Replaying and checking the result take about as long as reading and setting up did.
        setting_up = self._search_began - self._began
        kept_back = setting_up + max(setting_up, self._closing_seconds) + checking_seconds
        seconds = max(limit.seconds - kept_back, LEAST_FOR_SEARCH * limit.seconds)
        elapsed = now - self._search_began
        if self._steps >= limit.steps or elapsed >= seconds:
            return None
        fraction = max(self._steps / limit.steps, elapsed / seconds)
        return Budget(seconds - elapsed, limit.steps - self._steps), fraction

    def run(
        self, contests: Sequence[Contest], budget: Callable[[], Budget], watch: Callable[[float], None]
    ) -> None:
        """Search until the bounds meet or `budget()` is spent. `watch` gets the fraction that is."""
        sides = [
            (each, Account.of(each.map, each.model, shortens))
            for shortens in (True, False)
            for each in contests
        ]
        while active := [
            (contest, account) for contest, account in sides if may_gain(contest, account.shortens)
        ]:
            state = self.left(budget(), sum(contest.checking_seconds for contest in contests))
            if state is None:
                return
            watch(state[1])
            self._take_turn(
                *min(active, key=lambda each: each[1].claim(each[0].lower, each[0].upper)), state[0]
            )

    def _take_turn(self, contest: Contest, account: Account, left: Budget) -> None:
        began, before = time.monotonic(), contest.upper
        turn = min(account.turn, left.steps)
        steps = (contest.shorten if account.shortens else contest.prove)(turn, left.seconds)
        # A turn that reports no work must still bring the end nearer.
        steps = max(steps, FIRST_TURN / 4)
        self._steps += steps
        spent = steps if math.isfinite(left.steps) else 1000 * (time.monotonic() - began)
        account.charge(spent, contest.upper < before)


def may_gain(contest: Contest, shortens: bool) -> bool:
    """Whether the circuit search, or else the prover, has anything left to do."""
    return contest.circuit_may_improve if shortens else contest.bound_may_improve
