"""A worker's side of a search that is spread over many: it keeps each of its searches between turns."""

import time
from dataclasses import dataclass

from prover.bounds.contests.contest import Contest
from prover.bounds.contests.standing import Standing, Task

_ABANDONED_SECONDS = 600.0
_kept: dict[tuple[str, int], tuple[Contest, float]] = {}
"""By run and lane: the search, and when it last had a turn."""


@dataclass(frozen=True)
class Turn:
    """An order to one lane."""

    key: tuple[str, int]
    start: tuple[Task, int, bool | None] | None
    """What to search, with the seed and the prover's direction. Sent only with a lane's first turn."""
    shortens: bool
    steps: float
    seconds: float
    known: tuple[int, int, int]
    """The best lower, searched and upper bounds of all lanes."""
    emphasis: float = 1.0
    """Of a prover's systematic searches."""


@dataclass(frozen=True)
class Report:
    """What a turn gave."""

    standing: Standing
    own_bound: int
    """Of this lane's prover alone."""
    goes_on: bool
    milliseconds: float


def take_turn(turn: Turn) -> Report | None:
    """None where this process does not hold the lane, as after a worker's death."""
    began = time.monotonic()
    if turn.start:
        task, seed, direction = turn.start
        contest = task.contest(seed, direction)
    elif turn.key in _kept:
        contest = _kept[turn.key][0]
    else:
        return None
    _kept[turn.key] = contest, began
    lower, searched, upper = turn.known
    contest.learn(searched, upper)
    contest.advise(lower, turn.emphasis)
    if contest.may_gain(turn.shortens):
        (contest.shorten if turn.shortens else contest.prove)(turn.steps, turn.seconds)
    own_bound = contest.prover.bound if contest.prover else contest.floor
    standing, goes_on = Standing.of(contest, lower, upper), contest.may_gain(turn.shortens)
    return Report(standing, own_bound, goes_on, 1000 * (time.monotonic() - began))


def forget(run: str) -> None:
    """Free the lanes of a run, and those of runs whose command has vanished."""
    for key, (_, last_turn) in list(_kept.items()):
        if key[0] == run or time.monotonic() - last_turn > _ABANDONED_SECONDS:
            _kept.pop(key, None)
