"""Fewer scalings over Q, at no more additions."""

from collections.abc import Sequence
from typing import NamedTuple

from prover.algebra import Circuit, with_rows_scaled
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
