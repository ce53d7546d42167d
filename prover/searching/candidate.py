"""A scheme as the search holds it, and what it must be to be kept."""

from dataclasses import dataclass
from typing import Any

from prover.algebra import Ring, Scheme, Shape, first_brent_failure
from prover.algebra.cyclic import Cyclic
from prover.catalogue.records import largest_coefficient
from prover.errors import ReplayError
from prover.kernel import native
from prover.kernel.programs import from_program, to_program


class Candidate(Cyclic):
    """A scheme that goes to the kernel and back."""

    @classmethod
    def from_kernel(cls, found: Any, ring: Ring) -> "Candidate":
        """What the kernel gave. It has not been checked yet."""
        n, m, p = found.sides
        return cls((n, m, p), ring, tuple(map(from_program, found.programs)))

    def to_kernel(self) -> Any:
        """The kernel's form."""
        maps = [native().Matrix(each.inputs, each.rows) for each in self.maps()]
        return native().CyclicScheme(self.sides, maps, list(map(to_program, self.circuits)))


@dataclass(frozen=True)
class Problem:
    """What every candidate of one search must be."""

    shape: Shape
    rank: int
    ring: Ring
    largest: int
    """The bound on a coefficient's absolute value."""

    def admit(self, candidate: Candidate) -> Candidate:
        """`candidate`, if its exact replay is a scheme of this kind that passes the Brent identities."""
        try:
            scheme = candidate.scheme()
        except (ValueError, IndexError) as error:
            raise ReplayError(f"its circuits do not fit together: {error}") from error
        if (scheme.shape, scheme.rank, scheme.ring) != (self.shape, self.rank, self.ring):
            raise ReplayError("it has another shape, rank or ring")
        if zero_product(scheme) is not None or largest_coefficient(scheme) > self.largest:
            raise ReplayError(f"it has a product that is zero, or a coefficient above {self.largest}")
        if first_brent_failure(scheme) is not None:
            raise ReplayError("it fails the Brent identities")
        return candidate

    def coefficients(self) -> Any:
        """The kernel's form of the ring and the bound."""
        return native().Coefficients(self.ring is Ring.GF2, self.largest)


def zero_product(scheme: Scheme) -> int | None:
    """The first product with a zero form."""
    forms = zip(scheme.u.rows, scheme.v.rows, scheme.w.rows, strict=True)
    return next((product for product, three in enumerate(forms) if not all(three)), None)
