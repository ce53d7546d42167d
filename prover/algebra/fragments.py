"""Tell what is left of a matrix product from a general bilinear algorithm, or from a lone map."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice, product

from prover.algebra.elimination import Echelon
from prover.algebra.forms import Coefficient, Form, Ring, direction
from prover.algebra.linear_map import LinearMap
from prover.algebra.scheme import Shape
from prover.algebra.shapes import column_major, shape_text

_SLICES_TRIED = 16
_MOST_ENTRIES = 4096
_MOST_TERMS = 5_000_000
_MOST_PRODUCTS, _MOST_PAIRS = 2000, 2**15

_Pairs = frozenset[tuple[int, int]]


def damaged_product(maps: Sequence[LinearMap], scale: int, sides: Sequence[int]) -> str | None:
    """What has happened, if the maps are `scale` times a matrix product with too few or too many entries."""
    for side in sides:
        first, second, third = (maps[(side + step) % 3] for step in (1, 2, 3))
        if max(first.inputs, second.inputs) > _MOST_ENTRIES or math.gcd(first.inputs, second.inputs) == 1:
            continue
        if sum(len(u) * len(v) for u, v in zip(first.rows, second.rows, strict=True)) > _MOST_TERMS:
            continue
        found = []
        for each in islice(_slices(first, second, third), _SLICES_TRIED):
            is_exact = set(each.values()) == {scale}
            found.append(frozenset(pair for pair, value in each.items() if is_exact or value % 2))
            if len(found[-1]) > min(first.inputs, second.inputs):
                break
        for (n, m, p), entries in _products(first.inputs, second.inputs):
            if third.inputs != n * p and any(found) and set(filter(None, found)) <= set(entries):
                shape = shape_text({2: (n, m, p), 0: (p, n, m), 1: (m, p, n)}[side])
                fault = "its end cut off, or lines missing" if third.inputs < n * p else "lines too many"
                return f"this is a {shape} product with {fault} in {'UVW'[side]}"
    return None


def _slices(
    first: LinearMap, second: LinearMap, third: LinearMap
) -> Iterator[dict[tuple[int, int], Coefficient]]:
    """For each entry of the third, the non-zero coefficients of the other two's pairs of entries."""
    for products in third.transposed().rows:
        totals: dict[tuple[int, int], Coefficient] = {}
        for number, weight in products:
            for (i, left), (j, right) in product(first.rows[number], second.rows[number]):
                totals[i, j] = totals.get((i, j), 0) + weight * left * right
        yield {pair: value for pair, value in totals.items() if value}


def belong_to_a_product(first: LinearMap, second: LinearMap) -> bool:
    """Whether some third block would make a matrix product of these two, mod 2, with no side of 1."""
    return any(
        _span_a_product(*pair) for pair in ((first, second), (first.transposed(), second.transposed()))
    )


def lacks_one_product(maps: Sequence[LinearMap], shape: Shape) -> bool:
    """Whether U, V and W, all whole, differ mod 2 from a matrix product by a single product."""
    u, v, w = (each.over(Ring.GF2) for each in maps)
    totals = [0] * w.inputs
    for left, right, uses in zip(u.rows, v.rows, w.rows, strict=True):
        for entry, _ in uses:
            totals[entry] ^= _odd_entries(left, v.inputs) * _odd_entries(right, 1)
    n, m, p = shape
    right_totals = [sum(1 << i * v.inputs + j for i, j in each) for each in _entries(shape, (m, 1), (p, 1))]
    return any(
        len({total ^ right_totals[entry] for total, entry in zip(totals, order, strict=True)} - {0}) == 1
        for order in (range(n * p), column_major(n, p))
    )


def _span_a_product(first: LinearMap, second: LinearMap) -> bool:
    rank, pairs = len(first.rows), first.inputs * second.inputs
    if rank != len(second.rows) or not max(first.inputs, second.inputs) < rank < pairs:
        return False
    if rank > _MOST_PRODUCTS or pairs > _MOST_PAIRS:
        return False
    products: list[list[tuple[int, int]]] = [[] for _ in range(pairs)]
    for number, (u, v) in enumerate(zip(first.rows, second.rows, strict=True)):
        for i, j in product(_odd_inputs(u), _odd_inputs(v)):
            products[i * second.inputs + j].append((number, 1))
    span = Echelon(list(map(tuple, products)), rank, Ring.GF2).finish()
    return any(
        all(span.spans((i * second.inputs + j, 1) for i, j in each) for each in entries)
        for shape, entries in _products(first.inputs, second.inputs)
        if min(shape) > 1 and shape[0] * shape[2] < rank <= math.prod(shape)
    )


def _odd_entries(form: Form, step: int) -> int:
    return sum([1 << step * index for index in _odd_inputs(form)])


def _odd_inputs(form: Form) -> list[int]:
    """Of the form's direction over Q."""
    return [index for index, value in direction(form, Ring.Q)[1] if value % 2]


def _products(a: int, b: int) -> Iterator[tuple[Shape, Iterator[_Pairs]]]:
    """Each product of matrices of these sizes, by rows or by columns, with the pairs in each entry of C."""
    for m in (m for m in range(2, math.gcd(a, b) + 1) if a % m == b % m == 0):
        n, p = a // m, b // m
        if n * p <= _MOST_ENTRIES:
            for steps in product(((m, 1), (1, n)), ((p, 1), (1, m))):
                yield (n, m, p), _entries((n, m, p), *steps)


def _entries(shape: Shape, in_a: tuple[int, int], in_b: tuple[int, int]) -> Iterator[_Pairs]:
    n, m, p = shape
    for i, j in product(range(n), range(p)):
        yield frozenset((i * in_a[0] + k * in_a[1], k * in_b[0] + j * in_b[1]) for k in range(m))
