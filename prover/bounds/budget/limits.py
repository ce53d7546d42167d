"""How much search one subject may get."""

import math
from dataclasses import dataclass
from numbers import Real

from prover.errors import InputError

DEFAULT_SECONDS = 10.0
STEPS_A_SECOND = 1000.0
AFTER_REFUTATION = 1000.0
"""Steps enough to give a good counter-example, without keeping a referee waiting for a known answer."""


@dataclass(frozen=True)
class Budget:
    """The search ends at whichever limit comes first. A step is about a millisecond, counted in work."""

    seconds: float = math.inf
    steps: float = math.inf

    @classmethod
    def of(cls, time: float | None = None, steps: float | None = None) -> "Budget":
        """The budget that a user asked for. With neither limit, it is the default time."""
        if time is None and steps is None:
            return cls(seconds=DEFAULT_SECONDS)
        return cls(_limit("time", time), _limit("steps", steps))

    def part(self, share: float) -> "Budget":
        """This share of both limits."""
        return Budget(self.seconds * share, self.steps * share)

    def once_answered(self) -> "Budget":
        """What is left of it for a question that is settled."""
        if math.isfinite(self.steps):
            return Budget(self.seconds, min(self.steps, AFTER_REFUTATION))
        return Budget(seconds=min(self.seconds, AFTER_REFUTATION / STEPS_A_SECOND))

    def covers(self, other: "Budget") -> bool:
        """Whether a search with this budget goes at least as far as one with `other`."""
        return self.seconds >= other.seconds and self.steps >= other.steps


def _limit(name: str, value: object) -> float:
    if value is None:
        return math.inf
    if isinstance(value, bool) or not isinstance(value, Real) or value < 0 or value != value:
        raise InputError(f"{name} must be a number, at least 0, not {value!r}")
    try:
        return float(value)
    except OverflowError:
        return math.inf
