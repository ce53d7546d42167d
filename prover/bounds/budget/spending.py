"""What the search of an orbit has left of a budget that a settled claim may cut short."""

import time
from collections.abc import Callable

from prover.bounds.budget.limits import STEPS_A_SECOND, Budget


class Spending:
    """Under a limit on steps alone, nothing here depends on the clock."""

    def __init__(self, budget: Callable[[], Budget], seconds_spent: float = 0.0) -> None:
        self.steps = 0.0
        self.seconds_kept = 0.0
        """For the check. The search always gets half the time."""
        self._budget, self._began = budget, time.monotonic() - seconds_spent

    def spend(self, steps: float) -> None:
        """Record the work of a search."""
        self.steps += steps

    def within(self, steps: float) -> tuple[float, float]:
        """The steps, up to these, and the seconds that are left."""
        whole = self._budget()
        seconds = max(whole.seconds - self.seconds_kept, whole.seconds / 2) - (time.monotonic() - self._began)
        return max(0.0, min(steps, whole.steps - self.steps)), max(0.0, seconds)

    def share(self, fraction: float, most: float) -> float:
        """About this part of the whole budget, in steps."""
        whole = self._budget()
        return min(most, fraction * min(whole.steps, STEPS_A_SECOND * whole.seconds))

    @property
    def is_over(self) -> bool:
        """Whether either limit is reached."""
        return not all(self.within(1.0))

    @property
    def fraction(self) -> float:
        """How much is spent, from 0 to 1."""
        whole = self._budget()
        seconds = (time.monotonic() - self._began) / max(whole.seconds, 1e-9)
        return min(1.0, max(self.steps / max(whole.steps, 1.0), seconds))
