"""A linear map: one form an output."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from prover.algebra.forms import Form, Ring, direction, make_form


@dataclass(frozen=True)
class LinearMap:
    """Row r is the form of output r in the inputs 0 .. inputs-1."""

    inputs: int
    rows: tuple[Form, ...]
    ring: Ring = Ring.Z

    @classmethod
    def from_dense(cls, rows: Sequence[Sequence[int]], ring: Ring = Ring.Z) -> "LinearMap":
        """The map of a rectangular matrix of integers."""
        width = len(rows[0]) if rows else 0
        if any(len(row) != width for row in rows):
            raise ValueError("the rows of a matrix must have one length")
        return cls.from_terms(width, ([term for term in enumerate(row) if term[1]] for row in rows), ring)

    @classmethod
    def from_terms(cls, inputs: int, rows: Iterable[Iterable[tuple[int, int]]], ring: Ring) -> "LinearMap":
        """The map whose rows are sums of (input, coefficient) terms."""
        return cls(inputs, tuple(make_form(row, ring) for row in rows), ring)

    def dense(self) -> list[list[int]]:
        """The matrix, a row an output."""
        matrix = [[0] * self.inputs for _ in self.rows]
        for line, row in zip(matrix, self.rows, strict=True):
            for index, value in row:
                line[index] = value
        return matrix

    def transposed(self) -> "LinearMap":
        """The map of the transposed matrix."""
        columns: list[list[tuple[int, int]]] = [[] for _ in range(self.inputs)]
        for number, row in enumerate(self.rows):
            for index, value in row:
                columns[index].append((number, value))
        return LinearMap(len(self.rows), tuple(map(tuple, columns)), self.ring)

    def over(self, ring: Ring) -> "LinearMap":
        """The same coefficients read in `ring`."""
        return self if ring is self.ring else LinearMap.from_terms(self.inputs, self.rows, ring)

    def with_inputs_moved(self, new_index: Sequence[int]) -> "LinearMap":
        """The map in which input i has become input `new_index[i]`."""
        rows = (((new_index[index], value) for index, value in row) for row in self.rows)
        return LinearMap.from_terms(self.inputs, rows, self.ring)

    @cached_property
    def targets(self) -> tuple[Form, ...]:
        """The distinct directions of the rows that are neither zero nor an input, by first row."""
        directions = dict.fromkeys(direction(row, self.ring)[1] for row in self.rows if row)
        return tuple(form for form in directions if len(form) > 1 or form[0][1] != 1)

    @property
    def floor(self) -> int:
        """d(F): every target needs a gate of its own."""
        return len(self.targets)

    @cached_property
    def transposition_offset(self) -> int:
        """C(F^T) - C(F): the non-zero rows less the non-zero columns."""
        used_inputs = {index for row in self.rows for index, _ in row}
        return sum(1 for row in self.rows if row) - len(used_inputs)
