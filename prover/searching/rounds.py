"""One round of the search: the piece of work that a worker gets, and what a kill can lose at most."""

import contextlib
import random
import time
from dataclasses import dataclass

from prover.bounds.budget import Budget
from prover.searching.candidate import Candidate, Problem
from prover.searching.crossing import crossing_for

_BLOCKS_SHARE = 0.5


@dataclass(frozen=True)
class Round:
    """Where to start, and for how long."""

    problem: Problem
    start: Candidate
    budget: Budget
    seed: int
    target: int
    from_blocks: bool = False
    """Whether to put the start together anew from its blocks, if it has any."""


@dataclass(frozen=True)
class RoundEnd:
    """What a round found. Nothing in it has been checked."""

    best: Candidate
    last: Candidate
    steps: float
    moves: int
    interrupted: bool


def run_round(task: Round) -> RoundEnd:
    """Search within the budget. Ctrl-C is not raised: it gives the best so far."""
    worker = _Worker(task)
    with contextlib.suppress(KeyboardInterrupt):
        start = worker.reassemble() if task.from_blocks and not task.start.bases else task.start
        worker.search(start, 1.0, task.target)
        worker.interrupted = False
    return worker.end()


class _Worker:
    def __init__(self, task: Round) -> None:
        self.interrupted = True
        self._task = task
        self._rng = random.Random(task.seed)
        self._began = time.monotonic()
        self._steps = 0.0
        self._moves = 0
        self._best = self._last = task.start

    def search(self, start: Candidate, share: float, target: int) -> Candidate:
        """Spend up to this share of the round on `start`, which is the whole scheme or a block."""
        budget = self._task.budget
        steps = min(budget.steps * share, budget.steps - self._steps)
        seconds = min(budget.seconds * share, budget.seconds - (time.monotonic() - self._began))
        crossing = crossing_for(start, self._task.problem.largest, self._rng)
        kernel = crossing.search(start, self._rng.getrandbits(64))
        try:
            self._steps += kernel.run(steps, seconds, target)
        finally:
            self._moves += kernel.moves
            best = crossing.back(kernel.best()) or start
            if start.rank == self._task.start.rank:
                self._best, self._last = best, crossing.back(kernel.current()) or best
        return best

    def reassemble(self) -> Candidate:
        from prover.searching.blocks import rebuilt, splitting_turns

        start = self._task.start
        turns = splitting_turns(start)
        if turns is None:
            return start
        whole = rebuilt(
            start.rotated(turns), lambda block, share: self.search(block, share * _BLOCKS_SHARE, 0), self._rng
        )
        return whole.rotated(-turns)

    def end(self) -> RoundEnd:
        return RoundEnd(self._best, self._last, self._steps, self._moves, self.interrupted)
