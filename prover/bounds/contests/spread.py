"""Spread the searches of one subject over many workers.

A lane is one search of one map: its circuit search, or its prover in one direction. A lane lives in one
worker, and takes turns there as in `turns`. Every turn starts from the best bounds of all lanes. A worker
whose own lanes are far ahead of their share opens another, with a new seed, for the search furthest behind.

Three maps can't be split evenly between two workers. So each map gets a process, and two run at a time.
"""

import contextlib
import copy
import math
import uuid
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace

from prover.bounds.budget.accounts import Account
from prover.bounds.circuits.kernels import seeks_every_depth
from prover.bounds.contests import lanes
from prover.bounds.contests.standing import Standing, Task
from prover.bounds.contests.turns import Left
from prover.bounds.lower.prover import orientations
from prover.workers.executor import Done, Executor, NoWorkerError, WorkerLostError

_SHORTEST_TURN = 8.0
"""In steps: sending a turn and its report must cost little beside it."""
_AHEAD = 3.0
"""How many times its share a worker's lanes may have had before it helps elsewhere."""
_TRIAL = 20.0
"""The milliseconds that a prover gets before its share depends on its bound."""
_TAKEN_OVER = 3.0
"""How much more of its time a prover gives to systematic searches for each lane that anneals beside it."""
_MOST_LOSSES = 3
"""A lane whose worker dies more often than this is taken to be the cause."""


@dataclass
class _Lane:
    name: str
    direction: bool | None
    seed: int
    account: Account
    place: Hashable | None = None
    own_bound: int = 0
    started: bool = False
    busy: bool = False
    goes_on: bool = True
    losses: int = 0


