"""A matrix as a file gives it: sparse, rational, and not yet in a ring."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress
from operator import itemgetter
from typing import Any

from prover.algebra import LinearMap, Ring
from prover.errors import InputError, ProverError
from prover.formats.limits import MAX_DENOMINATOR_BITS, MAX_TERMS, check_limit, check_size
from prover.formats.syntax import Number, Terms, checked, to_number, unit_terms, whole_if_possible

_LONG_ROW = 32


@dataclass(frozen=True)
class Table:
    """Each row lists its non-zero coefficients by ascending column."""

    columns: int
    rows: Sequence[Terms]

    @classmethod
    def from_rows(cls, rows: Any, what: str) -> "Table":
        """The table of a list or an array of equally long rows of numbers."""
        if not is_sequence(rows) or not len(rows):
            raise InputError(f"{what} must be a list of rows, with at least one")
        return cls.of(rows, len(rows), what)

    @classmethod
    def of(cls, rows: Iterable[Any], height: int, what: str) -> "Table":
        """The table of `height` dense rows, which are made sparse one at a time."""
        sparse: list[Terms] = []
        width = terms = 0
        for number, row in enumerate(rows, 1):
            if not is_sequence(row) or not len(row):
                raise InputError(f"row {number} of {what} must be a list of numbers, with at least one")
            if number == 1:
                width = len(row)
                check_size(height, width, what)
            if len(row) != width:
                raise InputError(f"row {number} of {what} has {len(row)} entries, but row 1 has {width}")
            try:
                sparse.append(_sparse(row))
            except ProverError as error:
                raise type(error)(f"row {number} of {what}: {error}") from None
            terms += len(sparse[-1])
            check_limit(terms, MAX_TERMS, "the number of non-zero coefficients")
        return cls(width, sparse)

    def transposed(self) -> "Table":
        """Rows for columns."""
        columns: list[list[tuple[int, Number]]] = [[] for _ in range(self.columns)]
        for number, row in enumerate(self.rows):
            for index, value in row:
                columns[index].append((number, value))
        return Table(len(self.rows), columns)

    @cached_property
    def values(self) -> frozenset[Number]:
        """Its distinct non-zero coefficients."""
        return values_in(self.rows)

    def over(self, ring: Ring) -> LinearMap:
        """Its map in `ring`, which holds every coefficient."""
        if ring is Ring.GF2 and not self.values <= {1}:
            rows = (tuple([(index, 1) for index, value in row if value.numerator & 1]) for row in self.rows)
            return LinearMap(self.columns, tuple(rows), ring)
        return LinearMap(self.columns, tuple(map(tuple, self.rows)), ring)

    def cleared(self) -> tuple[int, LinearMap]:
        """The least multiple that has whole coefficients: (the multiplier, its map over Z)."""
        scale = 1
        for denominator in {value.denominator for value in self.values}:
            scale = math.lcm(scale, denominator)
            check_limit(
                scale.bit_length(), MAX_DENOMINATOR_BITS, "the length in bits of a common denominator"
            )
        if scale == 1:
            return 1, self.over(Ring.Z)
        rows = tuple(
            tuple([(index, value.numerator * scale // value.denominator) for index, value in row])
            for row in self.rows
        )
        return scale, LinearMap(self.columns, rows, Ring.Z)


def values_in(sums: Iterable[Terms]) -> frozenset[Number]:
    """The distinct coefficients of some sums."""
    return frozenset(map(itemgetter(1), chain.from_iterable(sums)))


def is_sequence(value: object) -> bool:
    """Whether `value` is a list, a tuple or a NumPy array, without importing NumPy."""
    return isinstance(value, list | tuple) or (hasattr(value, "nonzero") and getattr(value, "ndim", 0) > 0)


def _sparse(row: Any) -> Terms:
    if getattr(row, "ndim", 0) == 1 and row.dtype.kind in "biuf":
        if len(row) > _LONG_ROW and ((row == 0) | (row == 1)).all():
            return unit_terms(row.astype(bool).tobytes())
        (places,) = row.nonzero()
        terms = list(zip(places.tolist(), map(to_number, row[places].tolist()), strict=True))
    else:
        values = row if set(map(type, row)) == {int} else [x if type(x) is int else to_number(x) for x in row]
        if len(values) > _LONG_ROW and set(values) <= {0, 1}:
            return unit_terms(values)
        terms = [(index, values[index]) for index in compress(range(len(values)), values)]
    for value in {value for _, value in terms}:
        checked(value)
    return terms


def collect(terms: Iterable[tuple[int, Number]]) -> Terms:
    """A sum with its like terms gathered, as a row of a table."""
    totals: dict[int, Number] = {}
    for index, value in terms:
        totals[index] = totals.get(index, 0) + value
    for value in set(totals.values()):
        checked(value)
    return sorted([(index, whole_if_possible(value)) for index, value in totals.items() if value])
