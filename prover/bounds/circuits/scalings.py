"""Fewer scalings over Q, at no more additions."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from prover.algebra import Circuit, Ring, direction, quotient, with_rows_scaled
from prover.bounds.budget.purse import Purse
from prover.bounds.circuits.lifting import is_plausible, lifted, simplest_fraction
from prover.kernel import native
from prover.kernel.programs import to_scaled_program

_TRIAL_SHARE, _TRIAL_STEPS_A_GATE = 0.25, 0.2
"""The most that all starts get of the budget, and that each gets, before the best goes on alone."""
_LEAST_SECONDS_A_GATE = 0.0005
"""With less, making and comparing the starts would take over a fifth of the time."""


class Stage(NamedTuple):
    """The circuit of a factor map. With a free basis, the conversion runs first."""

    core: Circuit
    conversion: Circuit | None = None


def with_fewer_scalings(stages: Sequence[Stage], purse: Purse) -> list[Stage]:
    """For one map, or for a scheme's three. Unchecked: a constant that is too large lifts to a wrong one."""
    gates = sum(stage.core.cost for stage in stages)
    if not any(stage.core.scalings for stage in stages) or not purse.affords(gates):
        return list(stages)
    programs = [to_scaled_program(stage.core) for stage in stages]
    if None in programs:
        return list(stages)
    free, starts = all(stage.conversion for stage in stages), [programs]
    if len(stages) == 3 and not free and purse.seconds >= _LEAST_SECONDS_A_GATE * gates:
        starts += _gathered_starts(stages)
    searches = [native().ScaleSearch(start, free, purse.seed) for start in starts]
    if len(searches) > 1:
        for search, part in purse.part(_TRIAL_SHARE).shared(searches):
            part.spend(search.run(min(part.steps, _TRIAL_STEPS_A_GATE * gates), part.seconds))
        searches.sort(key=_cost)
    purse.spend(searches[0].run(purse.steps, purse.seconds))
    found = [
        Stage(
            lifted(program),
            conversion and with_rows_scaled("F", conversion, tuple(map(simplest_fraction, scales))),
        )
        for (_, conversion), (program, scales) in zip(stages, searches[0].best(), strict=True)
    ]
    return found if all(is_plausible(each) for stage in found for each in stage if each) else list(stages)


def _gathered_starts(stages: Sequence[Stage]) -> Iterator[list[Any]]:
    """Each stage in turn takes every product's scale. An annealing seldom moves that of many at once."""
    units = [[direction(row, Ring.Q)[0] or 1 for row in core.replay(Ring.Q).rows] for core, _ in stages]
    products = [math.prod(each) for each in zip(*units, strict=True)]
    for taker in range(3):
        programs = []
        for which, (core, _) in enumerate(stages):
            wanted = products if which == taker else [1] * len(products)
            factors = tuple(map(quotient, wanted, units[which]))
            programs.append(to_scaled_program(with_rows_scaled("F", core, factors)))
        if None not in programs:
            yield [native().in_simple_scale(each, False) for each in programs]


def _cost(search: Any) -> tuple[int, int]:
    circuits = [lifted(program) for program, _ in search.best()]
    return sum(each.cost for each in circuits), sum(each.scalings for each in circuits)


def awkward_scalings(circuit: Circuit) -> int:
    """Those that are not exact in floating point."""
    return sum((sign.numerator * sign.denominator).bit_count() > 1 for sign, _ in circuit.scaled_values)
