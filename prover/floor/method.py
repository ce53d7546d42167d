"""The whole method for one map (Karunaratne and Idamekorala 2026, Section 3.1)."""

from dataclasses import dataclass

from prover.algebra import Circuit, LinearMap
from prover.errors import ReplayError
from prover.floor.closure import Closure, close
from prover.floor.derivations import DerivationGraph
from prover.floor.encoding import FloorEncoding
from prover.floor.schedule import AuxiliarySchedule, circuit_of, find_auxiliary
from prover.floor.solver import solve


@dataclass(frozen=True)
class FloorProof:
    """What the method shows about one map."""

    encoding: FloorEncoding
    closure: Closure
    drat: str | None
    """The refutation of the floor, or None where a circuit meets it."""
    search: AuxiliarySchedule | None
    """The auxiliary, where the floor is refuted and one is enough."""
    circuit: Circuit | None
    """A shortest circuit, replayed, or None where one auxiliary is not enough."""

    @property
    def graph(self) -> DerivationGraph:
        """The derivations that both proofs speak of."""
        return self.encoding.graph

    @property
    def floor(self) -> int:
        """d(F)."""
        return self.graph.map.floor

    @property
    def lower(self) -> int:
        """The bound that has evidence: the floor, and one more where that is refuted."""
        return self.floor + (self.drat is not None)


def prove_floor(linear_map: LinearMap) -> FloorProof:
    """Decide the floor twice, by closure and by SAT, and look for a circuit that meets the bound."""
    graph = DerivationGraph(linear_map)
    encoding = FloorEncoding(graph)
    closure = close(graph)
    answer = solve(encoding.clauses())
    if (answer.model is None) != bool(closure.blocked):
        raise ReplayError("the closure and the SAT solver disagree about the floor, so nothing is proved")
    if answer.model is not None:
        return FloorProof(encoding, closure, None, None, circuit_of(graph, encoding.decode(answer.model)))
    search = find_auxiliary(graph)
    return FloorProof(encoding, closure, answer.drat, search, search.circuit if search else None)
