"""How much sooner two jobs reach the bounds that one job ends with, on one open scheme.

Each clock starts before the workers do, and stops when the totals first stand at those bounds.
"""

import math
import statistics
import time
from typing import NamedTuple

from prover.auditing.job import Case, Job
from prover.auditing.settings import Settings
from prover.workers.opening import open_executor

from ..bench import Bench

LONG = True
SECONDS = 20
SEEDS = range(5)


class Moment(NamedTuple):
    """The totals, so long after the start."""

    seconds: float
    lower: int
    upper: int

    def reaches(self, goal: "Moment") -> bool:
        return self.lower >= goal.lower and self.upper <= goal.upper


def run(bench: Bench) -> None:
    (path,) = bench.schemes("6x6x6_*")
    ratios = []
    for seed in SEEDS:
        job = Job(Settings.of(time=SECONDS, seed=seed))
        case = job.open(path)
        alone = _history(job, case, 1)
        goal = alone[-1]
        one, two = _time_to(goal, alone), _time_to(goal, _history(job, case, 2, goal))
        bench.note(
            f"seed {seed}: {goal.lower}..{goal.upper} after {one:.1f} s with one job, {two:.1f} s with two"
        )
        ratios.append(two / one)
    bench.figure("two jobs against one, median", statistics.median(ratios), "x", at_most=0.6)


def _history(job: Job, case: Case, jobs: int, goal: Moment | None = None) -> list[Moment]:
    began, moments = time.perf_counter(), []

    def watch(fraction: float, lower: int, upper: int) -> None:
        moments.append(Moment(time.perf_counter() - began, lower, upper))
        if goal and fraction < 1 and moments[-1].reaches(goal):
            raise KeyboardInterrupt  # Ends the search with what it has, as Ctrl-C does.

    with open_executor(jobs, None) as executor:
        job.search(case, watch, executor if job.spreads_over(executor) else None)
    return moments


def _time_to(goal: Moment, moments: list[Moment]) -> float:
    return next((each.seconds for each in moments if each.reaches(goal)), math.inf)
