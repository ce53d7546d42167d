"""One budget for a series of searches, in which what one leaves goes to the next."""

import math
import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

from prover.bounds.budget.limits import Budget

Item = TypeVar("Item")
_SECONDS_A_GATE = 6e-5


class Purse:
    """Steps, a deadline and a seed. Under a limit on steps alone, nothing here depends on the clock."""

    def __init__(self, budget: Budget, seed: int, owner: "Purse | None" = None) -> None:
        self.steps = budget.steps
        self.seed = seed % 2**64
        self._end = time.monotonic() + budget.seconds
        self._owner = owner

    @property
    def seconds(self) -> float:
        """How many are left."""
        return max(0.0, self._end - time.monotonic())

    def affords(self, gates: int) -> bool:
        """Whether there is time to hand so many gates to the kernel, and to replay what comes back."""
        return self.seconds >= _SECONDS_A_GATE * gates

    def keep_back(self, gates: int) -> None:
        """End earlier by that time."""
        self._end -= _SECONDS_A_GATE * gates

    def part(self, fraction: float) -> "Purse":
        """A fraction of what is left. Only what is spent of it leaves this purse."""
        return Purse(Budget(self.seconds * fraction, self.steps * fraction), self.seed, self)

    def shared(self, items: Sequence[Item]) -> Iterator[tuple[Item, "Purse"]]:
        """Each item with an even part of what those before it have left."""
        for done, item in enumerate(items):
            yield item, self.part(1 / (len(items) - done))

    def spend(self, steps: float) -> None:
        """Record the work of a search."""
        if math.isfinite(self.steps):
            self.steps = max(0.0, self.steps - steps)
        if self._owner:
            self._owner.spend(steps)
