"""Whose turn it is, among the searches of a subject's maps.

Searches take turns, and a turn is a fraction of what that search has had so far: an easy map is settled
within its first tiny turns, and a long run switches rarely. The next turn goes to the search that has had
least for its weight.
"""

import math
from dataclasses import dataclass

from prover.algebra import Model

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


@dataclass
class Account:
    """What one search of one map has had, in steps or in milliseconds."""

    shortens: bool
    warm_up: float = 1.0
    stalled_weight: float = STALLED_WEIGHT
    spent: float = 0.0
    spent_at_gain: float = 0.0

    @classmethod
    def of(cls, model: Model, shortens: bool, races: bool) -> "Account":
        """For the circuit search, which may be one that `races` starts, or else the prover."""
        warm_up = RATIONAL_WARM_UP if model.scales and not model.free else 1.0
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
