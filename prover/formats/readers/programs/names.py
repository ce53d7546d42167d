"""Names such as a12, in_3, x[5] or a[1][2]: their families, and their places in a vector or a matrix."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from prover.algebra.shapes import shape_of_sizes
from prover.errors import InputError
from prover.formats.limits import MAX_DIMENSION, check_limit
from prover.formats.syntax import quoted

_INDEXED = re.compile(r"([^\[]*?[^\d\[])(\d++(?:_\d++)?)('*+)|([^\[]++\[)(.*)\]")


@lru_cache(maxsize=2**17)
def _parts(name: str) -> tuple[str, str]:
    found = _INDEXED.fullmatch(name)
    if not found:
        return "", ""
    return (found[1] + found[3], found[2]) if found[1] else (found[4], found[5].replace("][", "_"))


def family(name: str) -> str:
    """`t` of t12, `x[` of x[3], and "" of a plain word."""
    return _parts(name)[0]


def stem(name: str) -> str:
    """What A12, a_12, a[1][2] and a_hi share."""
    return (family(name).rstrip("_['") or name.partition("_")[0]).lower()


def loosely(name: str) -> tuple[str, str, int]:
    """In a paper, M1, m_1 and m01 are one name."""
    index = _parts(name)[1]
    return (stem(name), index.lstrip("0") or "0", name.count("'")) if index else (name, "", 0)


def indices(name: str) -> list[int]:
    """The numbers after the family."""
    return [int(digits) for digits in re.findall(r"\d{1,9}", _parts(name)[1])]


def natural_order(name: str) -> tuple[str, list[int], str]:
    """By the alphabet, and then by index."""
    return family(name) or name, indices(name), name


def families(names: Iterable[str]) -> dict[str, list[str]]:
    """In their natural order. A plain word is a family of its own."""
    groups = defaultdict(list)
    for name in sorted(names, key=natural_order):
        groups[family(name) or name].append(name)
    return dict(groups)


def shown(names: Iterable[str | None]) -> str:
    """A short list for a message."""
    groups = families(filter(None, names)).values()
    parts = [f"{group[0]} to {group[-1]}" if len(group) > 2 else ", ".join(group) for group in groups]
    return (", ".join(parts[:8]) + ", ..." * (len(parts) > 8))[:120]


def run_of(names: Sequence[str]) -> list[int]:
    """The indices of a flat vector. A matrix such as x11, x12, x21, x22 has none."""
    digits = [_parts(name)[1] for name in names]
    if not all(each.isdecimal() and len(each) < 10 for each in digits):
        return []
    if all(len(each) == 2 for each in digits) and "[" not in names[0]:
        rows, columns = ({each[axis] for each in digits} for axis in (0, 1))
        if len(rows) * len(columns) == len(digits) > 1 and max(min(rows), min(columns)) <= "1":
            return []
    return list(map(int, digits))


@dataclass
class Grid:
    """Where some names lie, from 0. Flat indices make one row."""

    places: dict[str, tuple[int, int]]
    rows: int
    columns: int
    is_flat: bool

    @classmethod
    def of_list(cls, names: Sequence[str | None]) -> "Grid":
        """One row, in that order. None keeps a place that has no name."""
        return cls({name: (0, at) for at, name in enumerate(names) if name}, 1, len(names), True)

    @property
    def size(self) -> int:
        """The number of entries, named or not."""
        return self.rows * self.columns

    def position(self, name: str) -> int:
        """The row-major index of a name."""
        row, column = self.places[name]
        return row * self.columns + column


def grid_of(names: Collection[str], flat_from: int | None = None) -> Grid:
    """Read the indices of one family. They are flat and start at `flat_from`, where that is known."""
    written = {name: _parts(name)[1] for name in names}
    if not names or not all(re.fullmatch(r"\d++(?:_\d++)?", index) for index in written.values()):
        return Grid.of_list(sorted(names, key=natural_order))
    for name, index in written.items():
        check_limit(len(index), 13, f"the length of the index of {quoted(name)}")
        if name.endswith("'"):
            raise InputError(f"{quoted(name)} is never defined")
    is_flat = not any("_" in index for index in written.values()) and (
        flat_from is not None or _look_flat(set(written.values()))
    )
    if is_flat:
        base = min(1 if flat_from is None else flat_from, *map(int, written.values()))
        places = {name: (0, int(index) - base) for name, index in written.items()}
    else:
        pairs = _pairs(written)
        base = min(1, *map(min, pairs.values()))
        places = {name: (row - base, column - base) for name, (row, column) in pairs.items()}
    rows, columns = (1 + max(axis) for axis in zip(*places.values(), strict=True))
    check_limit(rows * columns, MAX_DIMENSION, f"the index of {quoted(max(places, key=places.__getitem__))}")
    return Grid(places, rows, columns, is_flat)


def _look_flat(written: set[str]) -> bool:
    numbers = set(map(int, written))
    is_a_run = min(numbers) <= 1 and max(numbers) - min(numbers) + 1 == len(numbers)
    return is_a_run or any(len(index) == 1 for index in written)


def _pairs(written: dict[str, str]) -> dict[str, tuple[int, int]]:
    """Past 9, a110 may be (1, 10) or (11, 0): take the cut under which the names fill a matrix."""
    cuts: list[Callable[[str], int]] = [lambda _: 1, lambda each: len(each) - 1, lambda each: len(each) // 2]
    for name, index in written.items():
        if len(index) == 1:
            raise InputError(f"{quoted(name)} has one index, where others of its kind have two")
    doubtful = [name for name, index in written.items() if "_" not in index and len(index) > 2]
    for cut in cuts:
        pairs = {}
        for name, index in written.items():
            row, column = index.split("_") if "_" in index else (index[: cut(index)], index[cut(index) :])
            pairs[name] = (int(row), int(column))
        rows, columns = (set(axis) for axis in zip(*pairs.values(), strict=True))
        is_full = len(set(pairs.values())) == len(rows) * len(columns)
        if not doubtful or (is_full and all(max(axis) <= len(axis) for axis in (rows, columns))):
            return pairs
    raise InputError(f"the row and column of {quoted(doubtful[0])} are ambiguous; write them as in a1_11")


def unnamed_entries(grids: Sequence[Grid]) -> list[str]:
    """A remark on each family that skips entries, as it does after a slip in an index."""
    return [
        f"the indices run up to {quoted(max(grid.places, key=grid.position))}, "
        f"but only {named} of those {grid.size} entries appear"
        for grid in grids
        if 0 < (named := len(set(grid.places.values()))) < grid.size
    ]


def fit_to_a_product(grids: Sequence[Grid], *, c_transposed: bool) -> None:
    """Widen matrices that lack their last rows or columns, so that the Brent identities judge them."""
    a, b, c = grids
    if any(grid.is_flat for grid in grids):
        return
    c_rows, c_columns = (c.columns, c.rows) if c_transposed else (c.rows, c.columns)
    shape = shape_of_sizes(a.size, b.size, c.size)
    if shape and sorted((a.rows, a.columns)) == sorted(shape[:2]):
        return
    n, m, p = max(a.rows, c_rows), max(a.columns, b.rows), max(b.columns, c_columns)
    a.rows, a.columns, b.rows, b.columns = n, m, m, p
    c.rows, c.columns = (p, n) if c_transposed else (n, p)
    check_limit(max(grid.size for grid in grids), MAX_DIMENSION, f"the size of a matrix in {n}x{m}x{p}")
