"""Hands rounds to the workers, checks what comes back, and lets them share their best schemes."""

import logging
import math
import random
import time
from collections.abc import Callable
from dataclasses import dataclass

from prover.bounds.budget import Budget
from prover.errors import ReplayError
from prover.searching.candidate import Problem
from prover.searching.rounds import Round, RoundEnd, run_round
from prover.searching.state import State
from prover.workers.executor import Done, Executor, WorkerLostError

_FIRST_STEPS = 250.0
_ROUND_STEPS = 3000.0
_STEPS_A_PRODUCT = 12.0
_SHARE_EVERY = 4
"""One round in this many starts from the best scheme of all workers..."""
_RESTART_EVERY = 8
"""...and one in this many from the start again."""
_MOST_FAILURES = 3
"""Rounds in a row that may be lost or refused before the run gives up."""

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Ticket:
    number: int
    lane: int
    steps: float


class Coordinator:
    """The budget counts from the state's beginning, so a resumed run spends what is left of it."""

    def __init__(self, problem: Problem, state: State, budget: Budget, seed: int, target: int) -> None:
        self._problem, self._state, self._budget = problem, state, budget
        self._seed, self._target = seed, target
        self._began = time.monotonic() - state.seconds
        self._next = state.rounds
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
        return False

    def _submit(self, executor: Executor) -> bool:
        state, number = self._state, self._next
        steps_left = self._budget.steps - state.steps - sum(each.steps for each in self._running.values())
        seconds_left = self._budget.seconds - (time.monotonic() - self._began)
        if steps_left < 1 or seconds_left <= 0:
            return False
        lane = min(set(range(len(self._running) + 1)) - {each.lane for each in self._running.values()})
        longest = max(_ROUND_STEPS, _STEPS_A_PRODUCT * self._problem.rank)
        steps = min(_FIRST_STEPS * 2 ** min(number, 20), longest, steps_left)
        rng = random.Random(f"{self._seed} {number}")
        restart = number == 1 or rng.randrange(_RESTART_EVERY) == 0
        shares = rng.randrange(_SHARE_EVERY) == 0
        start = state.start if restart else state.best if shares else state.walkers.get(lane, state.best)
        task = Round(
            self._problem, start, Budget(seconds_left, steps), rng.getrandbits(64), self._target, restart
        )
        self._running[number] = _Ticket(number, lane, steps)
        self._next += 1
        executor.submit(self._running[number], run_round, task)
        return True

    def _next_done(self, executor: Executor) -> Done:
        """With a budget of steps the rounds are taken in order, so that the run repeats exactly."""
        in_order = self._budget.steps < math.inf
        while not self._ended or (in_order and min(self._running) not in self._ended):
            done = executor.next_done()
            self._ended[done.tag.number] = done
        return self._ended[min(self._ended)]

    def _absorb(self, done: Done) -> bool:
        """Gives whether Ctrl-C cut the round short. Such a round leaves only its best scheme."""
        state = self._state
        self._running.pop(done.tag.number, None)
        state.seconds = time.monotonic() - self._began
        try:
            end: RoundEnd = done.result()
            if end.best.cost < state.best.cost:
                state.best = self._problem.admit(end.best)
            if end.interrupted:
                return True
            state.walkers[done.tag.lane] = self._problem.admit(end.last)
        except (WorkerLostError, ReplayError) as error:
            self._failures += 1
            if self._failures >= _MOST_FAILURES:
                raise type(error)(
                    f"{_MOST_FAILURES} rounds in a row gave no scheme; the last: {error}"
                ) from error
            _log.warning("a round gave no scheme: %s", error)
            return False
        self._failures = 0
        state.rounds = max(state.rounds, done.tag.number + 1)
        state.steps += end.steps
        state.moves += end.moves
        return False
