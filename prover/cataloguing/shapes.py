"""Shapes as they are written."""

from prover.algebra import Shape

SIDES = r"(\d{1,6})\s*[x×]\s*(\d{1,6})\s*[x×]\s*(\d{1,6})"
"""A pattern for 2x3x4."""


def family(shape: Shape) -> Shape:
    """What all orientations of a shape have in common: its sides in rising order."""
    n, m, p = sorted(shape)
    return n, m, p


def turning_cost(old: Shape, new: Shape) -> int:
    """What the same circuits cost more in another orientation. Each entry of C saves one addition."""
    return old[0] * old[2] - new[0] * new[2]
