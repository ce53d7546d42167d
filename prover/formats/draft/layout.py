"""The order in which a file lists the entries of A, B and C."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from prover.algebra import Shape
from prover.algebra.shapes import column_major
from prover.errors import InputError
from prover.formats.limits import MAX_ENTRIES, check_limit
from prover.formats.syntax.json_text import whole


class Layout(NamedTuple):
    """Which matrices are listed column by column, which is to say transposed."""

    a: bool = False
    b: bool = False
    c: bool = False

    def positions(self, shape: Shape) -> list[Sequence[int]]:
        """For A, B and C: the row-major index of each entry, in the file's order."""
        n, m, p = shape
        return [
            column_major(rows, columns) if transposed else range(rows * columns)
            for transposed, (rows, columns) in zip(self, ((n, m), (m, p), (n, p)), strict=True)
        ]

    def then_the_others(self) -> list["Layout"]:
        """Every layout, this one first, then the one that differs in C alone."""
        others = map(Layout._make, product((False, True), repeat=3))
        return list(dict.fromkeys([self, self._replace(c=not self.c), *others]))

    def __str__(self) -> str:
        order = "transposed" if self.c else "row-major"
        inputs = " and ".join(name for name, transposed in zip("AB", self, strict=False) if transposed)
        return f"{order}, with {inputs} transposed" if inputs else order


ROW_MAJOR = Layout()
C_TRANSPOSED = Layout(c=True)


def read_shape(value: object, what: str) -> Shape:
    """A shape given as three numbers, or as one for square matrices."""
    sides = [whole(side, what) for side in (value if isinstance(value, list) else [value] * 3)]
    if len(sides) != 3 or min(sides) < 1:
        raise InputError(f"{what} must be one positive number or three")
    n, m, p = sides
    check_limit(max(n * m, m * p, n * p), MAX_ENTRIES, f"{what} is {n}x{m}x{p}: the size of a matrix")
    return n, m, p
