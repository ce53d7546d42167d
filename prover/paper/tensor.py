"""The tensor cn122, as Section 5.2 of the paper prints it. The scheme is A. Perminov's.

S. Karunaratne and A. Idamekorala, "55 Additions Suffice for 3x3 Matrix Multiplication at Rank 23", 2026.
"""

from prover.algebra import LinearMap, Scheme

# Blocks for A, B and C. A line is one entry of the matrix, row-major, and a column is one product.
_FACTOR_ARRAYS = """
 1  1  1  0  1  1  1  0  1  1  0  1  0  1  0  0  0  0  1  1  0  0  1
 1  1  0  0  0  0  1  0  1  0  0  1  0  1  0  0  0  0  1  0  1  0  1
-1 -1  0  0  0 -1 -1  0 -1 -1  0 -1  0 -1  0  0  0  1 -1 -1  0  0 -1
 0 -1  0  0  0  0  0  0 -1  0  0  0  0 -1  1  0  0  0  0 -1  0  0  0
 0 -1  0  0  0  0  0  0 -1  0  0  0  0 -1  0  0  0  0  0  0  0  1 -1
 1  1  0  0  0  0  0  0  1  1  0  0  1  1  0  0  0 -1  0  1  0  0  1
 0 -1  0  0  0  0  0  0 -1  0  0  0  0  0  0  1  1  0  0 -1  0  0  0
 0  0  0  1  0  0  1  0 -1  0  0  0  0  0  0  0  0  0  0  0  0  0  0
 0  0  0  0  0 -1 -1  1  0  0  1  0  0  0  0  0  0  0 -1  0  0  0  0
#
 0  1  0  0  1  0  0  0  0  1  0  0  0  1  0  0  0  1  0  1  0  0  1
 0  0  0  0  1  0  0  0  0  0  0  0  0  0  1  1  0  0  0  0  0  0  0
 0  1  1  0  0  0  0  0  0  0  0  0  0  1  0  0  1  0  0  0  0  0  1
 1 -1  0  0  0  0  0  0  1 -1  0  0  0  0  0  0  0  0  0 -1  1  0 -1
 0  0  0  1  0  0  0  0  0  0  0  0  0  0  0  0  0  0  0  0  1  1  0
 1  0  0  0  0  1  1  0  0 -1  0  0  0  0  0  0  0  0  1  0  1  0 -1
 1  0  0  0  1  0  0  1  0  0  0  1  0  0  0  0  0  1  1  0  1  0  0
 1  0  0  0  1  0  0  0  0  0  1  1  1  0  0  0  0  0  1  0  1  0  0
 1  0  1  0  0  1  0  0  0 -1  0  1  0  0  0  0  0  0  1  0  1  0  0
#
 1  0  0  0  0  1  0 -1  0  1 -1  0 -1  0  0  0  0  1 -1  0  0  0  0
-1  0  0  0  1  0  0  0  0 -1  0  0  1  0  0  0  0 -1  0  0  1  0  0
 0  0  1  0  0 -1  0  1  0  0  1 -1  0  0  0  0  0  0  1  0  0  0  0
 1  1  0  0  0  1  0 -1  0  1 -1  0 -1 -1  0  0  1  0 -1 -1  0  0  0
 0  0  0  0  0  0  0  0  0  0  0  0  1  0  1  0  0  0  0  0  0  1  0
 0 -1  0  0  0 -1  0  1  0 -1  1 -1  0  0  0  0 -1  0  1  1  0  0  1
 0 -1  0  0  0  0  0  1 -1  0  0  0  0  1  0  0 -1  0  0  0  0  0  0
 0  0  0  1  0  0  0  0  0  0  1  0  0  0  0  1  0  0  0  0  0  0  0
 0  0  0  0  0  0  1 -1  0  0 -1  1  0  0  0  0  1  0 -1  0  0  0  0
"""

COLUMN_MAJOR = tuple(3 * row + column for column in range(3) for row in range(3))
"""The row-major index of each entry of C, in the source file's order. It is its own inverse."""


def cn122() -> Scheme:
    """The paper's tensor, in its orientation."""
    u, v, w = (
        LinearMap.from_dense([list(map(int, line.split())) for line in block.strip().splitlines()])
        for block in _FACTOR_ARRAYS.split("#")
    )
    return Scheme(u.transposed(), v.transposed(), w.transposed(), (3, 3, 3))
