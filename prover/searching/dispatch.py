"""Supplies the workers with rounds until the budget is spent. `search` and `census` say what a round is."""

import logging
import math
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

from prover.bounds.budget.limits import Budget
from prover.errors import ReplayError
from prover.workers.executor import Done, Executor, NoWorkerError, WorkerLostError

_MOST_FAILURES = 3
"""Rounds in a row that may be lost or refused before the run gives up."""

_log = logging.getLogger(__name__)


class Progress(Protocol):
    """What a run has spent, resumed runs included."""

    seconds: float

    @property
    def steps(self) -> float:
        """Of all workers."""


@dataclass(frozen=True)
class Ticket:
    """What stays here of a round that is under way."""

    steps: float


AnyTicket = TypeVar("AnyTicket", bound=Ticket)


class Dispatcher(ABC, Generic[AnyTicket]):
    """The budget counts from the state's beginning, so a resumed run spends what is left of it."""

    def __init__(self, progress: Progress, budget: Budget) -> None:
        self._progress, self._budget = progress, budget
        self._began = time.monotonic() - progress.seconds
        self._tickets = 0
        self._running: dict[int, AnyTicket] = {}
        self._ended: dict[int, Done] = {}  # kept until absorbed, so that Ctrl-C loses none
        self._failures = 0

    @property
    def _has_met_its_target(self) -> bool:
        """Whether the rounds under way may be dropped."""
        return False

    @abstractmethod
    def _next_round(self, left: Budget) -> tuple[AnyTicket, Callable[[Any], Any], object] | None:
        """Its ticket, the function that a worker runs, and the argument. None if there is none for now."""

    @abstractmethod
    def _take(self, ticket: AnyTicket, end: Any) -> bool:
        """Check and keep what a round gave. Gives whether Ctrl-C cut it short."""

    def run(self, executor: Executor, after_round: Callable[[], None]) -> bool:
        """Until the budget is spent or the target is met. Gives whether Ctrl-C ended it."""
        try:
            while not self._has_met_its_target:
                while len(self._running) < executor.slots and self._submit(executor):
                    pass
                if not self._running:
                    break
                done = self._next_done(executor)
                if self._absorb(done):
                    raise KeyboardInterrupt
                del self._ended[done.tag[0]]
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
        steps = self._budget.steps - self._progress.steps - sum(each.steps for each in self._running.values())
        left = Budget(self._seconds_left(), steps)
        if left.steps < 1 or left.seconds <= 0 or (planned := self._next_round(left)) is None:
            return False
        ticket, function, task = planned
        self._running[self._tickets] = ticket
        self._tickets += 1
        executor.submit((self._tickets - 1, ticket), function, task)
        return True

    def _next_done(self, executor: Executor) -> Done:
        """With a budget of steps the rounds are taken in order, so that the run repeats exactly."""
        in_order = self._budget.steps < math.inf
        while not self._ended or (in_order and min(self._running) not in self._ended):
            done = executor.next_done(self._seconds_left())
            self._ended[done.tag[0]] = done
        return self._ended[min(self._ended)]

    def _absorb(self, done: Done) -> bool:
        number, ticket = done.tag
        self._running.pop(number, None)
        self._progress.seconds = time.monotonic() - self._began
        try:
            if self._take(ticket, done.result()):
                return True
        except (WorkerLostError, ReplayError) as error:
            self._failures += 1
            if self._failures >= _MOST_FAILURES:
                raise type(error)(
                    f"{_MOST_FAILURES} rounds in a row gave no scheme; the last: {error}"
                ) from error
            _log.warning("a round gave no scheme: %s", error)
            return False
        self._failures = 0
        return False
