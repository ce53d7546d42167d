"""What drives the kernel's circuit search of one map. Its circuits have not been replayed yet."""

from typing import Protocol

from prover.algebra import Circuit, LinearMap, Ring
from prover.bounds.circuits.rational import RationalEngine
from prover.bounds.circuits.signed import SignedEngine


class Engine(Protocol):
    """A search that goes on where it stopped."""

    may_fail: bool
    """Whether a circuit that is wrong, or longer than `cost`, is to be expected now and then."""

    @property
    def cost(self) -> int:
        """Of the best program."""

    @property
    def is_signed(self) -> bool:
        """Whether the best program has signs alone in its gates."""

    @property
    def moves(self) -> int:
        """How many have been tried."""

    def run(self, steps: float, seconds: float, stop_at: int) -> float:
        """Until either limit is spent or the cost is at most `stop_at`. Gives the steps spent."""

    def circuit(self) -> Circuit | None:
        """The best program, or None where its residues stand for no fractions."""


def engine_for(
    linear_map: LinearMap, seed: int, start: Circuit | None, free: bool = False, depth: int | None = None
) -> RationalEngine | SignedEngine:
    """The one for the map's ring."""
    return (RationalEngine if linear_map.ring is Ring.Q else SignedEngine)(
        linear_map, seed, start, free, depth
    )
