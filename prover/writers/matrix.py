"""One map as a plain table of numbers."""

from itertools import pairwise

from prover.writers.coefficients import dense_lines, ring_comment_unless_evident
from prover.writers.program import Program


def matrix(program: Program) -> str:
    """A row a line, after its size where it could be mistaken for a header, for .sms or for numbered rows."""
    linear_map = program.linear_map
    first_column = [dict(row[:1]).get(0, 0) for row in linear_map.rows]
    counts = len(first_column) > 1 and all(b == a + 1 for a, b in pairwise(first_column))
    header = f"1\n{len(linear_map.rows)} {linear_map.inputs}\n" if linear_map.inputs <= 3 or counts else ""
    return ring_comment_unless_evident(linear_map) + header + dense_lines(linear_map)
