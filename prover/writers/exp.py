"""A scheme as a sum of products, one a line. It has no comment, which A. Perminov's loader would not take."""

from warnings import warn

from prover.writers.coefficients import shape_of, warn_of_a_lost_ring, with_c_transposed
from prover.writers.program import Program
from prover.writers.sums import spelled
from prover.writers.table import ExportWarning


def exp(program: Program) -> str:
    """With C transposed."""
    scheme = program.scheme
    n, m, p = shape_of(scheme)
    warn_of_a_lost_ring(scheme, "exp")
    gap = "_" if max(n, m, p) > 9 else ""
    if gap:
        warn(
            f"with a side above 9, exp has names such as a1_10, and Perminov's tools load this {n}x{m}x{p}"
            " scheme as 0x0x1; give them json",
            ExportWarning,
            stacklevel=2,
        )
    factors = []
    for letter, factor, width in (
        ("a", scheme.u, m),
        ("b", scheme.v, p),
        ("c", with_c_transposed(scheme), n),
    ):
        names = [f"{letter}{index // width + 1}{gap}{index % width + 1}" for index in range(factor.inputs)]
        sums = ([(value, names[index]) for index, value in row] or [(0, names[0])] for row in factor.rows)
        factors.append([f"({spelled(terms, '{}*{}'.format)})" for terms in sums])
    return "".join("*".join(triple) + "\n" for triple in zip(*factors, strict=True))
