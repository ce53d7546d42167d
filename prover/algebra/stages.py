"""The circuits of a whole subject, in any model.

With a free basis, a stage is a core and a conversion. U, V and F convert their inputs and then run the core.
The output stage W runs its core and then converts. Over Q, scale may move among a product's three rows.
"""

import math
from collections.abc import Mapping

from prover.algebra.builder import CircuitBuilder, in_sequence
from prover.algebra.circuit import Circuit, Wire
from prover.algebra.forms import Coefficient, Form, Ring, direction, quotient
from prover.algebra.linear_map import LinearMap
from prover.algebra.scheme import Scheme, Subject, factor_maps

Circuits = Mapping[str, Circuit]
"""By the name of the stage."""


def whole_stages(cores: Circuits, conversions: Circuits) -> dict[str, Circuit]:
    """Each core joined to its conversion, if it has one."""
    joined = dict(cores)
    for name, conversion in conversions.items():
        core = cores[name]
        joined[name] = in_sequence(core, conversion) if name == "W" else in_sequence(conversion, core)
    return joined


def replayed_subject(subject: Subject, circuits: Circuits) -> Subject:
    """`subject` with each map that has a circuit replaced by what that computes. It checks nothing."""
    maps = factor_maps(subject) | _factor_maps(circuits, subject.ring)
    return (
        maps["F"]
        if isinstance(subject, LinearMap)
        else Scheme(maps["U"], maps["V"], maps["W"], subject.shape)
    )


def row_scales(
    subject: Subject, cores: Circuits, conversions: Circuits
) -> dict[str, tuple[Coefficient, ...]] | None:
    """The multiple of each row that the circuits compute, or None where they do not compute `subject`.

    Each multiple is 1, unless all three stages of a scheme over Q are given. Then the three of a product
    multiply to 1. Each conversion must be invertible in the ring.
    """
    ring, stated = subject.ring, factor_maps(subject)
    if not all(each.runs_in(ring) for each in (*cores.values(), *conversions.values())):
        return None
    maps = _factor_maps(cores, ring)
    for name, basis in _factor_maps(conversions, ring).items():
        if len(basis.rows) != maps[name].inputs or basis.inverse() is None:
            return None
        maps[name] = maps[name].after(basis)
    scales = {}
    for name, found in maps.items():
        if (found.inputs, len(found.rows)) != (stated[name].inputs, len(stated[name].rows)):
            return None
        scales[name] = tuple(
            _multiple(*pair, ring) for pair in zip(found.rows, stated[name].rows, strict=True)
        )
    if ring is Ring.Q and len(scales) == 3:
        holds = all(math.prod(three) == 1 for three in zip(*scales.values(), strict=True))
    else:
        holds = all(scale == 1 for each in scales.values() for scale in each)
    return scales if holds else None


def with_rows_scaled(name: str, circuit: Circuit, factors: tuple[Coefficient, ...]) -> Circuit:
    """The circuit of the stage `name`, after each row of its factor map is multiplied by its factor."""
    if name != "W":
        outputs = tuple(wire.times(factor) for wire, factor in zip(circuit.outputs, factors, strict=True))
        return Circuit(circuit.inputs, circuit.gates, outputs)
    builder = CircuitBuilder(circuit.inputs)
    return builder.finish(
        builder.include(circuit, [Wire(factor, slot) for slot, factor in enumerate(factors)])
    )


def with_exact_rows(subject: Subject, cores: Circuits, conversions: Circuits) -> dict[str, Circuit]:
    """`cores`, which compute `subject`, with no scale moved between stages. The additions stay."""
    if subject.ring is not Ring.Q or len(cores) < 3:
        return dict(cores)
    scales = row_scales(subject, cores, conversions)
    if scales is None:
        raise ValueError("the circuits do not compute the scheme")
    return {
        name: with_rows_scaled(name, core, tuple(quotient(1, scale) for scale in scales[name]))
        for name, core in cores.items()
    }


def _factor_maps(circuits: Circuits, ring: Ring) -> dict[str, LinearMap]:
    stages = {name: circuit.replay(ring) for name, circuit in circuits.items()}
    return {name: each.transposed() if name == "W" else each for name, each in stages.items()}


def _multiple(found: Form, stated: Form, ring: Ring) -> Coefficient:
    """The c with found = c * stated, or 0 where there is none. For two zero forms it is 1."""
    if found == stated:
        return 1
    (found_unit, found_direction), (stated_unit, stated_direction) = (
        direction(found, ring),
        direction(stated, ring),
    )
    return quotient(found_unit, stated_unit) if found_direction == stated_direction else 0
