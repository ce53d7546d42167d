"""Schemes mod 2 to and from the kernel, which holds C transposed, and an entry (i, j) in bit 4i + j."""

from functools import cache
from typing import Any

from prover.algebra import LinearMap, Ring, Scheme
from prover.kernel import native

LONGEST_SIDE, LARGEST_RANK = 4, 200

BitScheme = Any


def to_bits(scheme: Scheme) -> BitScheme:
    """The kernel's form of a matrix product over Z or GF(2), reduced mod 2."""
    assert scheme.shape
    factors = (
        [sum(1 << _bits(scheme.shape, k)[index] for index, value in row if value % 2) for row in factor.rows]
        for k, factor in enumerate((scheme.u, scheme.v, scheme.w))
    )
    return native().BitScheme(scheme.shape, list(zip(*factors, strict=True)))


def from_bits(bits: BitScheme) -> Scheme:
    """The scheme over GF(2). Nothing says yet that it multiplies matrices."""
    return Scheme(factor_map(bits, 0), factor_map(bits, 1), factor_map(bits, 2), tuple(bits.sides))


def factor_map(bits: BitScheme, k: int) -> LinearMap:
    """U, V or W, by its number."""
    places = _bits(tuple(bits.sides), k)
    rows = (tuple((i, 1) for i, bit in enumerate(places) if each[k] >> bit & 1) for each in bits.products)
    return LinearMap(len(places), tuple(rows), Ring.GF2)


@cache
def bases(side: int) -> tuple[LinearMap, ...]:
    """The unordered bases of a side, in the order of the orbit certificate."""
    span = range(side)
    return tuple(
        LinearMap(side, tuple(tuple((j, 1) for j in span if each >> 4 * i + j & 1) for i in span), Ring.GF2)
        for each in native().bases_of_side(side)
    )


@cache
def _bits(shape: tuple[int, ...], k: int) -> list[int]:
    """The bit of each input of a factor map."""
    n, m, p = shape
    height, width = ((n, m), (m, p), (n, p))[k]
    return [4 * j + i if k == 2 else 4 * i + j for i in range(height) for j in range(width)]
