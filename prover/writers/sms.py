"""PLinOpt's sparse matrix."""

from prover.algebra import Ring
from prover.writers.coefficients import ring_comment_unless_evident
from prover.writers.program import Program


def sms(program: Program) -> str:
    """Row, column and value, a coefficient a line."""
    linear_map = program.linear_map
    lines = [f"{len(linear_map.rows)} {linear_map.inputs} {'R' if linear_map.ring is Ring.Q else 'M'}"]
    for number, row in enumerate(linear_map.rows, 1):
        lines += [f"{number} {index + 1} {value}" for index, value in row]
    return ring_comment_unless_evident(linear_map) + "\n".join([*lines, "0 0 0\n"])
