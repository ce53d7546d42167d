"""Run function calls in this process, in local worker processes or on a Dask cluster.

with open_executor(jobs, scheduler) as executor:
    while there is work or executor.pending:
        while there is work and executor.has_room:
            executor.submit(tag, function, *arguments)
        done = executor.next_done()
"""

import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Self

from prover.errors import ProverError


class WorkerLostError(ProverError):
    """The process that ran one call died. Other calls are not affected."""


class ClusterError(ProverError):
    """The cluster can't be reached, or can't run this package."""


class NoWorkerError(ClusterError):
    """The time to wait has passed, and no worker has taken up a pending call."""


@dataclass(frozen=True)
class Done:
    """The end of one call."""

    tag: Any
    value: Any = None
    error: BaseException | None = None

    def result(self) -> Any:
        """What the call returned. Raises what it raised."""
        if self.error is not None:
            raise self.error
        return self.value


class Executor(ABC):
    """Calls go in while there is room, and come out as they end. Functions and arguments must pickle."""

    @property
    @abstractmethod
    def slots(self) -> int:
        """How many calls are worth having in flight."""

    @property
    @abstractmethod
    def pending(self) -> int:
        """How many calls have been submitted and not yet handed back."""

    @property
    def has_room(self) -> bool:
        """Whether another call may be submitted."""
        return self.pending < self.slots

    @abstractmethod
    def submit(self, tag: Any, function: Callable[..., Any], *arguments: Any) -> None:
        """Start a call. `tag` stays here, and comes back with its result."""

    def places(self, wanted: int = 0) -> Sequence[Hashable]:
        """A name for each slot, as `submit_to` takes it; or `wanted` names, where more can take turns."""
        return range(max(self.slots, wanted))

    def submit_to(self, place: Any, tag: Any, function: Callable[..., Any], *arguments: Any) -> None:
        """`submit` to the process behind an idle place, or to another one if that is gone."""
        self.submit(tag, function, *arguments)

    @abstractmethod
    def next_done(self, patience: float = math.inf) -> Done:
        """Wait for any pending call to end.

        Past `patience` seconds it waits only while a call is running, and then raises `NoWorkerError`.
        """

    def interrupt(self) -> list[Done]:
        """After Ctrl-C: pass it on to the pending calls, and give those that still end in good order."""
        return []

    @abstractmethod
    def close(self) -> None:
        """Give up the pending calls and release the workers."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class InlineExecutor(Executor):
    """Runs each call in this process, when its result is asked for."""

    def __init__(self) -> None:
        self._calls: deque[tuple[Any, Callable[..., Any], tuple[Any, ...]]] = deque()

    @property
    def slots(self) -> int:
        return 1

    @property
    def pending(self) -> int:
        return len(self._calls)

    def submit(self, tag: Any, function: Callable[..., Any], *arguments: Any) -> None:
        self._calls.append((tag, function, arguments))

    def next_done(self, patience: float = math.inf) -> Done:
        tag, function, arguments = self._calls.popleft()
        try:
            return Done(tag, function(*arguments))
        except Exception as error:
            return Done(tag, error=error)

    def close(self) -> None:
        self._calls.clear()