class Spread:
    """The coordinator. `standings` always holds the best so far, so Ctrl-C loses a turn at most."""

    def __init__(self, tasks: Mapping[str, Task], standings: dict[str, Standing], seed: int) -> None:
        self.standings = standings
        self._tasks, self._seed, self._run = tasks, seed, uuid.uuid4().hex
        late = {
            name: seeks_every_depth(task.factor_map, task.model.free, task.depth)
            for name, task in tasks.items()
        }
        self._lanes = [
            _Lane(name, None, seed, Account.of(task.model, True, late[name])) for name, task in tasks.items()
        ]
        for name, task in tasks.items():
            directions = orientations(task.factor_map, task.basis) if task.proves else []
            self._lanes += [_Lane(name, each, seed, Account(shortens=False)) for each in directions]

    def run(self, executor: Executor, left: Left) -> None:
        """Search until the bounds meet or no time is left."""
        patience = 0.0
        open_maps = list(dict.fromkeys(lane.name for lane in self._open()))
        if len(homes := executor.places(len(open_maps))) > len(executor.places()):
            for lane in self._open():
                lane.place = homes[open_maps.index(lane.name)]
        while True:
            if self._open() and (budget := left(0.0)):
                patience = budget.seconds
                self._hand_out(executor, executor.places(len(open_maps)), patience)
            if not executor.pending:
                break
            self._collect(executor.next_done(patience))
        # One call goes out in any case, so that workers that can't run this package never pass unnoticed.
        for place in {lane.place for lane in self._lanes if lane.started} or executor.places()[:1]:
            executor.submit_to(place, None, lanes.forget, self._run)
        with contextlib.suppress(NoWorkerError):  # Workers that have left hold nothing.
            while executor.pending:
                executor.next_done(0)

    def _hand_out(self, executor: Executor, places: Sequence[Hashable], seconds: float) -> None:
        """Fill the free slots, first with the places whose lanes are furthest behind."""

        def urgency(place: Hashable) -> float:
            return min((self._claim(lane) for lane in self._open() if lane.place == place), default=math.inf)

        taken, slots = {lane.place for lane in self._lanes if lane.busy}, len(executor.places())
        for place in sorted((each for each in places if each not in taken), key=urgency):
            if len(taken.intersection(places)) < slots and (lane := self._next_for(place, set(places))):
                taken.add(place)
                executor.submit_to(place, lane, lanes.take_turn, self._turn(lane, seconds))

    def _open(self) -> list[_Lane]:
        def is_open(lane: _Lane) -> bool:
            standing = self.standings[lane.name]
            return (standing.searched if lane.account.shortens else standing.lower) < standing.upper

        return [lane for lane in self._lanes if lane.goes_on and is_open(lane)]

    def _claim(self, lane: _Lane) -> float:
        standing, account = self.standings[lane.name], lane.account
        claim = account.claim(standing.lower, standing.upper)
        if account.shortens or account.spent < _TRIAL:
            return claim
        rivals = [each for each in self._lanes if each.name == lane.name and each.goes_on]
        leader = max(rivals, key=lambda each: each.own_bound)
        if leader.direction == lane.direction:
            return claim
        return claim * (5 << 2 * min(leader.own_bound - lane.own_bound, 4))

    def _next_for(self, place: Hashable, places: set[Hashable]) -> _Lane | None:
        running = self._open()
        idle = [lane for lane in running if not lane.busy]
        own = min(
            (each for each in idle if each.place == place or each.place not in places),
            key=self._claim,
            default=None,
        )
        here = {(lane.name, lane.direction) for lane in running if lane.place == place}
        elsewhere = [
            lane for lane in running if lane.place in places and (lane.name, lane.direction) not in here
        ]
        behind = min(elsewhere, key=self._shared_claim, default=None)
        if behind and (own is None or self._claim(own) > _AHEAD * max(self._shared_claim(behind), _TRIAL)):
            own = _Lane(
                behind.name,
                behind.direction,
                self._seed + (len(self._lanes) << 32),
                copy.deepcopy(behind.account),
            )
            own.own_bound = behind.own_bound
            self._lanes.append(own)
        if own and own.place != place:
            own.place, own.started = place, False
        return own

    def _shared_claim(self, lane: _Lane) -> float:
        """A search that has many lanes is that much less behind."""
        return self._claim(lane) * len(self._lanes_like(lane))

    def _lanes_like(self, lane: _Lane) -> list[_Lane]:
        search = (lane.name, lane.direction)
        return [each for each in self._lanes if each.goes_on and (each.name, each.direction) == search]

    def _turn(self, lane: _Lane, seconds: float) -> lanes.Turn:
        best, start = self.standings[lane.name], None
        if not lane.started:
            task = self._tasks[lane.name]
            if best.evidence:
                task = replace(task, proved=best.lower, evidence=best.evidence)
            if not lane.account.shortens:
                task = replace(task, circuit=None, conversion=None)
            elif lane.account.spent:
                task = replace(task, circuit=best.circuit, conversion=best.conversion)
            start = (task, lane.seed, lane.direction)
        lane.started = lane.busy = True
        key = (self._run, next(number for number, each in enumerate(self._lanes) if each is lane))
        steps = max(lane.account.turn, _SHORTEST_TURN)
        known = (best.lower, best.searched, best.upper)
        return lanes.Turn(key, start, lane.account.shortens, steps, seconds, known, self._emphasis(lane))

    def _emphasis(self, lane: _Lane) -> float:
        """A new seed would only repeat the branching and the whole pursuits, so one lane does them all."""
        first, *others = self._lanes_like(lane)
        return (1.0 + _TAKEN_OVER * len(others)) if lane is first else 0.0

    def _collect(self, done: Done) -> None:
        lane: _Lane = done.tag
        lane.busy = False
        lost = isinstance(done.error, WorkerLostError) and lane.losses < _MOST_LOSSES
        report: lanes.Report | None = None if lost else done.result()
        if report is None:
            lane.started, lane.losses = False, lane.losses + lost
            return
        self.standings[lane.name] = after = self.standings[lane.name].with_gains_of(report.standing)
        lane.own_bound, lane.goes_on = report.own_bound, report.goes_on
        lane.account.charge(report.milliseconds, after.upper)


def first_standing(task: Task, seed: int) -> Standing:
    """What is known before any search."""
    return Standing.of(task.contest(seed), task.proved, math.inf)
