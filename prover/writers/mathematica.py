"""A scheme as a Mathematica list. It has no comment, which A. Perminov's loader would not take."""

from prover.writers.coefficients import nested, triples, warn_of_a_lost_ring
from prover.writers.program import Program


def mathematica(program: Program) -> str:
    """{A, B, C} a product, with C transposed."""
    warn_of_a_lost_ring(program.scheme, "mathematica")
    products = (
        "  {" + ", ".join(nested(matrix, "{}", ", ") for matrix in triple) + "}"
        for triple in triples(program.scheme)
    )
    return "{\n" + ",\n".join(products) + "\n}\n"
