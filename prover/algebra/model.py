"""How additions are counted."""

from dataclasses import dataclass
from enum import StrEnum

from prover.algebra.forms import Ring
from prover.algebra.linear_map import LinearMap


class Basis(StrEnum):
    """Whether a map's inputs are as given, or may be held in any basis whose conversion is counted apart."""

    FIXED = "fixed"
    FREE = "free"


@dataclass(frozen=True)
class Model:
    """A cost model. Figures of two models are never compared."""

    ring: Ring = Ring.Z
    basis: Basis = Basis.FIXED

    @property
    def free(self) -> bool:
        """Whether the basis is free."""
        return self.basis is Basis.FREE

    @property
    def scales(self) -> bool:
        """Whether a gate may take other constants than 1 and -1."""
        return self.ring is Ring.Q

    def floor(self, factor_map: LinearMap) -> int:
        """Each direction of a row needs a gate, unless it is an input's."""
        return len(factor_map.directions) - factor_map.rank if self.free else factor_map.floor

    def offset(self, factor_map: LinearMap) -> int:
        """What the transpose costs more than the map, with a free basis on the map's input side."""
        if self.free:
            return sum(1 for row in factor_map.rows if row) - factor_map.rank
        return factor_map.transposition_offset

    def __str__(self) -> str:
        return ("GF(2)" if self.ring is Ring.GF2 else self.ring.value) + " with a free basis" * self.free
