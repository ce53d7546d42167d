"""Nested lists: one matrix, the three of a scheme, or a triple of matrices for each product."""

from typing import Any

from prover.errors import InputError
from prover.formats.draft import Draft, readings_of
from prover.formats.layout import C_TRANSPOSED, ROW_MAJOR
from prover.formats.limits import MAX_CELLS, check_limit
from prover.formats.table import Table

_DEEPEST = 4


def read_lists(value: object, format_name: str, *, row_is_entry: bool = False) -> Draft:
    """Lists, tuples and NumPy arrays in any mixture."""
    lists = _plain(value, _DEEPEST)
    depth, first = 0, lists
    while isinstance(first, list | tuple) and first and depth <= _DEEPEST:
        depth, first = depth + 1, first[0]
    if depth == 2:
        return Draft(format_name, [[Table.from_rows(lists, "the matrix")]])
    if depth == 3 and len(lists) == 3:
        tables = [Table.from_rows(rows, name) for name, rows in zip("UVW", lists, strict=True)]
        layout = C_TRANSPOSED if row_is_entry else ROW_MAJOR
        return Draft(format_name, readings_of(tables, row_is_entry=row_is_entry), layout=layout)
    if depth == 4:
        return Draft(format_name, [_triples(lists)], layout=C_TRANSPOSED)
    raise InputError("expected one matrix, the three matrices U, V and W, or three matrices for each product")


def _plain(value: Any, depth: int) -> Any:
    """Arrays as lists. Rows of plain numbers are not copied."""
    if getattr(value, "ndim", 0) and hasattr(value, "tolist"):
        check_limit(max(value.size, *value.shape), 3 * MAX_CELLS, "the size of an array")
        if not value.size:
            raise InputError("an array is empty")
        value = value.tolist()
    if depth and isinstance(value, list | tuple) and value and hasattr(value[0], "__len__"):
        return [_plain(each, depth - 1) for each in value]
    return value


def _triples(products: Any) -> list[Table]:
    factors: list[list[list[object]]] = [[], [], []]
    for number, triple in enumerate(products, 1):
        if not isinstance(triple, list | tuple) or len(triple) != 3:
            raise InputError(f"product {number} must have three matrices")
        for rows, matrix, model, name in zip(factors, triple, products[0], "ABC", strict=True):
            if _size(matrix) is None or _size(matrix) != _size(model):
                raise InputError(f"{name} in product {number} is not a matrix of the same size as the others")
            rows.append([entry for row in matrix for entry in row])
    return [Table.from_rows(rows, name) for name, rows in zip("UVW", factors, strict=True)]


def _size(matrix: object) -> tuple[int, int] | None:
    if not isinstance(matrix, list | tuple) or not all(isinstance(row, list | tuple) for row in matrix):
        return None
    widths = set(map(len, matrix))
    return (len(matrix), widths.pop()) if len(widths) == 1 else None
