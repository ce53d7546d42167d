"""Theorem 1 and Proposition 2 of the paper: 55 additions suffice for cn122, and none fewer."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from prover.algebra import Circuit, LinearMap, Scheme, first_brent_failure, transpose
from prover.errors import FalseClaimError, ReplayError
from prover.floor import AuxiliarySchedule, FloorProof, prove_floor
from prover.paper.tensor import COLUMN_MAJOR


@dataclass(frozen=True)
class FactorProof:
    """One row of Table 2: the floor is refuted, and one auxiliary is enough."""

    method: FloorProof
    drat: str
    schedule: AuxiliarySchedule

    @property
    def map(self) -> LinearMap:
        """The factor map."""
        return self.method.graph.map

    @property
    def cost(self) -> int:
        """The gates of its shortest circuit."""
        return self.schedule.circuit.cost


@dataclass(frozen=True)
class Theorem:
    """The proofs of the factors that were asked for. The scheme has passed its Brent identities."""

    scheme: Scheme
    factors: Mapping[str, FactorProof]
    """W's inputs are the entries of C, column-major, as in the authors' search."""
    raw_output: Circuit | None
    """The transpose of W's circuit, where W was proved."""
    output: Circuit | None
    """The same gates, giving C row-major."""

    @property
    def whole(self) -> bool:
        """Whether all three factors were proved."""
        return len(self.factors) == len("UVW")

    @property
    def identities(self) -> int:
        """The number of Brent identities."""
        return self.scheme.u.inputs * self.scheme.v.inputs * self.scheme.w.inputs

    @property
    def stages(self) -> dict[str, Circuit]:
        """The circuits that the program runs."""
        circuits = {name: proof.schedule.circuit for name, proof in self.factors.items()}
        return circuits | ({"W": self.output} if self.output else {})

    @property
    def upper(self) -> int:
        """The additions of those circuits."""
        return sum(circuit.cost for circuit in self.stages.values())

    @property
    def lower(self) -> int:
        """The least additions of those stages. A shorter output stage would transpose to a shorter W."""
        offset = self.scheme.w.transposition_offset if "W" in self.factors else 0
        return sum(proof.method.lower for proof in self.factors.values()) + offset


def prove_theorem(scheme: Scheme, names: str = "UVW") -> Theorem:
    """Run the paper's argument on the factors `names` of a 3x3 scheme."""
    if failure := first_brent_failure(scheme):
        raise FalseClaimError(f"the tensor does not multiply matrices: {failure}")
    maps = {"U": scheme.u, "V": scheme.v, "W": scheme.w.with_inputs_moved(COLUMN_MAJOR)}
    factors = {name: _prove_factor(name, maps[name]) for name in names}
    if "W" not in factors:
        return Theorem(scheme, factors, None, None)
    raw = transpose(factors["W"].schedule.circuit)
    output = replace(raw, outputs=tuple(raw.outputs[index] for index in COLUMN_MAJOR))
    if not (raw.computes(maps["W"].transposed()) and output.computes(scheme.w.transposed())):
        raise ReplayError("the transposed circuit does not compute the entries of C")
    return Theorem(scheme, factors, raw, output)


def _prove_factor(name: str, factor_map: LinearMap) -> FactorProof:
    method = prove_floor(factor_map)
    if method.drat is None or method.search is None:
        raise FalseClaimError(f"the cost of {name} is not d({name}) + 1, as the paper's argument needs")
    return FactorProof(method, method.drat, method.search)
