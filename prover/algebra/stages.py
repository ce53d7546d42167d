"""The circuits of a whole subject, in any model.

With a free basis, a stage is a core and a conversion. U, V and F convert their inputs and then run the core.
The output stage W runs its core and then converts. Over Q, scale may move among a product's three rows.
"""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import Generic, TypeVar

from prover.algebra.builder import CircuitBuilder, in_sequence
from prover.algebra.circuit import Circuit, Wire
from prover.algebra.forms import Coefficient, Form, Ring, direction, quotient
from prover.algebra.linear_map import LinearMap
from prover.algebra.scheme import Scheme, Subject, factor_maps

Circuits = Mapping[str, Circuit]
"""By the name of the stage."""
_Held = TypeVar("_Held")


def whole_stages(cores: Circuits, conversions: Circuits) -> dict[str, Circuit]:
    """Each core joined to its conversion, if it has one."""
    joined = dict(cores)
    for name, conversion in conversions.items():
        core = cores[name]
        joined[name] = in_sequence(core, conversion) if name == "W" else in_sequence(conversion, core)
    return joined


def replayed_subject(subject: Subject, circuits: Circuits) -> Subject:
    """`subject` with each map that has a circuit replaced by what that computes. It checks nothing."""
    maps = factor_maps(subject) | {
        name: _factor_map(each, subject.ring, name == "W") for name, each in circuits.items()
    }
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
    scales = {}
    for name, core in cores.items():
        scales[name] = _multiples(_Same(core), _Same(conversions.get(name)), _Same(stated[name]), name == "W")
    if any(0 in each for each in scales.values()):
        return None
    if ring is Ring.Q and len(scales) == 3:
        holds = all(math.prod(three) == 1 for three in zip(*scales.values(), strict=True))
    else:
        holds = all(scale == 1 for each in scales.values() for scale in each)
    return scales if holds else None


class _Same(Generic[_Held]):
    """A key that is quick to compare: only the very same object is equal."""

    def __init__(self, held: _Held) -> None:
        self.held = held

    def __hash__(self) -> int:
        return id(self.held)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.held is self.held


@lru_cache(maxsize=6)
def _multiples(
    core: _Same[Circuit], conversion: _Same[Circuit | None], stated: _Same[LinearMap], transposed: bool
) -> tuple[Coefficient, ...]:
    """A 0 among them says that the stage is wrong. One result is asked about many times in a row."""
    wanted = stated.held
    if conversion.held is None and core.held.computes(wanted.transposed() if transposed else wanted):
        return (1,) * len(wanted.rows)
    found = _factor_map(core.held, wanted.ring, transposed)
    if conversion.held:
        basis = _factor_map(conversion.held, wanted.ring, transposed)
        if len(basis.rows) != found.inputs or basis.inverse() is None:
            return (0,)
        found = found.after(basis)
    if (found.inputs, len(found.rows)) != (wanted.inputs, len(wanted.rows)):
        return (0,)
    return tuple(_multiple(*pair, wanted.ring) for pair in zip(found.rows, wanted.rows, strict=True))


def with_rows_scaled(name: str, circuit: Circuit, factors: tuple[Coefficient, ...]) -> Circuit:
    """The circuit of the stage `name`, after each row of its factor map is multiplied by its factor."""
    if factors.count(1) == len(factors):
        return circuit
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


def _factor_map(circuit: Circuit, ring: Ring, transposed: bool) -> LinearMap:
    return circuit.replay(ring).transposed() if transposed else circuit.replay(ring)


def _multiple(found: Form, stated: Form, ring: Ring) -> Coefficient:
    """The c with found = c * stated, or 0 where there is none. For two zero forms it is 1."""
    if found == stated:
        return 1
    (found_unit, found_direction), (stated_unit, stated_direction) = (
        direction(found, ring),
        direction(stated, ring),
    )
    return quotient(found_unit, stated_unit) if found_direction == stated_direction else 0
