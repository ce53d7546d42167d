"""Cheaper conversions for a core, at no more additions in the core."""

from prover.algebra import Circuit, LinearMap, Ring, direction, simplify, with_rows_scaled
from prover.bounds.bases import Bases
from prover.bounds.lifting import lifted
from prover.bounds.purse import Purse
from prover.bounds.scalings import Stage, with_fewer_scalings
from prover.bounds.upper import short_circuit
from prover.kernel import native
from prover.kernel.programs import from_program, residue, to_program, to_scaled_program

_STEPS_A_SQUARED_GATE = 0.05
"""By then the search on a conversion has gone stale."""


def with_cheaper_basis(stage: Stage, ring: Ring, purse: Purse) -> Stage:
    """The same map from other inputs, if their conversion is shorter."""
    core, conversion = stage
    if conversion is None or not conversion.cost:
        return stage
    basis = conversion.replay(ring)
    found = _rebased_core(core, basis, purse.part(0.8))
    new_basis = found and Bases(core.replay(ring).after(basis)).basis_of(found.replay(ring))
    if not found or not new_basis:
        return stage
    if ring is Ring.Q:
        units, rows = zip(*(direction(row, ring) for row in new_basis.rows), strict=True)
        found, new_basis = with_rows_scaled("W", found, units), LinearMap(core.inputs, rows, ring)
    old = Stage(core, _shortened(basis, conversion, purse.part(0.5)))
    new = Stage(found, _shortened(new_basis, None, purse))
    return min(old, new, key=lambda each: [circuit.cost for circuit in each if circuit])


def with_shorter_conversion(stage: Stage, ring: Ring, purse: Purse) -> Stage:
    """The same core and basis."""
    core, conversion = stage
    if conversion is None:
        return stage
    basis = conversion.replay(ring)
    conversion = _shortened(basis, conversion, purse.part(0.5))
    ((rescaled, _),) = with_fewer_scalings([Stage(conversion)], purse)
    return Stage(core, rescaled if rescaled.computes(basis) else conversion)


def _rebased_core(core: Circuit, basis: LinearMap, purse: Purse) -> Circuit | None:
    scales = basis.ring is Ring.Q
    program = to_scaled_program(core) if scales else to_program(core)
    if program is None:
        return None
    rows = [[(index, residue(value)) for index, value in row] for row in basis.rows]
    kind = native().ScaledBasisSearch if scales else native().BasisSearch
    search = kind(program, rows, basis.ring is Ring.GF2, purse.seed)
    purse.spend(search.run(purse.steps, purse.seconds))
    found = lifted(native().in_simple_scale(search.best(), True)) if scales else from_program(search.best())
    return simplify(found, basis.ring)


def _shortened(basis: LinearMap, start: Circuit | None, purse: Purse) -> Circuit:
    gates = start.cost if start else sum(len(row) - 1 for row in basis.rows)
    steps = min(purse.steps, _STEPS_A_SQUARED_GATE * gates**2)
    purse.spend(steps)
    return short_circuit(basis, steps, purse.seconds, purse.seed, start)
