"""A scheme as in A. Sedoglavic's catalogue, line for line: loaders take the sizes from the first three."""

from collections.abc import Sequence

from prover.writers.coefficients import nested, ring_comment_unless_evident, shape_of, triples
from prover.writers.program import Program


def maple(program: Program) -> str:
    """The matrices of unknowns and a TriadSet, with C transposed. A comment on the ring comes last."""
    scheme = program.scheme
    n, m, p = shape_of(scheme)
    lines = []
    for letter, rows, columns in (("A", n, m), ("B", m, p), ("C", p, n)):
        unknowns = [[f"{letter}_{i + 1}_{j + 1}" for j in range(columns)] for i in range(rows)]
        lines.append(f"{letter}:={_matrix(unknowns)}:\n")
    triads = ", ".join(f"Triad([{', '.join(map(_matrix, triple))}])" for triple in triples(scheme))
    return "".join([*lines, f"Tensor:=TriadSet([{triads}]):\n", ring_comment_unless_evident(scheme)])


def _matrix(rows: Sequence[Sequence[str]]) -> str:
    return f"Matrix({len(rows)}, {len(rows[0])}, {nested(rows, '[]', ',')})"
