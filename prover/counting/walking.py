"""One round of the walk over classes: a piece of work that a worker gets."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from prover.bounds.budget.limits import Budget
from prover.counting.state import MARGIN, Products
from prover.kernel import native
from prover.searching.candidate import Problem

_NO_CAP = 1000
"""Above any cost that the kernel's sightings have room for."""


@dataclass(frozen=True)
class Walk:
    """Where to start, and for how long."""

    problem: Problem
    starts: Sequence[Products]
    cheap: Sequence[Products]
    seen: NDArray[np.uint64]
    cap: int | None
    follows_the_best: bool
    target: int
    budget: Budget
    seed: int


@dataclass(frozen=True)
class WalkEnd:
    """What a round met. Nothing in it has been checked."""

    finds: list[tuple[Products, int, int | None]]
    """For each new class within the cap: a scheme, and its lower and upper bound."""
    sightings: list[int]
    steps: float
    moves: int
    interrupted: bool


def run_walk(task: Walk) -> WalkEnd:
    """Ctrl-C is not raised: it gives what was met so far."""
    kernel, shape = native(), task.problem.shape
    offset = task.problem.rank - shape[0] * shape[2]
    starts, cheap = ([kernel.BitScheme(shape, each) for each in group] for group in (task.starts, task.cheap))
    cap = _NO_CAP if task.cap is None else min(task.cap - offset, _NO_CAP)
    margin = MARGIN if task.follows_the_best else None
    walk = kernel.ClassWalk(
        starts, cheap, task.seen.tolist(), task.problem.model.free, cap, margin, task.seed
    )
    steps = None
    with contextlib.suppress(KeyboardInterrupt):
        steps = walk.run(task.budget.steps, task.budget.seconds, task.target - offset)
    finds = [
        (each.cheapest.products, each.lower + offset, each.lower + offset if each.exact else None)
        for each in walk.finds()
    ]
    return WalkEnd(finds, walk.sightings(), steps or 0.0, walk.moves, steps is None)
