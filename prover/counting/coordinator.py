"""Which round of a census comes next: a walk, or a batch of certificates."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from prover.bounds.budget.limits import Budget
from prover.counting.certifying import STEPS_A_CLASS, USUAL_STEPS, Batch, BatchEnd, run_batch
from prover.counting.request import CensusRequest
from prover.counting.state import MARGIN, CensusState, Member, Products
from prover.counting.walking import Walk, WalkEnd, run_walk
from prover.searching.candidate import Problem
from prover.searching.coordinator import round_steps
from prover.searching.dispatch import Dispatcher, Ticket

_BATCH = 25
_MOST_CHEAP = 2000
"""The classes that one round may return to."""
_SETTLING_STEPS = 10_000.0
_SECONDS_A_STEP = 1.6e-3
"""Of a certificate, with its second check and its files."""

_Planned = tuple["_Ticket", Callable[[Any], Any], object]


@dataclass(frozen=True)
class _Ticket(Ticket):
    names: frozenset[str] = frozenset()


class CensusCoordinator(Dispatcher[_Ticket]):
    """Certificates wait while the cap still falls, as most would be for classes that end up above it."""

    def __init__(
        self,
        problem: Problem,
        state: CensusState,
        request: CensusRequest,
        starts: Sequence[Products],
        announce: Callable[[Member], None],
    ) -> None:
        super().__init__(state, request.budget)
        self._problem, self._state, self._request = problem, state, request
        self._starts, self._announce = starts, announce
        self._record = record.additions if (record := request.record(problem)) else None
        self._next_walk = state.rounds
        self._tried: set[str] = set()

    def _next_round(self, left: Budget) -> _Planned | None:
        state, target = self._state, self._request.target
        taken = self._tried.union(*(each.names for each in self._running.values()))
        waiting = [each for name, each in state.members.items() if not each.is_finished and name not in taken]
        waiting.sort(key=lambda each: (each.upper is None, each.lower))
        # What the certificates will take is kept for them, up to half of the budget.
        owed = USUAL_STEPS * len(waiting)
        spare = Budget(
            left.seconds - min(owed * _SECONDS_A_STEP, self._budget.seconds / 2),
            left.steps - min(owed, self._budget.steps / 2),
        )
        is_met = target is not None and state.best is not None and state.best <= target
        walks = spare.steps >= 1 and spare.seconds > 0 and not is_met
        is_settled = state.given_cap is not None or state.steps >= 2 * state.best_since + _SETTLING_STEPS
        if walks and not is_settled:
            waiting = [each for each in waiting if each.upper is None or each.upper <= (self._record or 0)]
        if waiting:
            return self._batch(waiting, left)
        return self._walk(spare) if walks else None

    def _batch(self, waiting: list[Member], left: Budget) -> _Planned:
        most = min(STEPS_A_CLASS, left.steps)
        if waiting[0].upper is None or waiting[0].certificate:
            members, steps = waiting[:1], most
        else:
            count = max(1, int(min(_BATCH, left.steps / USUAL_STEPS)))
            members = [each for each in waiting[:count] if each.upper is not None and not each.certificate]
            most, steps = STEPS_A_CLASS, USUAL_STEPS * len(members)
        task = Batch(self._problem, members, self._record, Budget(left.seconds, most), self._request.seed)
        return _Ticket(steps, frozenset(each.name for each in members)), run_batch, task

    def _walk(self, spare: Budget) -> _Planned:
        state, number = self._state, self._next_walk
        self._next_walk += 1
        rng = random.Random(f"{self._request.seed} {number}")
        cheap = [each.products for each in state.members.values() if each.upper is not None]
        cheap = rng.sample(cheap, min(len(cheap), _MOST_CHEAP))
        # Half, as what it finds wants certificates too.
        budget = Budget(
            spare.seconds / 2 + 0.05, min(round_steps(number, self._problem.rank), spare.steps / 2 + 1)
        )
        target = min(self._request.target or 0, 2**30)
        limits = (state.cap, state.given_cap is None, target, budget)
        return (
            _Ticket(budget.steps),
            run_walk,
            Walk(self._problem, self._starts, cheap, state.seen, *limits, rng.getrandbits(64)),
        )

    def _take(self, ticket: _Ticket, end: WalkEnd | BatchEnd) -> bool:
        if isinstance(end, WalkEnd):
            self._take_walk(end)
        else:
            self._take_batch(ticket, end)
        return end.interrupted

    def _take_walk(self, end: WalkEnd) -> None:
        state = self._state
        uppers = [
            upper + MARGIN for _, _, upper in end.finds if upper is not None and state.given_cap is None
        ]
        within = (each for each in end.finds if each[1] <= min(uppers, default=each[1]))
        members = [Member.of(self._problem, *each) for each in within]
        state.rounds, state.steps, state.moves = (
            state.rounds + 1,
            state.steps + end.steps,
            state.moves + end.moves,
        )
        # The members go first: a class that is seen is never reported again.
        state.enter(each for each in members if each.name not in state.members)
        state.note(end.sightings)

    def _take_batch(self, ticket: _Ticket, end: BatchEnd) -> None:
        state = self._state
        certified = [
            state.members[name].certified_by(certificate, self._problem, is_finished)
            for name, certificate, is_finished in end.certificates
            if name in state.members
        ]
        self._tried |= ticket.names
        state.steps += end.steps
        state.enter(certified)
        for each in certified:
            if self._record is not None and each.upper is not None and each.upper <= self._record:
                self._announce(each)
