"""The searches of a subject's maps take turns here. Under a limit on steps, the clock has no say."""

import math
import time
from collections.abc import Callable, Sequence

from prover.bounds.budget.accounts import FIRST_TURN, Account
from prover.bounds.budget.limits import Budget
from prover.bounds.contests.contest import Contest

Left = Callable[[float], Budget | None]
"""Told the steps spent since it was last asked. Gives what is left, or None at the end."""


def take_turns(contests: Sequence[Contest], left: Left) -> None:
    """Search until the bounds meet or nothing is left."""
    sides = [
        (each, Account.of(each.model, shortens, each.gains_late))
        for shortens in (True, False)
        for each in contests
    ]
    steps = 0.0
    while active := [(contest, account) for contest, account in sides if contest.may_gain(account.shortens)]:
        if (budget := left(steps)) is None:
            return
        contest, account = min(active, key=lambda each: each[1].claim(each[0].lower, each[0].unlimited_upper))
        began = time.monotonic()
        turn = min(account.turn, budget.steps)
        # A turn that reports no work must still bring the end nearer.
        steps = max(
            (contest.shorten if account.shortens else contest.prove)(turn, budget.seconds), FIRST_TURN / 4
        )
        spent = steps if math.isfinite(budget.steps) else 1000 * (time.monotonic() - began)
        account.charge(spent, contest.unlimited_upper)
