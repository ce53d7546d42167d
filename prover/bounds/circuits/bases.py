"""Bases for a map F: a core C and an invertible basis B with F = C B (docs/methods/circuit-search.md)."""

from collections.abc import Sequence
from fractions import Fraction

from prover.algebra import (
    ZERO,
    Circuit,
    CircuitBuilder,
    Form,
    LinearMap,
    Ring,
    Wire,
    combine,
    direction,
    quotient,
    scaled,
    simplify,
)


class Bases:
    """Finds a first core of a map, and the basis that goes with any other core."""

    core: LinearMap
    """It reads only as many inputs as the rank, and has few terms."""

    def __init__(self, linear_map: LinearMap) -> None:
        self._map = linear_map
        columns, basis, self._pivots = _column_echelon(linear_map)
        self.floor = len(linear_map.directions) - len(self._pivots)
        self._spare = [row for index, row in enumerate(basis) if index not in self._pivots]
        cores = [LinearMap(len(linear_map.rows), tuple(columns), linear_map.ring).transposed()]
        rows = tuple(tuple(term for term in row if term[0] in self._pivots) for row in linear_map.rows)
        own_columns = LinearMap(linear_map.inputs, rows, linear_map.ring)
        if not self._spare or self.basis_of(own_columns):
            cores.insert(0, own_columns)
        self.core = min(cores, key=weight)

    def narrowed(self, core: Circuit) -> Circuit | None:
        """A core that reads only as many inputs as the rank, if setting the others to zero gives one."""
        ring = self._map.ring
        if not self._spare:
            return core
        kept = _column_echelon(core.replay(ring))[2]
        builder = CircuitBuilder(core.inputs)
        inputs = [Wire(1, index) if index in kept else ZERO for index in range(core.inputs)]
        narrow = simplify(builder.finish(builder.include(core, inputs)), ring)
        return narrow if self.basis_of(narrow.replay(ring)) else None

    def basis_of(self, core: LinearMap) -> LinearMap | None:
        """The B of a core that reads as many inputs as the rank, or None where the ring has none."""
        size, ring = self._map.inputs, self._map.ring
        if (core.inputs, len(core.rows)) != (size, len(self._map.rows)):
            return None
        solved = _solve(core, self._map, len(self._pivots))
        if len(solved) != len(self._pivots) or not all(
            ring.holds(v) for row in solved.values() for _, v in row
        ):
            return None
        spare = iter(self._spare)
        basis = LinearMap(size, tuple(solved[i] if i in solved else next(spare) for i in range(size)), ring)
        return basis if is_basis(core, basis, self._map) else None


def is_basis(core: LinearMap, basis: LinearMap, linear_map: LinearMap) -> bool:
    """Whether `basis` is invertible in the ring, and `core` after it is `linear_map`."""
    return len(basis.rows) == core.inputs and core.after(basis) == linear_map and basis.inverse() is not None


def weight(linear_map: LinearMap) -> int:
    """About how many additions the map takes with nothing shared."""
    if linear_map.ring is Ring.Q:
        return sum(len(row) - 1 for row in linear_map.directions)
    return sum(sum(value.numerator.bit_length() for _, value in row) - 1 for row in linear_map.directions)


def _column_echelon(linear_map: LinearMap) -> tuple[list[Form], list[Form], set[int]]:
    """Euclid's algorithm on columns, short rows first. Gives them, the basis, and those that are not zero."""
    ring = linear_map.ring
    columns = [dict(column) for column in linear_map.transposed().rows]
    basis: list[Form] = [((index, 1),) for index in range(linear_map.inputs)]
    pivots: set[int] = set()
    waiting = {index for index, column in enumerate(columns) if column}

    def reduce(row: int, pivot: int, others: Sequence[int]) -> None:
        for other in others:
            ratio = quotient(columns[other][row], columns[pivot][row])
            times = ratio if ring is Ring.Q else round(ratio)
            if other == pivot or not times:
                continue
            column = columns[other]
            for at, value in columns[pivot].items():
                column[at] = ring.reduce(column.get(at, 0) - times * value)
                if not column[at]:
                    del column[at]
            basis[pivot] = combine(1, basis[pivot], times, basis[other], ring)

    for row in sorted(range(len(linear_map.rows)), key=lambda each: len(linear_map.rows[each])):
        while holders := sorted(index for index in waiting if row in columns[index]):
            pivot = min(holders, key=lambda each: (abs(Fraction(columns[each][row])), len(columns[each])))
            if len(holders) == 1:
                reduce(row, pivot, sorted(index for index in pivots if row in columns[index]))
                pivots.add(pivot)
                waiting.remove(pivot)
            else:
                reduce(row, pivot, holders)
    return [tuple(sorted(column.items())) for column in columns], basis, pivots


def _solve(core: LinearMap, linear_map: LinearMap, rank: int) -> dict[int, Form]:
    """The form of each input of `core`, by elimination on the first `rank` independent rows of [C | F]."""
    size, field = core.inputs, Ring.Q if core.ring is Ring.Z else core.ring
    pivots: dict[int, Form] = {}
    for row, stated in sorted(zip(core.rows, linear_map.rows, strict=True), key=lambda pair: len(pair[0])):
        if len(pivots) == rank:
            break
        form = (*row, *((size + index, value) for index, value in stated))
        while form and (pivot := pivots.get(form[0][0])):
            form = direction(combine(pivot[0][1], form, -form[0][1], pivot, field), field)[1]
        if form and form[0][0] < size:
            pivots[form[0][0]] = form
    for first in sorted(pivots, reverse=True):
        form = pivots[first]
        for later, value in form[1:]:
            if later in pivots:
                form = combine(1, form, -value, pivots[later], field)
        pivots[first] = scaled(quotient(1, form[0][1]), form, field)
    return {
        first: tuple((index - size, value) for index, value in form if index >= size)
        for first, form in pivots.items()
    }
