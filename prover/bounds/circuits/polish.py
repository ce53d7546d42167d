"""What is left to gain once the additions of the cores are settled: scalings and conversions."""

from prover.algebra import Circuit, Circuits, Ring, Subject, row_scales, simplify, transpose
from prover.bounds.budget.limits import Budget
from prover.bounds.budget.purse import Purse
from prover.bounds.circuits.conversions import (
    with_balanced_scales,
    with_cheaper_basis,
    with_shorter_conversion,
)
from prover.bounds.circuits.scalings import Stage, awkward_scalings, with_fewer_scalings

_Stages = dict[str, Stage]
_Result = tuple[dict[str, Circuit], dict[str, Circuit]]


def polish(subject: Subject, circuits: Circuits, conversions: Circuits, budget: Budget, seed: int) -> _Result:
    """Cores and conversions that compute `subject`, as those given do, and are no worse.

    What counts, in this order, is the cores' additions and scalings, then those of the conversions, then
    the scalings that are no power of two. No core gains an addition, and one may lose some.
    """
    ring, given = subject.ring, (dict(circuits), dict(conversions))
    purse, gates = Purse(budget, seed), sum(each.cost for each in circuits.values())
    may_gain = conversions or any(each.scalings for each in circuits.values())
    if not (may_gain and budget.steps and budget.seconds and purse.part(0.5).affords(gates)):
        return given
    # Turning the circuits back and replaying them comes last, and takes time too.
    purse.keep_back(gates)
    stages = {
        name: Stage(
            _turned(name, core, ring), _turned(name, conversions[name], ring) if name in conversions else None
        )
        for name, core in circuits.items()
    }
    result = _result(_rebased(stages, subject, purse) if conversions else _rescaled(stages, subject, purse))
    return result if _rank(result) < _rank(given) and row_scales(subject, *result) else given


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
    stages = _rescaled(stages, subject, purse.part(0.25))
    searching = purse.part(0.55 if ring is Ring.Q else 0.9)
    found = {
        name: with_cheaper_basis(stages[name], ring, part) for name, part in searching.shared(list(stages))
    }
    # In a core that has scalings, the search for a basis is blind to them.
    safe = {name: min(found[name], stages[name], key=_core_cost) for name in stages}
    if any(core.scalings for core, _ in found.values()):
        found = _rescaled(found, subject, purse.part(0.6))
    found = min(found, safe, key=lambda each: _core_cost(*each.values()))
    if ring is Ring.Q and len(found) == 3:
        found = _balanced(_reconverted(found, ring, purse.part(0.4)), purse.part(0.6))
    return _reconverted(found, ring, purse)


def _balanced(stages: _Stages, purse: Purse) -> _Stages:
    conversions = with_balanced_scales(
        [stage.conversion for stage in stages.values() if stage.conversion], purse
    )
    return {name: Stage(stages[name].core, each) for name, each in zip(stages, conversions, strict=True)}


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


def _core_cost(*stages: Stage) -> tuple[int, int]:
    return sum(core.cost for core, _ in stages), sum(core.scalings for core, _ in stages)


def _rank(result: _Result) -> tuple[int, ...]:
    counts = [
        (sum(each.cost for each in part.values()), sum(each.scalings for each in part.values()))
        for part in result
    ]
    return (*counts[0], *counts[1], sum(awkward_scalings(each) for part in result for each in part.values()))
