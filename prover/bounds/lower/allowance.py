"""How much evidence a search may write: what a checker must accept, and what it can check in time."""

from typing import NamedTuple

from prover.algebra import LinearMap, Model, Ring

CHECKING_SECONDS = 5.0
"""What the Python checker needs for evidence that uses up an allowance of 1."""

_MOST_VECTORS, _MOST_ENTRIES, _MOST_PASSED = 20_000, 4_000_000, 1e9
"""The limits of docs/reference/evidence.md."""

_VECTOR_SECONDS = 3.2e-7
_ENTRY_SECONDS = {Ring.Z: 5e-9, Ring.GF2: 2e-9, Ring.Q: 5e-9}
"""What the Python checker spends on one vector in a pass, and on each of its coordinates."""

_RATIONAL_SLOWDOWN = 2.0
"""How much longer it takes over the same evidence over Q."""


class Size(NamedTuple):
    """Of a matrix."""

    inputs: int
    vectors: int

    @classmethod
    def of(cls, linear_map: LinearMap, transposed: bool) -> "Size":
        """Of the map, or of its transpose."""
        inputs, rows = linear_map.inputs, len(linear_map.rows)
        return cls(rows if transposed else inputs, inputs + rows)

    @property
    def is_checked(self) -> bool:
        """Whether a checker must take on evidence about such a matrix."""
        return self.vectors <= _MOST_VECTORS and self.vectors * self.inputs <= _MOST_ENTRIES

    @property
    def most_passes(self) -> float:
        """That a checker must make, with room for a change of basis and for errors in our count."""
        return 0.8 * _MOST_PASSED / max(1, self.vectors * (self.inputs + 32))

    def pass_seconds(self, model: Model) -> float:
        """What one pass takes the Python checker."""
        return (
            slowdown(model)
            * (self.vectors + 20)
            * (_VECTOR_SECONDS + _ENTRY_SECONDS[model.ring] * self.inputs)
        )


def slowdown(model: Model) -> float:
    """How many times as long the Python checker takes as over Z."""
    return _RATIONAL_SLOWDOWN if model.scales else 1.0
