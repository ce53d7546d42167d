"""Fewer scalings over Q, at no more additions."""

from collections.abc import Sequence
from typing import NamedTuple

from prover.algebra import Circuit, CircuitBuilder, Coefficient, Wire, quotient, with_rows_scaled
from prover.bounds.lifting import lifted, simplest_fraction
from prover.bounds.purse import Purse
from prover.kernel import native
from prover.kernel.programs import to_scaled_program


class Stage(NamedTuple):
    """The circuit of a factor map. With a free basis, the conversion runs first."""

    core: Circuit
    conversion: Circuit | None = None


def with_fewer_scalings(stages: Sequence[Stage], purse: Purse) -> list[Stage]:
    """For one map, or for a scheme's three. Unchecked: a constant that is too large lifts to a wrong one."""
    programs = [to_scaled_program(stage.core) for stage in stages]
    if None in programs or not any(stage.core.scalings for stage in stages):
        return list(stages)
    search = native().ScaleSearch(programs, all(stage.conversion for stage in stages), purse.seed)
    purse.spend(search.run(purse.steps, purse.seconds))
    return [
        Stage(
            lifted(program),
            conversion and with_rows_scaled("F", conversion, tuple(map(simplest_fraction, scales))),
        )
        for (_, conversion), (program, scales) in zip(stages, search.best(), strict=True)
    ]


def awkward_scalings(circuit: Circuit) -> int:
    """Those that are not exact in floating point."""
    return sum((sign.numerator * sign.denominator).bit_count() > 1 for sign, _ in circuit.scaled_values)


def transposed_in_scale(circuit: Circuit) -> Circuit:
    """The transpose with no more scalings: the terms that one scaled value fed are summed first."""
    builder = CircuitBuilder(len(circuit.outputs))
    terms: list[dict[Coefficient, list[Wire]]] = [{} for _ in range(circuit.inputs + circuit.cost)]

    def contribute(sign: Coefficient, slot: int, term: Wire) -> None:
        size = max(sign, -sign)
        terms[slot].setdefault(size, []).append(term.times(quotient(sign, size)))

    def total(groups: dict[Coefficient, list[Wire]]) -> Wire:
        return builder.sum([builder.sum(group).times(size) for size, group in groups.items()])

    for row, (sign, slot) in enumerate(circuit.outputs):
        if sign:
            contribute(sign, slot, Wire(1, row))
    for left_sign, left, right_sign, right in reversed(circuit.gates):
        value = total(terms.pop())
        contribute(left_sign, left, value)
        contribute(right_sign, right, value)
    return builder.finish([total(groups) for groups in terms])
