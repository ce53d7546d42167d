"""Refuse a limit on the depth that a subject's stages can't keep."""

from collections.abc import Mapping

from prover.algebra import Basis
from prover.algebra.depth import least_depth
from prover.bounds.circuits.shallow_bases import depth_floor, first_core, stage_of
from prover.bounds.contests.standing import Task
from prover.errors import InputError


def check_depth_limit(tasks: Mapping[str, Task]) -> None:
    """Raises an error that names the least depth, and the stage that needs it."""
    ranges = {name: _least_depths(task, task.depth) for name, task in tasks.items() if task.depth is not None}
    if not ranges:
        return
    name = max(ranges, key=lambda each: ranges[each][::-1])
    limit, floor, found = tasks[name].depth or 0, max(low for low, _ in ranges.values()), ranges[name][1]
    if found <= limit:
        return
    stage = {"F": "this map", "W": "the output stage"}.get(name, f"the map {name}")
    if floor == found:
        raise InputError(f"no circuit has depth {limit}: the least possible depth of {stage} is {found}")
    raise InputError(
        f"no basis was found in which the core of {stage} has depth {limit}: "
        f"the least depth found is {found}, and none is under {floor}"
    )


def _least_depths(task: Task, limit: int) -> tuple[int, int]:
    """A lower bound, and a depth that can be had. With a fixed basis they are equal."""
    if task.basis is Basis.FIXED:
        least = least_depth(stage_of(task.factor_map, task.transposed))
        return least, least
    floor = depth_floor(task.factor_map, task.transposed)
    if task.circuit:
        return floor, task.circuit.depth
    return floor, least_depth(stage_of(first_core(task.factor_map, task.transposed, limit), task.transposed))
