"""The sizes of the matrices of a product, and the order of their entries."""

from collections.abc import Sequence
from itertools import product
from math import isqrt

from prover.algebra.scheme import Shape


def sizes_of(shape: Shape) -> tuple[int, int, int]:
    """The entries of A, B and C."""
    n, m, p = shape
    return n * m, m * p, n * p


def column_major(rows: int, columns: int) -> list[int]:
    """The row-major indices of a matrix, column by column."""
    return [row * columns + column for column in range(columns) for row in range(rows)]


def shape_of_sizes(a: int, b: int, c: int) -> Shape | None:
    """The one matrix product whose A, B and C have that many entries, if there is one."""
    n = isqrt(a * c // b) if b else 0
    if n and n * n * b == a * c and a % n == 0 and c % n == 0:
        return n, a // n, c // n
    return None


def shape_one_entry_away(sizes: Sequence[int]) -> Shape | None:
    """A product, with no side of 1, that the sizes would fit if one of them were 1 more or less."""
    for place, step in product(range(3), (1, -1)):
        shape = shape_of_sizes(*(size + step * (each == place) for each, size in enumerate(sizes)))
        if shape and min(shape) > 1:
            return shape
    return None


def shape_text(shape: Sequence[int]) -> str:
    """As in 2x3x4."""
    return "x".join(map(str, shape))
