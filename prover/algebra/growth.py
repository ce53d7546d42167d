"""How much a scheme magnifies rounding errors."""

import math

from prover.algebra.forms import Ring
from prover.algebra.scheme import Scheme


def growth_factor(scheme: Scheme) -> float | None:
    """The sum over the products of |u| |v| |w|, in the Euclidean norm of the three rows.

    Each level of a recursion multiplies the bound on the error by it: see docs/methods/scheduling.md.
    It is None over GF(2), where nothing is rounded, and where it is too large for a float.
    """
    if scheme.ring is Ring.GF2:
        return None
    products = zip(scheme.u.rows, scheme.v.rows, scheme.w.rows, strict=True)
    # The squares are exact, so moving scale among a product's rows changes nothing.
    squares = (math.prod(sum([value * value for _, value in row]) for row in rows) for rows in products)
    try:
        return math.fsum(map(math.sqrt, squares))
    except OverflowError:
        return None
