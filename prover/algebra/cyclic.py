"""A scheme with its three circuits, in the form in which the three factors play the same part."""

from dataclasses import dataclass, replace
from typing import Self, TypeVar

from prover.algebra.builder import CircuitBuilder, in_sequence
from prover.algebra.circuit import Circuit, Wire
from prover.algebra.forms import Ring
from prover.algebra.linear_map import LinearMap
from prover.algebra.scheme import Scheme, Shape
from prover.algebra.stages import Circuits
from prover.algebra.transposer import simplify, transpose

Item = TypeVar("Item")
Three = tuple[Circuit, ...]


@dataclass(frozen=True)
class Cyclic:
    """trace(ABC): factor k is a sides[k] x sides[k+1] matrix, so the third is the result, transposed.

    The circuits of the three factor maps are the whole scheme: its coefficients are their replay.
    """

    sides: Shape
    ring: Ring
    circuits: Three
    bases: Three = ()
    """With a free basis, what runs before each circuit, and is not counted."""

    @classmethod
    def of(cls, shape: Shape, ring: Ring, stages: Circuits, conversions: Circuits | None = None) -> Self:
        """From the circuits that a program runs."""
        as_given = cls(shape, ring, _other_way(stages, ring), _other_way(conversions or {}, ring))
        return as_given._transposing(2, shape[0], shape[2])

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
        return [each.replay(self.ring) for each in self.in_fixed_basis().circuits]

    def scheme(self) -> Scheme:
        """The scheme, with C indexed row-major again."""
        u, v, w = self.maps()
        return Scheme(u, v, w.with_inputs_moved(transposition(self.sides[2], self.sides[0])), self.sides)

    def stages(self) -> dict[str, Circuit]:
        """The circuits that a program runs, without the conversions."""
        return self._program(self._row_major().circuits)

    def conversions(self) -> dict[str, Circuit]:
        """The changes of basis that a program runs, if it has any."""
        return self._program(self._row_major().bases) if self.bases else {}

    def in_fixed_basis(self) -> Self:
        """The same scheme, with its conversions counted."""
        if not self.bases:
            return self
        return replace(self, circuits=tuple(map(in_sequence, self.bases, self.circuits)), bases=())

    def rotated(self, turns: int) -> Self:
        """trace(BCA), after one turn."""
        n, m, p = _turned(self.sides, turns)
        circuits, bases = _turned(self.circuits, turns), _turned(self.bases, turns)
        return replace(self, sides=(n, m, p), circuits=circuits, bases=bases)

    def mirrored(self) -> Self:
        """The trace of the transposed product: sides (n, m, p) become (p, m, n)."""
        n, m, p = self.sides
        flat = self._transposing(0, n, m)._transposing(1, m, p)._transposing(2, p, n)
        return replace(self, sides=(p, m, n), circuits=_swapped(flat.circuits), bases=_swapped(flat.bases))

    def orientations(self) -> list[Self]:
        """All six, this one first. They share their circuits, and differ in cost by the entries of C."""
        return [each.rotated(turns) for each in (self, self.mirrored()) for turns in range(3)]

    def oriented(self, sides: Shape) -> Self:
        """The first orientation with these sides."""
        if sides == self.sides:
            return self
        return next(each for each in self.orientations() if each.sides == sides)

    def _transposing(self, factor: int, rows: int, columns: int) -> Self:
        """The same forms of one rows x columns factor, read from its transpose."""
        first = list(self.bases or self.circuits)
        first[factor] = rewired(first[factor], [Wire(1, index) for index in transposition(rows, columns)])
        return replace(self, bases=tuple(first)) if self.bases else replace(self, circuits=tuple(first))

    def _row_major(self) -> Self:
        return self._transposing(2, self.sides[2], self.sides[0])

    def _program(self, circuits: Three) -> dict[str, Circuit]:
        u, v, w = (simplify(each, self.ring) for each in circuits)
        return {"U": u, "V": v, "W": transpose(w)}


def transposition(rows: int, columns: int) -> list[int]:
    """Where each entry of a matrix stands in its transpose."""
    return [column * rows + row for row in range(rows) for column in range(columns)]


def rewired(circuit: Circuit, inputs: list[Wire]) -> Circuit:
    """The circuit that reads `inputs[i]` where this one reads input i."""
    builder = CircuitBuilder(circuit.inputs)
    return builder.finish(builder.include(circuit, inputs))


def _other_way(stages: Circuits, ring: Ring) -> Three:
    """With the output stage turned into a circuit of its factor map."""
    return (stages["U"], stages["V"], transpose(simplify(stages["W"], ring))) if stages else ()


def _turned(items: tuple[Item, ...], turns: int) -> tuple[Item, ...]:
    return items[turns % 3 :] + items[: turns % 3]


def _swapped(items: Three) -> Three:
    return items[1::-1] + items[2:]
