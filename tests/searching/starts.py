"""Schemes to start a search from."""

from prover.algebra import LinearMap, Ring, Scheme, naive_circuit, stage_maps
from prover.searching.candidate import Candidate
from tests.schemes import classical, nested, strassen


def candidate(scheme):
    stages = {name: naive_circuit(stage) for name, stage in stage_maps(scheme).items()}
    return Candidate.of(scheme.shape, scheme.ring, stages)


def wide_strassen(copies, ring=Ring.Z):
    """2 x 2 x (2 * copies), as blocks side by side."""
    return nested(classical(1, 1, copies, ring), strassen(ring))


def sheared(scheme, by):
    """The same product after row 0 of B has gained `by` times row 1, and A has made up for it."""
    _, m, p = scheme.shape
    u = ([*row, *((i - 1, by * v) for i, v in row if i % m == 1)] for row in scheme.u.rows)
    v = ([*row, *((i + p, -by * v) for i, v in row if i < p)] for row in scheme.v.rows)
    u_map, v_map = (
        LinearMap.from_terms(old.inputs, new, scheme.ring) for old, new in ((scheme.u, u), (scheme.v, v))
    )
    return Scheme(u_map, v_map, scheme.w, scheme.shape)
