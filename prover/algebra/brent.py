"""The Brent identities: a scheme multiplies matrices exactly when all (nm)(mp)(np) of them hold."""

from collections import defaultdict
from dataclasses import dataclass, replace

from prover.algebra.forms import Coefficient, Ring, quotient
from prover.algebra.scheme import Scheme


@dataclass(frozen=True)
class BrentFailure:
    """The coefficient of A[a] * B[b] in C[c] is wrong. Entries are (row, column), from 0."""

    a: tuple[int, int]
    b: tuple[int, int]
    c: tuple[int, int]
    found: Coefficient
    expected: Coefficient

    def __str__(self) -> str:
        a, b, c = (
            f"{name}({i + 1},{j + 1})" for name, (i, j) in zip("abc", (self.a, self.b, self.c), strict=True)
        )
        return f"{a}*{b} has coefficient {self.found} in {c}, not {self.expected}"


def first_brent_failure(scheme: Scheme, scale: int = 1) -> BrentFailure | None:
    """The first identity that fails, or None where the scheme computes `scale` times A*B.

    A scheme over Q is checked by clearing its denominators into `scale`. All entries of C are
    summed at once, as the digits of one integer; the digits are wide enough never to carry.
    """
    if scheme.shape is None:
        raise ValueError("only a scheme with a shape has Brent identities")
    if scheme.ring is Ring.Q:
        return _over_q(scheme, scale)
    _, m, p = scheme.shape
    largest = 1
    for factor in (scheme.u, scheme.v, scheme.w):
        largest *= max((abs(value.numerator) for row in factor.rows for _, value in row), default=1)
    width = (largest * scheme.rank + abs(scale)).bit_length() + 1
    packed_w = [sum(value.numerator << (width * c) for c, value in row) for row in scheme.w.rows]
    # Over GF(2) only the lowest bit of each digit counts.
    significant = sum(1 << (width * c) for c in range(scheme.w.inputs)) if scheme.ring is Ring.GF2 else -1

    for a, products in enumerate(scheme.u.transposed().rows):
        i, k = divmod(a, m)
        errors: defaultdict[int, int] = defaultdict(int)
        for j in range(p):
            errors[k * p + j] = (scale if scheme.ring is Ring.GF2 else -scale) << (width * (i * p + j))
        for product, u_value in products:
            contribution = u_value.numerator * packed_w[product]
            for b, v_value in scheme.v.rows[product]:
                errors[b] += contribution if v_value == 1 else v_value.numerator * contribution
        wrong = [b for b, digits in errors.items() if digits & significant]
        if wrong:
            b = min(wrong)
            digits = errors[b] & significant
            c = ((digits & -digits).bit_length() - 1) // width
            expected = scale if (i, k, b % p) == (c // p, b // p, c % p) else 0
            return BrentFailure((i, k), divmod(b, p), divmod(c, p), _coefficient(scheme, a, b, c), expected)
    return None


def _over_q(scheme: Scheme, scale: int) -> BrentFailure | None:
    (of_u, u), (of_v, v), (of_w, w) = (each.cleared() for each in (scheme.u, scheme.v, scheme.w))
    common = of_u * of_v * of_w
    failure = first_brent_failure(Scheme(u, v, w, scheme.shape), scale * common)
    if failure is None:
        return None
    return replace(
        failure, found=quotient(failure.found, common), expected=quotient(failure.expected, common)
    )


def _coefficient(scheme: Scheme, a: int, b: int, c: int) -> Coefficient:
    rows = zip(scheme.u.rows, scheme.v.rows, scheme.w.rows, strict=True)
    return scheme.ring.reduce(
        sum(dict(u).get(a, 0) * dict(v).get(b, 0) * dict(w).get(c, 0) for u, v, w in rows)
    )
