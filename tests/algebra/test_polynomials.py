"""What a tensor computes, against tensors built from the definitions."""

import random
from itertools import permutations, product

import pytest

from prover.algebra import LinearMap, Ring, Scheme
from prover.algebra.polynomials import computation_of


def scheme_of(tensor, sizes, ring=Ring.Z):
    """A product for each term of {(i, j, k): coefficient}."""
    terms = [(place, value) for place, value in tensor.items() if value]
    maps = [
        [[(value if side == 2 else 1) * (at == place[side]) for at in range(size)] for place, value in terms]
        for side, size in enumerate(sizes)
    ]
    return Scheme(*(LinearMap.from_dense(rows, ring) for rows in maps), None)


def plain(m, n):
    return {(i, j, i + j): 1 for i in range(m) for j in range(n)}


def modular(low):
    """Modulo x^d + low, by long division."""
    degree, tensor = len(low), {}
    for i, j in product(range(degree), repeat=2):
        rest = [0] * (i + j) + [1] + [0] * degree
        for top in range(i + j, degree - 1, -1):
            for at, value in enumerate(low):
                rest[top - degree + at] -= rest[top] * value
        tensor |= {(i, j, k): rest[k] for k in range(degree)}
    return tensor


def text_of(tensor, sizes, ring=Ring.Z):
    found = computation_of(scheme_of(tensor, sizes, ring))
    return found and found.text


@pytest.mark.parametrize(("m", "n"), [(1, 3), (2, 2), (3, 3), (5, 2), (3, 6)])
def test_polynomials_in_any_order(m, n):
    rng, sizes = random.Random(m * n), (m, n, m + n - 1)
    for _ in range(10):
        a, b, c = (rng.sample(range(size), size) for size in sizes)
        tensor = {(a[i], b[j], c[k]): 3 for i, j, k in plain(m, n)}
        assert text_of(tensor, sizes) == f"a product of polynomials of {m} and {n} terms, times 3"


def test_exactly_the_relabelled_products_of_two_and_three_terms():
    orders = product(permutations(range(2)), permutations(range(3)), permutations(range(4)))
    right = {frozenset((a[i], b[j], c[k]) for i, j, k in plain(2, 3)) for a, b, c in orders}
    pairs = list(product(range(2), range(3)))
    for sums in product(range(4), repeat=6):
        terms = frozenset((*pair, total) for pair, total in zip(pairs, sums, strict=True))
        text = text_of(dict.fromkeys(terms, 1), (2, 3, 4)) or ""
        assert text.startswith("a product of polynomials") == (terms in right)


def test_a_convolution_is_the_transpose():
    tensor = {(i, k, j): 1 for i, j, k in plain(3, 2)}
    assert text_of(tensor, (3, 4, 2)) == "a convolution of 3 taps with 4 inputs"


def test_a_centred_convolution():
    tensor = {(i, j, k - 1): 1 for i, j, k in plain(4, 4) if 1 <= k < 5}
    assert text_of(tensor, (4, 4, 4)) == "a convolution of 4 with 4 terms, cut to 4"
    assert text_of(tensor | {(1, 2, 2): -1}, (4, 4, 4)) is None


@pytest.mark.parametrize(
    ("low", "ring", "text"),
    [
        ([1, 1, 0, 0], Ring.GF2, "a product modulo x^4 + x + 1"),
        ([1, 0], Ring.Z, "a product modulo x^2 + 1"),
        ([-2, 3, 0], Ring.Z, "a product modulo x^3 + 3*x - 2"),
        ([0, 0, 0], Ring.Z, "a product modulo x^3"),
        ([-1, 0, 0, 0], Ring.Z, "a cyclic convolution of length 4"),
    ],
)
def test_products_modulo_a_polynomial(low, ring, text):
    tensor, degree = modular(low), len(low)
    sizes, last = (degree,) * 3, degree - 1
    assert text_of(tensor, sizes, ring) == text
    assert text_of({(last - i, last - j, last - k): c for (i, j, k), c in tensor.items()}, sizes, ring)
    for place in (each for each in tensor if each[0] != each[1] and degree > 2):
        assert text_of(tensor | {place: tensor[place] + 1}, sizes, ring) is None


def test_a_field_in_another_basis_and_an_algebra_that_is_none():
    scheme = scheme_of(modular([1, 1, 0, 0]), (4, 4, 4), Ring.GF2)
    basis = LinearMap.from_dense([[1, 1, 0, 1], [0, 1, 1, 0], [1, 0, 1, 0], [0, 0, 1, 1]], Ring.GF2)
    turned = scheme.w.after(basis.inverse().transposed())
    moved = Scheme(scheme.u.after(basis), scheme.v.after(basis), turned, None)
    assert computation_of(moved).text == "a product modulo a polynomial of degree 4, in another basis"
    # Commutative, but not associative.
    tensor = modular([1, 1, 0, 0])
    assert text_of(tensor | {(3, 3, 0): tensor[3, 3, 0] + 1}, (4, 4, 4), Ring.GF2) is None
