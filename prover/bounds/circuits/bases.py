"""Bases for a map F: a core C and an invertible basis B with F = C B (docs/methods/circuit-search.md)."""

from prover.algebra import (
    ZERO,
    Circuit,
    CircuitBuilder,
    Form,
    LinearMap,
    Ring,
    Wire,
    direction,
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
        self._pivots = echelon.pivots.keys()
        self.floor = len(linear_map.directions) - len(self._pivots)
        self._spare: list[Form] = []
        if len(self._pivots) < size:
            basis = LinearMap(size, echelon.change(), ring).transposed().inverse()
            assert basis
            self._spare = [row for index, row in enumerate(basis.rows) if index not in self._pivots]
        columns = tuple(direction(each, ring)[1] for each in echelon.columns())
        cores = [LinearMap(len(linear_map.rows), columns, ring).transposed()]
        rows = tuple(tuple(term for term in row if term[0] in self._pivots) for row in linear_map.rows)
        own_columns = LinearMap(linear_map.inputs, rows, linear_map.ring)
        if not self._spare or self.basis_of(own_columns):
            cores.insert(0, own_columns)
        self.core = min(cores, key=weight)
        self.rivals = [each for each in cores if each is self.core or _is_worth_a_try(each, self.core)]

    def narrowed(self, core: Circuit) -> Circuit | None:
        """A core that reads only as many inputs as the rank, if setting the others to zero gives one."""
        ring = self._map.ring
        if not self._spare:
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
        field = field_of(ring)
        echelon = _echelon(core, field)
        solved = LinearMap(len(core.rows), echelon.solved(), field).after(self._map).rows
        is_held = all(ring.holds(value) for row in solved for _, value in row)
        if len(echelon.pivots) != len(self._pivots) or not is_held:
            return None
        spare = iter(self._spare)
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
