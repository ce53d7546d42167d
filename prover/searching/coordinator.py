"""Hands rounds to the workers, checks what comes back, and lets them share their best schemes."""

import logging
import math
import random
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from prover.bounds.budget import Budget
from prover.errors import ReplayError
from prover.searching.candidate import Problem
from prover.searching.race import next_runner
from prover.searching.rounds import Round, RoundEnd, run_round
from prover.searching.state import State
from prover.workers.executor import Done, Executor, NoWorkerError, WorkerLostError

_FIRST_STEPS = 250.0
_ROUND_STEPS = 3000.0
_STEPS_A_PRODUCT = 12.0
_SHARE_EVERY = 4
"""One round in this many starts from the best scheme that its start has led to..."""
_RESTART_EVERY = 8
"""...and one in this many from the start again."""
_MOST_FAILURES = 3
"""Rounds in a row that may be lost or refused before the run gives up."""

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Ticket:
    number: int
    runner: int
    round: int
    """Its number among the runner's own, which seeds it. So a start runs in a race as it does alone."""
    lane: int
    steps: float


class Coordinator:
    """The budget counts from the state's beginning, so a resumed run spends what is left of it."""

    def __init__(self, problem: Problem, state: State, budget: Budget, seed: int, target: int) -> None:
        self._problem, self._state, self._budget = problem, state, budget
        self._seed, self._target = seed, target
        self._began = time.monotonic() - state.seconds
        self._tickets = 0
        self._next_rounds = [each.rounds for each in state.runners]
        self._running: dict[int, _Ticket] = {}
        self._ended: dict[int, Done] = {}  # kept until absorbed, so that Ctrl-C loses none
        self._failures = 0

    def run(self, executor: Executor, after_round: Callable[[], None]) -> bool:
        """Search until the budget is spent or the target is met. Gives whether Ctrl-C ended it."""
        try:
            while self._state.best.cost > self._target:
                while len(self._running) < executor.slots and self._submit(executor):
                    pass
                if not self._running:
                    break
                done = self._next_done(executor)
                if self._absorb(done):
                    raise KeyboardInterrupt
                del self._ended[done.tag.number]
                after_round()
        except KeyboardInterrupt:
            for done in [*self._ended.values(), *executor.interrupt()]:
                self._absorb(done)
            return True
        except NoWorkerError as error:
            _log.warning("%s", error)
            for done in self._ended.values():
                self._absorb(done)
        return False

    def _seconds_left(self) -> float:
        return self._budget.seconds - (time.monotonic() - self._began)

    def _submit(self, executor: Executor) -> bool:
        under_way: dict[int, float] = defaultdict(float)
        for each in self._running.values():
            under_way[each.runner] += each.steps
        steps_left = self._budget.steps - self._state.steps - sum(under_way.values())
        seconds_left = self._seconds_left()
        if steps_left < 1 or seconds_left <= 0:
            return False
        chosen = next_runner(self._state, under_way)
        runner, number = self._state.runners[chosen], self._next_rounds[chosen]
        lanes = {each.lane for each in self._running.values() if each.runner == chosen}
        lane = min(set(range(len(lanes) + 1)) - lanes)
        longest = max(_ROUND_STEPS, _STEPS_A_PRODUCT * self._problem.rank)
        steps = min(_FIRST_STEPS * 2 ** min(number, 20), longest, steps_left)
        rng = random.Random(f"{self._seed} {number}")
        restart = number == 1 or rng.randrange(_RESTART_EVERY) == 0
        shares = rng.randrange(_SHARE_EVERY) == 0
        start = runner.start if restart else runner.best if shares else runner.walkers.get(lane, runner.best)
        budget, to_beat = Budget(seconds_left, steps), self._state.best.cost
        task = Round(self._problem, start, budget, rng.getrandbits(64), self._target, restart, to_beat)
        ticket = self._running[self._tickets] = _Ticket(self._tickets, chosen, number, lane, steps)
        self._tickets += 1
        self._next_rounds[chosen] += 1
        executor.submit(ticket, run_round, task)
        return True

    def _next_done(self, executor: Executor) -> Done:
        """With a budget of steps the rounds are taken in order, so that the run repeats exactly."""
        in_order = self._budget.steps < math.inf
        while not self._ended or (in_order and min(self._running) not in self._ended):
            done = executor.next_done(self._seconds_left())
            self._ended[done.tag.number] = done
        return self._ended[min(self._ended)]

    def _absorb(self, done: Done) -> bool:
        """Gives whether Ctrl-C cut the round short. Such a round leaves only its best scheme."""
        state, runner = self._state, self._state.runners[done.tag.runner]
        self._running.pop(done.tag.number, None)
        state.seconds = time.monotonic() - self._began
        before = runner.best.cost
        try:
            end: RoundEnd = done.result()
            if end.best.score < runner.best.score:
                runner.best = self._problem.admit(end.best)
            if end.interrupted:
                return True
            runner.walkers[done.tag.lane] = self._problem.admit(end.last)
        except (WorkerLostError, ReplayError) as error:
            self._failures += 1
            if self._failures >= _MOST_FAILURES:
                raise type(error)(
                    f"{_MOST_FAILURES} rounds in a row gave no scheme; the last: {error}"
                ) from error
            _log.warning("a round gave no scheme: %s", error)
            return False
        self._failures = 0
        # The first round mostly repairs the start's program, which says little of what is to come.
        runner.gain = runner.gain / 2 + (before - runner.best.cost) / (1 if done.tag.round else 8)
        runner.rounds = max(runner.rounds, done.tag.round + 1)
        runner.steps += end.steps
        state.moves += end.moves
        return False
