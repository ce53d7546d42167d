"""Audit many inputs: keep the workers fed, and give the outcomes in the order of the inputs."""

from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import Any, cast

from prover.auditing.job import Case, Job, search_remotely
from prover.auditing.outcome import Outcome
from prover.auditing.result import AuditResult
from prover.auditing.searches import Watch
from prover.errors import LimitError, ProverError, ReplayError
from prover.formats import Item
from prover.kernel import native
from prover.workers.executor import ClusterError, Done, Executor, InlineExecutor
from prover.workers.opening import open_executor

MOST_HELD_BACK, MOST_DETAILED_HELD_BACK = 2000, 200
"""Outcomes that may wait behind a slow input. Past that no new input starts, so memory stays flat."""


def audit_items(
    items: Iterable[Item | Case],
    job: Job,
    jobs: int = 1,
    scheduler: str | None = None,
    watch: Watch | None = None,
) -> Generator[Outcome, None, None]:
    """An outcome for each item. After Ctrl-C: the best so far of those under way, then KeyboardInterrupt."""
    if scheduler is None:
        native()
    with open_executor(jobs, scheduler) as workers:
        first = list(islice(items := iter(items), 2))
        shared = workers if len(first) == 1 and job.spreads_over(workers) else None
        # A lone input needs no process of its own, and its progress can be shown.
        executor = InlineExecutor() if shared or (len(first) == 1 and scheduler is None) else workers
        here = isinstance(executor, InlineExecutor)
        run = _Run(job, executor, scheduler is not None and not shared, watch if here else None, shared)
        try:
            yield from run.outcomes(chain(first, items))
        except KeyboardInterrupt:
            for done in executor.interrupt():
                run.collect(done)
            yield from run.remaining()
            raise
        if run.unsaved:
            yield from run.remaining()
            raise run.unsaved


def audit_alone(
    case: Case, job: Job, jobs: int = 1, scheduler: str | None = None, watch: Watch | None = None
) -> AuditResult:
    """The result for one input, or its error. After Ctrl-C it is the best so far, and says so."""
    outcomes: list[Outcome] = []
    try:
        outcomes += audit_items([case], replace(job, detailed=True), jobs, scheduler, watch)
    except KeyboardInterrupt:
        if not (outcomes and outcomes[0].interrupted):
            raise
    if error := outcomes[0].error:
        raise error
    return cast(AuditResult, outcomes[0].found)


class _Run:
    def __init__(
        self, job: Job, executor: Executor, remote: bool, watch: Watch | None, shared: Executor | None
    ) -> None:
        """`executor` runs the inputs, and `shared` the searches of a lone one."""
        self._shared = shared
        self._job, self._executor, self._remote, self._watch = job, executor, remote, watch
        self._ready: dict[int, Outcome] = {}
        self._started = self._given = 0
        self._interrupted = False
        self.unsaved: ProverError | None = None

    def outcomes(self, items: Iterator[Item | Case]) -> Iterator[Outcome]:
        while not self.unsaved:
            if self._interrupted:
                raise KeyboardInterrupt
            if self._given in self._ready:
                self._given += 1
                yield self._ready.pop(self._given - 1)
            elif self._has_room() and (item := next(items, None)):
                self._start(item)
            elif self._executor.pending:
                self.collect(self._executor.next_done())
            else:
                return

    def remaining(self) -> Iterator[Outcome]:
        return (self._ready[number] for number in sorted(self._ready))

    def collect(self, done: Done) -> None:
        number, name, case = done.tag
        if case is None:
            self._attempt(number, name, done.result)
        else:
            self._attempt(
                number, name, lambda: self._job.finish(case, self._job.receive(case, done.result()))
            )

    def _has_room(self) -> bool:
        most = MOST_DETAILED_HELD_BACK if self._job.detailed else MOST_HELD_BACK
        return self._executor.has_room and len(self._ready) < most + 4 * self._executor.slots

    def _start(self, item: Item | Case) -> None:
        number, self._started = self._started, self._started + 1
        self._attempt(number, item.name, lambda: self._job.recall(item) or self._submit(number, item))

    def _submit(self, number: int, item: Item | Case) -> Outcome | None:
        """Gives the outcome if no worker is needed."""
        job, case = self._job, None
        call: tuple[Any, ...] = (job.run, item, self._watch, self._shared)
        if self._remote:
            case = job.prepare(item)
            if case.finished:
                return job.finish(case, job.search(case))
            call = (search_remotely, case, job.settings)
        self._executor.submit((number, item.name, case), *call)
        return None

    def _attempt(self, number: int, name: str, step: Callable[[], Outcome | None]) -> None:
        """Whatever goes wrong with one input is that input's outcome, and the others go on."""
        try:
            outcome = step()
        except ClusterError:
            raise
        except ProverError as error:
            outcome = Outcome.of_error(name, error)
        except MemoryError:
            outcome = Outcome.of_error(name, LimitError("out of memory"))
        except Exception as error:
            internal = ReplayError(f"internal error: {error!r}")
            internal.__cause__ = error
            outcome = Outcome.of_error(name, internal)
        if outcome:
            self._ready[number] = outcome
            self._interrupted |= outcome.interrupted
            self.unsaved = self.unsaved or outcome.unsaved
