"""One race from start to end: resume, search, audit the best scheme, and write it down."""

import contextlib
import os
import time
from collections.abc import Callable
from dataclasses import fields

from prover.auditing.result import AuditResult
from prover.errors import OutputError, holding
from prover.searching.checkpoint import Checkpoint
from prover.searching.conclusion import conclude, file_stem, stored
from prover.searching.coordinator import Coordinator
from prover.searching.entrants import built_runners, content_of, digest, given_runner
from prover.searching.request import Request
from prover.searching.result import SearchResult, StartResult
from prover.searching.starts import Group
from prover.searching.state import State
from prover.workers.opening import open_executor

Watch = Callable[[float, int], None]
"""Told the fraction of the budget that is spent, and the best cost."""


def search_group(
    group: Group,
    request: Request,
    out: str | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    watch: Watch | None = None,
) -> SearchResult:
    """Ctrl-C during the search is not raised: it gives the best so far, marked `interrupted`.

    If a file can't be written at the end, the `OutputError` carries the result.
    """
    began = time.monotonic()
    problem, budget = group.problem, request.search_budget
    checkpoint = (
        None if out is None else Checkpoint(os.path.join(out, _checkpoint_name(group, request)), problem)
    )

    def after_round() -> None:
        if checkpoint:
            with contextlib.suppress(OutputError):  # The search is worth more. The last write reports it.
                checkpoint.save_if_due(state)
        if watch:
            spent = max(state.steps / max(budget.steps, 1), state.seconds / max(budget.seconds, 1e-9))
            watch(min(spent, 1.0), state.best.cost)

    def keep_the_state() -> None:
        try:
            if checkpoint:
                checkpoint.save(state)
        except OutputError as error:
            unsaved.append(error)

    unsaved: list[OutputError] = []
    with checkpoint.held() if checkpoint else contextlib.nullcontext():
        given = [given_runner(each, problem, request.seed) for each in group.documents]
        state = (checkpoint and checkpoint.load(given[0])) or State()
        state.enter(given)
        if (
            request.build
            and request.budget.steps >= 1
            and time.monotonic() - began < budget.seconds - state.seconds
        ):
            state.enter(built_runners(problem, request.seed, request.building_steps))
        if checkpoint:
            checkpoint.save(state)
        after_round()
        with open_executor(jobs, scheduler) as executor, contextlib.ExitStack() as at_the_end:
            at_the_end.callback(keep_the_state)
            state.seconds += time.monotonic() - began
            target = min(request.target or 0, 2**30)
            interrupted = Coordinator(problem, state, budget, request.seed, target).run(executor, after_round)
        # A start that was built has no file. It is set against the first one that was given.
        winner = next((at for at, each in enumerate(given) if each.key == state.leader.key), 0)
        audited = conclude(group.documents[winner], problem, request, state.best, out, interrupted)
        result = _result(audited, state, request)
        with holding(result):
            result = result if out is None else stored(result, problem, out)
    if unsaved:
        with holding(result):
            raise unsaved[0]
    return result


def _result(audited: AuditResult, state: State, request: Request) -> SearchResult:
    ranked = sorted(state.runners, key=lambda each: each.best.score)
    return SearchResult(
        **{field.name: getattr(audited, field.name) for field in fields(audited)},
        seed=request.seed,
        steps=state.steps,
        seconds=state.seconds,
        moves=state.moves,
        target=request.target,
        starts=tuple(
            StartResult(each.name, each.credit, each.start.cost, each.best.cost, each.steps)
            for each in ranked
        ),
    )


def _checkpoint_name(group: Group, request: Request) -> str:
    contents = [content_of(each.subject) for each in group.documents]
    starts = contents[0] if len(contents) == 1 else sorted(set(map(digest, contents)))
    unbuilt = () if request.build else ("no building",)
    return f"{file_stem(group.problem, starts, group.problem.largest, request.seed, *unbuilt)}.checkpoint"
