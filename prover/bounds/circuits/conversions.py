"""Cheaper conversions for a core, at no more additions in the core."""

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cache

from prover.algebra import Circuit, LinearMap, Ring, direction, quotient, simplify, with_rows_scaled
from prover.bounds.budget.purse import Purse
from prover.bounds.circuits.bases import Bases
from prover.bounds.circuits.lifting import is_plausible, lifted
from prover.bounds.circuits.scalings import Stage, with_fewer_scalings
from prover.bounds.circuits.search import short_circuit
from prover.kernel import native
from prover.kernel.programs import from_program, residue, to_program, to_scaled_program

_STEPS_A_SQUARED_GATE = 0.05
"""By then the search on a conversion has gone stale."""
_COMMON_SIZES = 2
"""Of a basis's entries: so many are tried as its unit."""


def with_cheaper_basis(stage: Stage, ring: Ring, purse: Purse) -> Stage:
    """The same map from other inputs, if their conversion is shorter."""
    core, conversion = stage
    if conversion is None or not conversion.cost or not purse.affords(core.cost):
        return stage
    basis = conversion.replay(ring)
    found = _rebased_core(core, basis, purse.part(0.8))
    new_basis = found and Bases(core.replay(ring).after(basis)).basis_of(found.replay(ring))
    if not found or not new_basis:
        return stage
    if found.scalings:
        units, rows = zip(*(direction(row, ring) for row in new_basis.rows), strict=True)
        found, new_basis = with_rows_scaled("W", found, units), LinearMap(core.inputs, rows, ring)
    old = Stage(core, _shortened(basis, conversion, purse.part(0.5)))
    new = Stage(found, _shortened(new_basis, None, purse))
    return min(old, new, key=lambda each: [circuit.cost for circuit in each if circuit])


def with_shorter_conversion(stage: Stage, ring: Ring, purse: Purse) -> Stage:
    """The same core and basis."""
    core, conversion = stage
    if conversion is None or not purse.affords(conversion.cost):
        return stage
    basis = conversion.replay(ring)
    conversion = _shortened(basis, conversion, purse.part(0.5))
    ((rescaled, _),) = with_fewer_scalings([Stage(conversion)], purse)
    return Stage(core, rescaled if rescaled.computes(basis) else conversion)


def with_balanced_scales(conversions: Sequence[Circuit], purse: Purse) -> list[Circuit]:
    """A scheme's three conversions, each times one factor. The factors multiply to 1, so the cores stay."""
    if not any(each.scalings for each in conversions) or not purse.affords(
        sum(each.cost for each in conversions)
    ):
        return list(conversions)
    bases = [each.replay(Ring.Q) for each in conversions]
    share = 1 / (3 * (_COMMON_SIZES + 2))

    @cache
    def scaled(which: int, factor: Fraction) -> Circuit:
        factors = (quotient(factor, 1),) * len(bases[which].rows)
        start = with_rows_scaled("F", conversions[which], factors)
        ((found, _),) = with_fewer_scalings([Stage(start)], purse.part(share))
        return found if found.computes(start.replay(Ring.Q)) else start

    def best_alone(which: int) -> Fraction:
        sizes = Counter(abs(Fraction(value)) for row in bases[which].rows for _, value in row)
        factors = [Fraction(1), *(1 / size for size, _ in sizes.most_common(_COMMON_SIZES))]
        return min(factors, key=lambda factor: scaled(which, factor).scalings)

    wanted = [best_alone(which) for which in range(3)]
    choices = [list(conversions)] + [
        [
            scaled(which, each / math.prod(wanted) if which == odd else each)
            for which, each in enumerate(wanted)
        ]
        for odd in range(3)
    ]
    return min(choices, key=lambda choice: sum(each.scalings for each in choice))


def _rebased_core(core: Circuit, basis: LinearMap, purse: Purse) -> Circuit | None:
    """A core without scalings is searched with signs alone, so it gains none."""
    scales = core.scalings > 0
    program = to_scaled_program(core) if scales else to_program(core)
    if program is None:
        return None
    rows = [[(index, residue(value)) for index, value in row] for row in basis.rows]
    kind = native().ScaledBasisSearch if scales else native().BasisSearch
    search = kind(program, rows, basis.ring is Ring.GF2, basis.ring is Ring.Q, purse.seed)
    purse.spend(search.run(purse.steps, purse.seconds))
    found = lifted(native().in_simple_scale(search.best(), True)) if scales else from_program(search.best())
    return simplify(found, basis.ring) if is_plausible(found) else None


def _shortened(basis: LinearMap, start: Circuit | None, purse: Purse) -> Circuit:
    gates = start.cost if start else sum(len(row) - 1 for row in basis.rows)
    steps = min(purse.steps, _STEPS_A_SQUARED_GATE * gates**2)
    purse.spend(steps)
    return short_circuit(basis, steps, purse.seconds, purse.seed, start)
