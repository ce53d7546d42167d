"""A scheme with its three circuits, in the cyclic form that the kernel moves."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from prover.algebra import (
    Circuit,
    CircuitBuilder,
    LinearMap,
    Ring,
    Scheme,
    Shape,
    Wire,
    first_brent_failure,
    simplify,
    transpose,
)
from prover.errors import ReplayError
from prover.kernel import native
from prover.kernel.programs import from_program, to_program

Item = TypeVar("Item")


@dataclass(frozen=True)
class Candidate:
    """trace(ABC): factor k is a sides[k] x sides[k+1] matrix, so the third is the result, transposed.

    The circuits of the three factor maps are the whole scheme: its coefficients are their replay.
    """

    sides: Shape
    ring: Ring
    circuits: tuple[Circuit, ...]

    @classmethod
    def of(cls, shape: Shape, ring: Ring, stages: Mapping[str, Circuit]) -> "Candidate":
        """From the circuits that a program runs."""
        n, _, p = shape
        w = _on_transpose(transpose(simplify(stages["W"], ring)), n, p)
        return cls(shape, ring, (stages["U"], stages["V"], w))

    @classmethod
    def from_kernel(cls, found: Any, ring: Ring) -> "Candidate":
        """What the kernel gave. It has not been checked yet."""
        n, m, p = found.sides
        return cls((n, m, p), ring, tuple(map(from_program, found.programs)))

    @property
    def rank(self) -> int:
        """The number of products."""
        return len(self.circuits[0].outputs)

    @property
    def cost(self) -> int:
        """The additions of the whole program, whose output stage is the third circuit transposed."""
        return sum(each.cost for each in self.circuits) + self.rank - self.sides[0] * self.sides[2]

    def maps(self) -> list[LinearMap]:
        """The factor maps, by exact replay."""
        return [each.replay(self.ring) for each in self.circuits]

    def scheme(self) -> Scheme:
        """The scheme, with C indexed row-major again."""
        u, v, w = self.maps()
        return Scheme(u, v, w.with_inputs_moved(transposition(self.sides[2], self.sides[0])), self.sides)

    def stages(self) -> dict[str, Circuit]:
        """The circuits that a program runs."""
        u, v, w = (simplify(each, self.ring) for each in self.circuits)
        w = _on_transpose(w, self.sides[2], self.sides[0])
        return {"U": u, "V": v, "W": transpose(w)}

    def to_kernel(self) -> Any:
        """The kernel's form."""
        maps = [native().Matrix(each.inputs, each.rows) for each in self.maps()]
        return native().CyclicScheme(self.sides, maps, list(map(to_program, self.circuits)))

    def rotated(self, turns: int) -> "Candidate":
        """trace(BCA), after one turn."""
        n, m, p = _turned(self.sides, turns)
        return Candidate((n, m, p), self.ring, _turned(self.circuits, turns))

    def mirrored(self) -> "Candidate":
        """The trace of the transposed product: sides (n, m, p) become (p, m, n)."""
        n, m, p = self.sides
        a, b, c = (
            _on_transpose(each, self.sides[k], self.sides[(k + 1) % 3])
            for k, each in enumerate(self.circuits)
        )
        return Candidate((p, m, n), self.ring, (b, a, c))

    def orientations(self) -> list["Candidate"]:
        """All six, this one first. They share their circuits, and differ in cost by the entries of C."""
        return [each.rotated(turns) for each in (self, self.mirrored()) for turns in range(3)]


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


def largest_coefficient(scheme: Scheme) -> int:
    """In absolute value."""
    return max(
        abs(value.numerator)
        for each in (scheme.u, scheme.v, scheme.w)
        for row in each.rows
        for _, value in row
    )


def zero_product(scheme: Scheme) -> int | None:
    """The first product with a zero form."""
    forms = zip(scheme.u.rows, scheme.v.rows, scheme.w.rows, strict=True)
    return next((product for product, three in enumerate(forms) if not all(three)), None)


def transposition(rows: int, columns: int) -> list[int]:
    """Where each entry of a matrix stands in its transpose."""
    return [column * rows + row for row in range(rows) for column in range(columns)]


def rewired(circuit: Circuit, inputs: list[Wire]) -> Circuit:
    """The circuit that reads `inputs[i]` where this one reads input i."""
    builder = CircuitBuilder(circuit.inputs)
    return builder.finish(builder.include(circuit, inputs))


def _on_transpose(circuit: Circuit, rows: int, columns: int) -> Circuit:
    """The same forms of a rows x columns matrix, read from its transpose."""
    return rewired(circuit, [Wire(1, index) for index in transposition(rows, columns)])


def _turned(items: tuple[Item, ...], turns: int) -> tuple[Item, ...]:
    return items[turns % 3 :] + items[: turns % 3]
