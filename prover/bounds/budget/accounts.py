"""Whose turn it is, among the searches of a subject's maps.

Searches take turns, and a turn is a fraction of what that search has had so far: an easy map is settled
within its first tiny turns, and a long run switches rarely. The next turn goes to the search that has had
least for its weight.
"""

import math
from dataclasses import dataclass, field

from prover.algebra import Model
from prover.bounds.budget.pace import Pace

FIRST_TURN, LONGEST_TURN = 0.25, 200.0
"""In steps."""
GROWTH = 0.5
GAINING_WEIGHT, STALLED_WEIGHT = 10.0, 0.1
"""Of a circuit search, where a prover's is 1."""
STALLED_LATE_WEIGHT = 6.0
"""The search at every depth gains after long silences too: its heats and pressings grow longer and longer."""
PATIENCE = 2.0
"""A circuit search counts as gaining until it has had this many times what its last gain took,"""
WARM_UP, LONG_WARM_UP = 0.1, 500.0
"""and for WARM_UP * gates^2 steps, or LONG_WARM_UP + gates if that is less: a large circuit gains late."""
LARGE, LARGE_WARM_UP, STEEP, CREEPING_WEIGHT = 450, 0.5, 0.007, 0.5
"""From so many gates, and after so many steps a gate, single gains say little: they go on for minutes. There
the full weight needs that steepness, and a search that only creeps gets half a prover's share."""
RATIONAL_WARM_UP = 3.0
"""Times as long over Q with a fixed basis, where a move is dearer and there are more of them."""


@dataclass
class Account:
    """What one search of one map has had, in steps or in milliseconds."""

    shortens: bool
    warm_up: float = 1.0
    stalled_weight: float = STALLED_WEIGHT
    spent: float = 0.0
    pace: Pace = field(default_factory=Pace)
    """Of a circuit search."""

    @classmethod
    def of(cls, model: Model, shortens: bool, gains_late: bool) -> "Account":
        """For the circuit search, which may be one that `gains_late`, or else the prover."""
        warm_up = RATIONAL_WARM_UP if model.scales and not model.free else 1.0
        return cls(shortens, warm_up, STALLED_LATE_WEIGHT if gains_late else STALLED_WEIGHT)

    @property
    def turn(self) -> float:
        """The length of its next turn."""
        return min(max(FIRST_TURN, GROWTH * self.spent), LONGEST_TURN)

    def claim(self, lower: int, upper: int) -> float:
        """With the map at these bounds, the search whose claim is lowest goes next."""
        # Both searches gain more where the bounds lie further apart.
        weight = math.sqrt(max(upper - lower, 1))
        # Proofs come after long silences, so only the circuit search is judged by its recent gains.
        if self.shortens:
            warm_up = self.warm_up * min(WARM_UP * upper**2, LONG_WARM_UP + upper)
            patience = max(PATIENCE * self.pace.effort_at_gain, warm_up)
            freshness = min(1.0, patience / (self.spent + FIRST_TURN))
            gaining = GAINING_WEIGHT * freshness**2
            if upper >= LARGE and self.spent >= LARGE_WARM_UP * upper:
                gaining = min(
                    gaining, max(CREEPING_WEIGHT, GAINING_WEIGHT * (self.pace.steepness / STEEP) ** 2)
                )
            weight *= max(self.stalled_weight, gaining)
        return (self.spent + self.turn) / weight

    def charge(self, amount: float, upper: int) -> None:
        """Book a turn, after which the map has this upper bound."""
        self.spent += amount
        self.pace.book(self.spent, upper)
