"""The coefficient files of A. Benson and G. Ballard."""

from prover.writers.coefficients import dense_lines, ring_comment_unless_evident
from prover.writers.program import Program


def blocks(program: Program) -> str:
    """Three blocks with a row an entry and a column a product."""
    scheme = program.scheme
    tables = (dense_lines(factor.transposed()) for factor in (scheme.u, scheme.v, scheme.w))
    return ring_comment_unless_evident(scheme) + "#\n".join(tables)
