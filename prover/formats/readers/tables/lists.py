"""Nested lists: one matrix, the three of a scheme, or a triple of matrices for each product."""

from collections.abc import Iterator
from numbers import Rational
from typing import Any

from prover.errors import InputError
from prover.formats.draft import C_TRANSPOSED, ROW_MAJOR, Draft, Table, is_sequence, readings_of
from prover.formats.limits import MAX_CELLS, check_limit

_DEEPEST = 4


def read_lists(lists: Any, format_name: str, *, row_is_entry: bool = False) -> Draft:
    """Lists, tuples and NumPy arrays in any mixture."""
    draft = _draft(lists, format_name, row_is_entry)
    draft.has_decimals = draft.has_fractions and _holds_decimals(lists)
    return draft


def _holds_decimals(value: Any) -> bool:
    if is_sequence(value):
        return any(map(_holds_decimals, value))
    return not isinstance(value, Rational) and (not isinstance(value, str) or "." in value)


def _draft(lists: Any, format_name: str, row_is_entry: bool) -> Draft:
    depth, first = 0, lists
    while is_sequence(first) and len(first) and depth <= _DEEPEST:
        depth, first = depth + 1, first[0]
    if depth == 2:
        return Draft(format_name, [[Table.from_rows(lists, "the matrix")]])
    if depth == 3 and len(lists) == 3:
        tables = [Table.from_rows(rows, name) for name, rows in zip("UVW", lists, strict=True)]
        readings = readings_of(tables, first="entry" if row_is_entry else "product")
        return Draft(format_name, readings, layout=C_TRANSPOSED if row_is_entry else ROW_MAJOR)
    if depth == 3 and len(lists) > 3 and all(is_sequence(each) and len(each) == 3 for each in lists):
        tables = [Table.from_rows([each[side] for each in lists], name) for side, name in enumerate("UVW")]
        return Draft(format_name, [tables], layout=C_TRANSPOSED, must_be_product=True)
    if depth == 4:
        if len(lists) == 3 and all(is_sequence(each) and len(each) == len(lists[0]) != 3 for each in lists):
            lists = list(zip(*lists, strict=True))
        tables = [Table.of(_flattened(lists, side), len(lists), name) for side, name in enumerate("UVW")]
        return Draft(format_name, [tables], layout=C_TRANSPOSED)
    raise InputError("expected one matrix, the three matrices U, V and W, or three matrices for each product")


def _flattened(products: Any, side: int) -> Iterator[list[object]]:
    """One of the three matrices of each product, as a row."""
    for number, triple in enumerate(products, 1):
        if not is_sequence(triple) or len(triple) != 3:
            raise InputError(f"product {number} must have three matrices")
        size = _size(triple[side])
        if size is None or size != _size(products[0][side]):
            raise InputError(f"{'ABC'[side]} in product {number} is not a matrix of the size of the others")
        check_limit(size[0] * size[1], MAX_CELLS, "the size of a matrix")
        entries: list[object] = []
        for row in triple[side]:
            entries.extend(row)
        yield entries


def _size(matrix: Any) -> tuple[int, int] | None:
    if not is_sequence(matrix) or not all(map(is_sequence, matrix)):
        return None
    widths = set(map(len, matrix))
    return (len(matrix), widths.pop()) if len(widths) == 1 else None
