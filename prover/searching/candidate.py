"""A scheme as the search holds it, and what it must be to be kept."""

from dataclasses import dataclass, replace
from functools import cached_property

from prover.algebra import Basis, LinearMap, Model, Ring, Scheme, Shape, first_brent_failure, identity_circuit
from prover.algebra.cyclic import Cyclic
from prover.cataloguing.records import largest_coefficient
from prover.errors import ReplayError


class Candidate(Cyclic):
    """A scheme of the search. It is replayed once in each process."""

    @cached_property
    def score(self) -> tuple[int, int, int]:
        """What the search lowers: the rank while that is too high, the additions, and then the scalings."""
        scales = any(each.scalings for each in self.circuits)
        return self.rank, self.cost, sum(each.scalings for each in self.stages().values()) if scales else 0

    def maps(self) -> list[LinearMap]:
        """The factor maps, by exact replay."""
        return list(self._maps)

    def scheme(self) -> Scheme:
        """The scheme, with C indexed row-major again."""
        return self._scheme

    @cached_property
    def _maps(self) -> list[LinearMap]:
        return super().maps()

    @cached_property
    def _scheme(self) -> Scheme:
        return super().scheme()

    def __reduce__(self) -> tuple[object, ...]:
        """What a worker has worked out about it is not taken on trust."""
        return Candidate, (self.sides, self.ring, self.circuits, self.bases)

    @property
    def keeps_its_basis(self) -> bool:
        """Whether its conversions, if it has any, do nothing."""
        return all(each == identity_circuit(each.inputs) for each in self.bases)

    def in_fixed_basis(self) -> "Candidate":
        """The same scheme, with its conversions counted. Circuits that stay keep their replays."""
        return replace(self, bases=()) if self.keeps_its_basis else super().in_fixed_basis()

    def in_basis(self, basis: Basis) -> "Candidate":
        """The same program, as that model counts it."""
        if basis is Basis.FIXED or self.bases:
            return self if basis is Basis.FREE else self.in_fixed_basis()
        return replace(self, bases=tuple(identity_circuit(each.inputs) for each in self.circuits))


@dataclass(frozen=True)
class Problem:
    """What every candidate of one search must be."""

    shape: Shape
    rank: int
    ring: Ring
    largest: int
    """The bound on a coefficient's absolute value. Over Q it steers the search, and admits any."""
    basis: Basis = Basis.FIXED
    descends: bool = False
    """Whether a candidate may still be above the rank."""

    @property
    def model(self) -> Model:
        """How additions are counted."""
        return Model(self.ring, self.basis)

    def admit(self, candidate: Candidate) -> Candidate:
        """`candidate`, if its exact replay is a scheme of this kind that passes the Brent identities."""
        try:
            scheme = candidate.scheme()
        except (ValueError, IndexError) as error:
            raise ReplayError(f"its circuits do not fit together: {error}") from error
        has_the_rank = scheme.rank >= self.rank if self.descends else scheme.rank == self.rank
        if (scheme.shape, scheme.ring) != (self.shape, self.ring) or not has_the_rank:
            raise ReplayError("it has another shape, rank or ring")
        if bool(candidate.bases) != self.model.free or any(
            each.replay(self.ring).inverse() is None for each in candidate.bases
        ):
            raise ReplayError("its changes of basis are not those of the model")
        too_large = not self.model.scales and largest_coefficient(scheme) > self.largest
        if zero_product(scheme) is not None or too_large:
            raise ReplayError(f"it has a product that is zero, or a coefficient above {self.largest}")
        if first_brent_failure(scheme) is not None:
            raise ReplayError("it fails the Brent identities")
        return candidate


def zero_product(scheme: Scheme) -> int | None:
    """The first product with a zero form."""
    forms = zip(scheme.u.rows, scheme.v.rows, scheme.w.rows, strict=True)
    return next((product for product, three in enumerate(forms) if not all(three)), None)
