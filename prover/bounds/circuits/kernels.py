"""Which of the kernel's searches a map gets."""

from typing import Any

from prover.algebra import Circuit, LinearMap, Ring
from prover.algebra.depth import least_depth
from prover.kernel import native
from prover.kernel.programs import residue, to_program, to_scaled_program

_DEEPEST = 2**24
"""No circuit is as deep, so a larger limit means the same."""


def seeks_every_depth(linear_map: LinearMap, free: bool, depth: int | None) -> bool:
    """Whether the search keeps a circuit for each depth. On a dense matrix over GF(2) it always does."""
    if depth is not None:
        return True
    binary = linear_map.ring is Ring.GF2
    return binary and not free and bool(native().is_worth_eliminating(linear_map.inputs, linear_map.rows))


def signed_kernel(
    linear_map: LinearMap, seed: int, start: Circuit | None, free: bool, depth: int | None
) -> Any:
    """Over Z or GF(2)."""
    binary = linear_map.ring is Ring.GF2
    given = (linear_map.inputs, linear_map.rows, binary, seed % 2**64, start and to_program(start))
    if seeks_every_depth(linear_map, free, depth):
        return native().DepthSearch(*given, least_depth(linear_map), _limit(depth))
    return native().CircuitSearch(*given, free)


def scaled_kernel(
    linear_map: LinearMap, seed: int, start: Circuit | None, free: bool, depth: int | None
) -> Any:
    """Over Q, modulo a prime."""
    residues = [
        [(index, weight) for index, value in row if (weight := residue(value))] for row in linear_map.rows
    ]
    given = (linear_map.inputs, residues, False, seed % 2**64, start and to_scaled_program(start))
    if depth is not None:
        return native().ScaledDepthSearch(*given, least_depth(linear_map), _limit(depth))
    return native().ScaledCircuitSearch(*given, free)


def _limit(depth: int | None) -> int:
    return _DEEPEST if depth is None else min(depth, _DEEPEST)
