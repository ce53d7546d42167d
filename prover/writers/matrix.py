"""One map as a plain table of numbers."""

from prover.writers.coefficients import dense_lines, ring_comment_unless_evident
from prover.writers.program import Program


def matrix(program: Program) -> str:
    """A row a line. Short rows could be mistaken for a header or for .sms, so their size is stated."""
    linear_map = program.linear_map
    header = f"1\n{len(linear_map.rows)} {linear_map.inputs}\n" if linear_map.inputs <= 3 else ""
    return ring_comment_unless_evident(linear_map) + header + dense_lines(linear_map)
