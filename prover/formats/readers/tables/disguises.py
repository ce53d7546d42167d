"""A lone table of numbers that is really a scheme, or what is left of one. Only the identities tell."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import product

from prover.algebra import LinearMap, Ring, Shape
from prover.algebra.forms import quotient
from prover.algebra.fragments import belong_to_a_product, lacks_one_product
from prover.algebra.shapes import shape_text, sizes_of
from prover.formats.draft import Draft, Table
from prover.formats.readers.tables.cuts import is_too_dense, product_in, product_of_masks
from prover.formats.syntax import Number

_BARE_FORMATS = ("matrix", "bits", "bit-strings", "numpy", "lists", "mathematica", "python", "array")
_MOST_CELLS = 2**16
_LONGEST_SIDE, _LONGEST_STACKED_SIDE = 8, 4


def undisguised(draft: Draft) -> Draft:
    """The scheme that a bare table is; or else the draft, with a doubt if it is most of a scheme."""
    if draft.format not in _BARE_FORMATS or len(draft.tables) != 1 or draft.programs:
        return draft
    table = draft.tables[0]
    cells = len(table.rows) * table.columns
    if cells > _MOST_CELLS or is_too_dense(cells, sum(map(len, table.rows))):
        return draft
    numbers = [number for row in table.over(Ring.Q).dense() for number in row]
    as_a_map = f"--format {draft.format} reads them as one map"
    scheme = (
        product_in(numbers, draft.format, {table.columns})
        or product_of_masks(numbers, draft.format)
        or _product_of_pairs(numbers, draft.format)
    )
    if scheme:
        scheme.notes = [f"the numbers are U, V and W of a matrix product; {as_a_map}"]
        scheme.mentions, scheme.has_decimals = draft.mentions, draft.has_decimals
        if draft.ring and not scheme.ring:
            scheme.ring, scheme.ring_reason = draft.ring, draft.ring_reason
        return scheme
    if not draft.has_fractions and (
        loss := _loss(table) or _loss(table.transposed()) or _loss_from_a_stack(numbers, table)
    ):
        draft.doubts.append(f"the numbers are {loss}; {as_a_map}")
    return draft


def _product_of_pairs(numbers: list[Number], format: str) -> Draft | None:
    """Each coefficient as a numerator and a denominator."""
    if len(numbers) % 2 or min(numbers[1::2], default=0) < 1 or 0 not in numbers:
        return None
    return product_in(list(map(quotient, numbers[::2], numbers[1::2])), format)


def _loss(table: Table) -> str | None:
    """What is missing, if a row is the forms of a product side by side."""
    rank, width = len(table.rows), table.columns
    for shape in _shapes_near(width):
        a, b, c = sizes_of(shape)
        if not max(a, b, c) < rank < math.prod(shape):
            continue
        first, second, last = _part(table, 0, a), _part(table, a, b), _part(table, width - c, c)
        if width == a + b and belong_to_a_product(first, second):
            return "two of the three blocks of a matrix product"
        if width == a + b + c and lacks_one_product((first, second, last), shape):
            return f"a {shape_text(shape)} scheme with one product missing or wrong"
        if abs(a + b + c - width) == 1:
            pairs = ((first, second), (first, last), (_part(table, width - c - b, b), last))
            if any(belong_to_a_product(*pair) for pair in pairs):
                return "a matrix product with the line of one entry missing or doubled"
    return None


def _loss_from_a_stack(numbers: list[Number], table: Table) -> str | None:
    """The factors of a square product may stand below one another, a form or a whole factor a line."""
    for side in range(2, _LONGEST_STACKED_SIDE + 1):
        size = side * side
        if table.columns != size and (len(table.rows) != 2 or table.columns % size):
            continue
        count = len(numbers) // size
        ranks = [rank for rank in range(2 * size - 1, side**3) if 2 * rank <= count < 3 * rank]
        if not ranks:
            continue
        forms = LinearMap.from_dense([numbers[at : at + size] for at in range(0, len(numbers), size)]).rows
        for rank in ranks:
            for run in (forms[: 2 * rank], forms[-2 * rank :]):
                if belong_to_a_product(LinearMap(size, run[:rank]), LinearMap(size, run[rank:])):
                    return "two of the three blocks of a matrix product"
    return None


@lru_cache(maxsize=256)
def _shapes_near(width: int) -> list[Shape]:
    """The products whose A and B have that many entries, or whose A, B and C have, to within one."""
    shapes: Iterator[Shape] = ((n, m, p) for n, m, p in product(range(2, _LONGEST_SIDE + 1), repeat=3))
    return [
        shape
        for shape in shapes
        if sum(sizes_of(shape)[:2]) == width or abs(sum(sizes_of(shape)) - width) < 2
    ]


def _part(table: Table, start: int, width: int) -> LinearMap:
    rows = ([(at - start, value) for at, value in row if 0 <= at - start < width] for row in table.rows)
    return LinearMap(width, tuple(map(tuple, rows)))
