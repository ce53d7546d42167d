"""Run the searches of a subject's maps, in this process or on workers."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial

from prover.auditing.settings import Settings
from prover.bounds.budget.limits import Budget
from prover.bounds.budget.plan import Plan
from prover.bounds.contests.contest import Contest
from prover.bounds.contests.spread import Spread, first_standing
from prover.bounds.contests.standing import Standing, Task
from prover.bounds.contests.turns import Left, take_turns
from prover.workers.executor import Executor, NoWorkerError

Watch = Callable[[float, int, int], None]
"""Told the fraction of the budget that is spent, and the lower and upper totals. At 1, the check begins."""


@dataclass
class Searches:
    """The searches of all maps, within their share of the budget."""

    plan: Plan
    settings: Settings
    watch: Watch | None
    interrupted: bool = False
    notes: tuple[str, ...] = ()

    def here(self, tasks: dict[str, Task]) -> dict[str, Standing]:
        """In turns."""
        contests = {name: task.contest(self.settings.seed) for name, task in tasks.items()}
        self._run(partial(take_turns, list(contests.values())), contests)
        return {name: Standing.of(each, tasks[name].proved, math.inf) for name, each in contests.items()}

    def on_workers(self, tasks: dict[str, Task], executor: Executor) -> dict[str, Standing]:
        """Side by side. The circuits have been replayed only there."""
        seed = self.settings.seed
        spread = Spread(tasks, {name: first_standing(task, seed) for name, task in tasks.items()}, seed)
        try:
            self._run(partial(spread.run, executor), spread.standings)
        except NoWorkerError as error:
            self.notes = (str(error),)
        return spread.standings

    def _run(self, run: Callable[[Left], None], maps: Mapping[str, Contest | Standing]) -> None:
        def left(steps: float) -> Budget | None:
            self.plan.spend(steps)
            lower, upper = totals(maps.values())
            checking_seconds = sum(each.checking_seconds for each in maps.values())
            state = self.plan.for_search(self.settings.budget_at(lower, upper), checking_seconds, upper)
            if state and self.watch:
                self.watch(state[1], lower, upper)
            return state[0] if state else None

        try:
            run(left)
        except KeyboardInterrupt:
            self.interrupted = True


def totals(maps: Iterable[Contest | Standing]) -> tuple[int, int]:
    """The lower and the upper bound on all stages."""
    lower = upper = 0
    for each in maps:
        lower += each.lower + each.offset
        upper += each.upper + each.offset
    return lower, upper
