"""What is left to gain once the additions of the cores are settled: scalings and conversions."""

from prover.algebra import Circuit, Circuits, Ring, Subject, row_scales, simplify, transpose
from prover.bounds.budget import Budget
from prover.bounds.conversions import with_cheaper_basis, with_shorter_conversion
from prover.bounds.purse import Purse
from prover.bounds.scalings import Stage, awkward_scalings, with_fewer_scalings

SHARE = 0.2
"""The part of a budget to keep for `polish`, over Q or with a free basis. It stops once it has gone stale."""

_Stages = dict[str, Stage]
_Result = tuple[dict[str, Circuit], dict[str, Circuit]]


def polish(subject: Subject, circuits: Circuits, conversions: Circuits, budget: Budget, seed: int) -> _Result:
    """Cores and conversions that compute `subject`, as those given do, and are no worse.

    What counts, in this order, is the cores' additions and scalings, then those of the conversions, then
    the scalings that are no power of two. No core gains an addition, and one may lose some.
    """
    ring, given = subject.ring, (dict(circuits), dict(conversions))
    if not (
        budget.steps and budget.seconds and (conversions or any(each.scalings for each in circuits.values()))
    ):
        return given
    purse = Purse(budget, seed)
    stages = {
        name: Stage(
            _turned(name, core, ring), _turned(name, conversions[name], ring) if name in conversions else None
        )
        for name, core in circuits.items()
    }
    if not conversions:
        found = [_rescaled(stages, subject, purse)]
    else:
        stages = _rescaled(stages, subject, purse.part(0.25))
        found = [stages, _rebased(stages, subject, purse)]
        if _core_scalings(found[1]) > _core_scalings(stages):
            found[0] = _reconverted(stages, ring, purse)
    for result in sorted((_result(each) for each in found), key=_rank):
        if _rank(result) < _rank(given) and row_scales(subject, *result):
            return result
    return given


def _rescaled(stages: _Stages, subject: Subject, purse: Purse) -> _Stages:
    if subject.ring is not Ring.Q:
        return stages
    groups = [list(stages)] if len(stages) == 3 else [[name] for name in stages]
    found: _Stages = {}
    for names, part in purse.shared(groups):
        found |= zip(names, with_fewer_scalings([stages[name] for name in names], part), strict=True)
    return found if row_scales(subject, *_result(found)) else stages


def _rebased(stages: _Stages, subject: Subject, purse: Purse) -> _Stages:
    ring = subject.ring
    searching = purse.part(0.55 if ring is Ring.Q else 0.9)
    found = {
        name: with_cheaper_basis(stages[name], ring, part) for name, part in searching.shared(list(stages))
    }
    return _reconverted(_rescaled(found, subject, purse.part(0.6)), ring, purse.part(0.7))


def _reconverted(stages: _Stages, ring: Ring, purse: Purse) -> _Stages:
    return {
        name: with_shorter_conversion(stages[name], ring, part) for name, part in purse.shared(list(stages))
    }


def _turned(name: str, circuit: Circuit, ring: Ring) -> Circuit:
    """The circuit of the factor map."""
    circuit = simplify(circuit, ring)
    return transpose(circuit) if name == "W" else circuit


def _result(stages: _Stages) -> _Result:
    def as_run(name: str, circuit: Circuit) -> Circuit:
        return transpose(circuit) if name == "W" else circuit

    return (
        {name: as_run(name, stage.core) for name, stage in stages.items()},
        {name: as_run(name, stage.conversion) for name, stage in stages.items() if stage.conversion},
    )


def _core_scalings(stages: _Stages) -> int:
    return sum(stage.core.scalings for stage in stages.values())


def _rank(result: _Result) -> tuple[int, ...]:
    counts = [
        (sum(each.cost for each in part.values()), sum(each.scalings for each in part.values()))
        for part in result
    ]
    return (*counts[0], *counts[1], sum(awkward_scalings(each) for part in result for each in part.values()))
