"""One map as a plain table of numbers."""

from prover.writers.coefficients import dense_lines, ring_comment_unless_evident
from prover.writers.program import Program


def matrix(program: Program) -> str:
    """A row a line, after its size where it could be mistaken for a header, for .sms or for numbered rows."""
    linear_map = program.linear_map
    may_count = any(value > 1 for row in linear_map.rows for _, value in row)
    header = f"1\n{len(linear_map.rows)} {linear_map.inputs}\n" * (linear_map.inputs <= 3 or may_count)
    return ring_comment_unless_evident(linear_map) + header + dense_lines(linear_map)
