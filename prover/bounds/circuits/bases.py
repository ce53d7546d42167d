"""Bases for a map F: a core C and an invertible basis B with F = C B (docs/methods/circuit-search.md)."""

from functools import cached_property

from prover.algebra import (
    ZERO,
    Circuit,
    CircuitBuilder,
    LinearMap,
    Ring,
    Wire,
    direction,
    scaled,
    simplify,
)
from prover.algebra.elimination import Echelon, field_of

_HEAVIER, _LARGE = 2.5, 2**20


class Bases:
    """Finds a first core of a map, and the basis that goes with any other core."""

    core: LinearMap
    """It reads only as many inputs as the rank, and has few terms."""
    rivals: list[LinearMap]
    """`core`, and another that may well have a shorter circuit. The map's own basis comes first."""

    def __init__(self, linear_map: LinearMap) -> None:
        self._map = linear_map
        size, ring = linear_map.inputs, linear_map.ring
        echelon = _echelon(linear_map, ring)
        self._pivots, self._pivot_rows = echelon.pivots.keys(), list(echelon.pivots.values())
        self.floor = len(linear_map.directions) - len(self._pivots)
        units, columns = (
            zip(*(direction(each, ring) for each in echelon.columns()), strict=True) if size else ((), ())
        )
        self._units, self._change = units, LinearMap(size, echelon.change(), ring).transposed()
        self._echelon_core = LinearMap(len(linear_map.rows), columns, ring).transposed()
        cores = [self._echelon_core]
        rows = tuple(tuple(term for term in row if term[0] in self._pivots) for row in linear_map.rows)
        own_columns = linear_map if len(self._pivots) == size else LinearMap(size, rows, ring)
        if self.basis_of(own_columns):
            cores.insert(0, own_columns)
        self.core = min(cores, key=weight)
        self.rivals = [each for each in cores if each is self.core or _is_worth_a_try(each, self.core)]

    @cached_property
    def _echelon_basis(self) -> LinearMap:
        back = self._change.inverse()
        assert back
        rows = (scaled(unit, row, back.ring) for unit, row in zip(self._units, back.rows, strict=True))
        return LinearMap(back.inputs, tuple(rows), back.ring)

    def narrowed(self, core: Circuit) -> Circuit | None:
        """A core that reads only as many inputs as the rank, if setting the others to zero gives one."""
        ring = self._map.ring
        if len(self._pivots) == self._map.inputs:
            return core
        kept = _echelon(core.replay(ring), ring).pivots
        builder = CircuitBuilder(core.inputs)
        inputs = [Wire(1, index) if index in kept else ZERO for index in range(core.inputs)]
        narrow = simplify(builder.finish(builder.include(core, inputs)), ring)
        return narrow if self.basis_of(narrow.replay(ring)) else None

    def basis_of(self, core: LinearMap) -> LinearMap | None:
        """The B of a core that reads as many inputs as the rank, or None where the ring has none."""
        size, ring = self._map.inputs, self._map.ring
        if (core.inputs, len(core.rows)) != (size, len(self._map.rows)):
            return None
        # A search in a fixed basis gives one of these two. `row_scales` replays the whole stage later.
        if core == self._map and len(self._pivots) == size:
            return LinearMap(size, tuple(((index, 1),) for index in range(size)), ring)
        if core == self._echelon_core:
            return self._echelon_basis
        field, rank = field_of(ring), len(self._pivots)
        # A shifted core is dense. The rows with a pivot in the map are independent in any core of it.
        core_rows, map_rows = (
            tuple(each.rows[row] for row in self._pivot_rows) for each in (core, self._map)
        )
        echelon = _echelon(LinearMap(size, core_rows, field), field)
        solved = LinearMap(rank, echelon.solved(), field).after(LinearMap(size, map_rows, field)).rows
        is_held = all(ring.holds(value) for row in solved for _, value in row)
        if len(echelon.pivots) != rank or not is_held:
            return None
        spare = (self._echelon_basis.rows[index] for index in range(size) if index not in self._pivots)
        rows = tuple(row if index in echelon.pivots else next(spare) for index, row in enumerate(solved))
        basis = LinearMap(size, rows, ring)
        return basis if is_basis(core, basis, self._map) else None


def is_basis(core: LinearMap, basis: LinearMap, linear_map: LinearMap) -> bool:
    """Whether `basis` is invertible in the ring, and `core` after it is `linear_map`."""
    return len(basis.rows) == core.inputs and core.after(basis) == linear_map and basis.inverse() is not None


def weight(linear_map: LinearMap) -> int:
    """About how many additions the map takes with nothing shared."""
    if linear_map.ring is Ring.Q:
        return sum(len(row) - 1 for row in linear_map.directions)
    return sum(sum(value.numerator.bit_length() for _, value in row) - 1 for row in linear_map.directions)


def _is_worth_a_try(core: LinearMap, lightest: LinearMap) -> bool:
    is_small = all(-_LARGE < value < _LARGE for row in core.directions for _, value in row)
    return is_small and core != lightest and weight(core) <= _HEAVIER * weight(lightest)


def _echelon(linear_map: LinearMap, ring: Ring) -> Echelon:
    return Echelon(linear_map.rows, linear_map.inputs, ring, reduced=True).finish()
