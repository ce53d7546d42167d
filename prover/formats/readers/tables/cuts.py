"""The ways to cut a run of numbers into the U, V and W of a matrix product."""

from collections.abc import Callable, Iterator, Sequence, Set
from itertools import accumulate, count, pairwise, product, takewhile
from operator import mul

from prover.algebra import Ring, Shape
from prover.algebra.shapes import sizes_of
from prover.formats.draft import Claims, Draft, Table
from prover.formats.settle.conventions import multiplies
from prover.formats.syntax import Number

_FEWEST_PRODUCTS, _MOST_MASKS = 7, 512
_ENTRIES_TRIED = 24
_LARGE = 2**14
_Cut = list[list[slice]]
"""Where each form of U, V and W lies among the numbers."""
_Way = Callable[[Shape, int, int], _Cut]
"""The cut for a shape and a rank, as far as that many forms."""


def shapes_and_ranks(total: int) -> Iterator[tuple[Shape, int]]:
    """The products with no side of 1 whose schemes may have `total` coefficients."""

    def is_small_enough(shape: Shape) -> bool:
        return sum(sizes_of(shape)) * max(sizes_of(shape)) < total

    for n in takewhile(lambda n: is_small_enough((n, 2, 2)), count(2)):
        for m in takewhile(lambda m: is_small_enough((n, m, 2)), count(2)):  # noqa: B023
            for p in takewhile(lambda p: is_small_enough((n, m, p)), count(2)):  # noqa: B023
                rank, rest = divmod(total, sum(sizes_of((n, m, p))))
                if not rest and rank <= n * m * p:
                    yield (n, m, p), rank


def tables_of(numbers: Sequence[Number], shape: Shape, rank: int) -> Iterator[list[Table]]:
    """U, V and W one after another; the three forms of each product together; or an entry at a time."""
    return (_tables(numbers, way(shape, rank, rank)) for way in (_by_factor, _by_product, _by_entry))


def _by_factor(shape: Shape, rank: int, forms: int) -> _Cut:
    return [
        [slice(at, at + end - start) for at in range(rank * start, rank * end, end - start)[:forms]]
        for start, end in _spans(shape)
    ]


def _by_product(shape: Shape, rank: int, forms: int) -> _Cut:
    length = sum(sizes_of(shape))
    return [
        [slice(at + start, at + end) for at in range(0, forms * length, length)]
        for start, end in _spans(shape)
    ]


def _by_entry(shape: Shape, rank: int, forms: int) -> _Cut:
    return [
        [slice(rank * start + at, rank * end, rank) for at in range(forms)] for start, end in _spans(shape)
    ]


def _tables(numbers: Sequence[Number], cut: _Cut) -> list[Table]:
    return [
        Table.of((numbers[form] for form in forms), len(forms), name)
        for name, forms in zip("UVW", cut, strict=True)
    ]


def _corners_multiply(numbers: Sequence[Number], shape: Shape, rank: int, way: _Way) -> bool:
    """The identities, mod 2, of the first and last entries, which no order moves. They are quick to try."""
    corners = []
    for form, following in way(shape, rank, 2):
        places = range(len(numbers))[form]
        gap = following.start - form.start
        corners.append([numbers[at : at + gap * rank : gap] for at in (places[0], places[-1])])
    return not any(
        (sum(map(mul, map(mul, corners[0][i], corners[1][j]), corners[2][k])) - (i == j == k)).numerator % 2
        for i, j, k in product(range(2), repeat=3)
    )


def _multiplies_ones(numbers: Sequence[Number], shape: Shape, cut: _Cut) -> bool:
    """Matrices of ones give m in each entry, mod 2 and in any order. It rules out a dense table at once."""
    entries: list[Number] = [-shape[1]] * min(sizes_of(shape)[2], _ENTRIES_TRIED)
    for left, right, output in zip(*cut, strict=True):
        if value_of_ones := sum(numbers[left]) * sum(numbers[right]):
            entries = [
                entry + value_of_ones * use for entry, use in zip(entries, numbers[output], strict=False)
            ]
    return not any(entry.numerator % 2 for entry in entries)


def is_too_dense(cells: int, terms: int) -> bool:
    """Large schemes are sparse, so a large dense table is spared the search for one in it."""
    return cells > _LARGE and 5 * terms > 2 * cells


def product_in(numbers: Sequence[Number], format: str, widths: Set[int] = frozenset()) -> Draft | None:
    """The cut of `numbers` that suits lines of those widths, and multiplies matrices."""
    for shape, rank in shapes_and_ranks(len(numbers)):
        sizes = sizes_of(shape)
        if not widths <= {rank, sum(sizes), len(numbers), *shape, *sizes, *(rank * size for size in sizes)}:
            continue
        for way in (_by_factor, _by_product, _by_entry):
            if _corners_multiply(numbers, shape, rank, way) and _multiplies_ones(
                numbers, shape, cut := way(shape, rank, rank)
            ):
                draft = Draft(format, [_tables(numbers, cut)], claims=Claims(shape, rank))
                if all(all(table.rows) for table in draft.tables) and multiplies(draft):
                    return draft
    return None


def product_of_masks(numbers: Sequence[Number], format: str) -> Draft | None:
    """The product mod 2 that `numbers` are, if each is a form with a bit an entry."""
    rank, rest = divmod(len(numbers), 3)
    masks = [each for each in numbers if isinstance(each, int) and each > 0]
    if rest or len(masks) < len(numbers) or not _FEWEST_PRODUCTS <= rank <= _MOST_MASKS:
        return None
    for factors in ([masks[at::3] for at in range(3)], [masks[at * rank :][:rank] for at in range(3)]):
        tables = [
            Table(width, [[(at, 1) for at in range(width) if mask >> at & 1] for mask in factor])
            for factor in factors
            for width in [max(factor).bit_length()]
        ]
        draft = Draft(format, [tables], ring=Ring.GF2, ring_reason="each number is a form as a mask of bits")
        if multiplies(draft):
            return draft
    return None


def _spans(shape: Shape) -> Iterator[tuple[int, int]]:
    return pairwise(accumulate(sizes_of(shape), initial=0))
