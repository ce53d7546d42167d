"""How fast a search gains, and what that means for a search in a wider model that runs beside it."""

from bisect import bisect_right

LONGEST_TURN = 50.0
"""Of a rival, in steps."""
_WARM_UP_STEPS_A_GATE = 0.15
"""Before that its pace is unknown: a search reports only after whole rounds."""
_TOLERANCE = 0.002
"""What sharing with a wider search may cost, as a part of the gates."""
_CLOSE, _FAR = 0.005, 0.15
"""The narrower search keeps up while it is at most the first part behind, and is lost past the second."""
_GAINING_SHARE, _STALLED_SHARE, _BEHIND_SHARE, _LOST_SHARE = 0.9, 0.3, 0.15, 0.005
_TRIAL_STEPS_A_GATE = 0.5
"""It has this many before it can count as lost."""


class Pace:
    """A cost against the effort that it took."""

    def __init__(self) -> None:
        self.effort = 0.0
        self._efforts: list[float] = []
        self._costs: list[int] = []

    def book(self, effort: float, cost: int) -> None:
        """The cost after so much effort in all."""
        self.effort = effort
        if not self._costs or cost < self.cost:
            self._efforts.append(effort)
            self._costs.append(cost)

    @property
    def effort_at_gain(self) -> float:
        """What the least cost took."""
        return self._efforts[-1] if self._efforts else 0.0

    @property
    def cost(self) -> int:
        """The least so far."""
        return self._costs[-1]

    @property
    def steepness(self) -> float:
        """What the last doubling of the effort has gained, as a part of the cost."""
        halfway = max(0, bisect_right(self._efforts, self.effort / 2) - 1)
        return (self._costs[halfway] - self.cost) / max(1, self.cost)


class Rivalry:
    """Shares steps between a search and one in a narrower model, which is faster and hands over its finds.

    If `is_owed`, the narrower search is one that a user could have run alone. It then keeps so much of the
    steps that the pair is never more than `_TOLERANCE` behind it, wherever the budget ends.
    """

    def __init__(self, narrow_cost: int, wide_cost: int, is_owed: bool) -> None:
        self._pace, self._is_owed = Pace(), is_owed
        self._pace.book(0.0, narrow_cost)
        self._opens = is_owed or narrow_cost <= wide_cost * (1 + _FAR)
        self._credit = 0.0 if self._opens else -1.0

    @property
    def narrow_is_next(self) -> bool:
        """Whose turn it is."""
        return self._credit >= 0

    @property
    def is_warm(self) -> bool:
        """Whether the narrower search is past its start, and has something to hand over."""
        return self._pace.effort >= _WARM_UP_STEPS_A_GATE * self._pace.cost

    def book(self, steps: float, narrow_cost: int, wide_cost: int) -> None:
        """The turn that was due, and the costs after it."""
        if self.narrow_is_next:
            self._pace.book(self._pace.effort + steps, narrow_cost)
            self._credit -= steps
        self._credit += steps * self._share(narrow_cost, min(narrow_cost, wide_cost))

    def _share(self, narrow_cost: int, best_cost: int) -> float:
        behind, spent = (narrow_cost - best_cost) / max(1, best_cost), self._pace.effort
        if behind > _FAR and spent > _TRIAL_STEPS_A_GATE * best_cost:
            return _LOST_SHARE
        if behind > _CLOSE:
            share = _BEHIND_SHARE
        else:
            share = _GAINING_SHARE if spent <= 2 * self._pace.effort_at_gain else _STALLED_SHARE
        if self._opens and not self.is_warm:
            return 1.0
        if not self._is_owed:
            return share
        # With this share it is so many doublings short of where it would be alone.
        steepness = self._pace.steepness
        return max(share, 2 ** -((behind + _TOLERANCE) / steepness) if steepness else 0.0)
