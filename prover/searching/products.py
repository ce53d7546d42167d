"""The tensor product of two schemes: one multiplies matrices of blocks, and the other the blocks."""

from collections.abc import Callable, Iterator, Sequence
from itertools import permutations, product

from prover.algebra import Circuit, CircuitBuilder, Shape, Wire, simplify
from prover.catalogue.index import Entry
from prover.catalogue.shapes import family
from prover.searching.candidate import Candidate, Problem
from prover.searching.parts import Part, classical_part, credits_of, held_part


def products(problem: Problem, usable: Sequence[Entry]) -> Iterator[Part]:
    """One factor is held. The other is held too, or classical with two sides or more to split."""
    for entry in usable:
        for sides in dict.fromkeys(permutations(entry.sides, 3)):
            if problem.rank % entry.rank or any(
                whole % side for whole, side in zip(problem.shape, sides, strict=True)
            ):
                continue
            n, m, p = (whole // side for whole, side in zip(problem.shape, sides, strict=True))
            rank = problem.rank // entry.rank
            others = [each for each in usable if (family(each.sides), each.rank) == (family((n, m, p)), rank)]
            seconds = [
                held_part(each, problem.ring) for each in others if usable.index(each) >= usable.index(entry)
            ]
            if rank == n * m * p and (n, m, p).count(1) < 2:
                seconds.append(classical_part((n, m, p), problem.ring))
            for second in seconds:
                yield _multiplied(held_part(entry, problem.ring), sides, second, (n, m, p))


def _multiplied(first: Part, first_sides: Shape, second: Part, second_sides: Shape) -> Part:
    ones, others = (
        [each for each in part.scheme.orientations() if each.sides == sides]
        for part, sides in ((first, first_sides), (second, second_sides))
    )
    one, other = min(product(ones, others), key=lambda pair: product_gates(*pair))
    return Part(tensor_product(one, other), f"{first.name} (x) {second.name}", credits_of([first, second]))


def tensor_product(outer: Candidate, inner: Candidate) -> Candidate:
    """For each factor, whichever circuit is cheaper to run first does."""
    n, m, p = (one * other for one, other in zip(outer.sides, inner.sides, strict=True))
    circuits = (simplify(_factor(outer, inner, k), outer.ring) for k in range(3))
    return Candidate((n, m, p), outer.ring, tuple(circuits))


def product_gates(outer: Candidate, inner: Candidate) -> int:
    """At most the gates of the three factor maps of their product."""
    pairs = zip(outer.circuits, inner.circuits, strict=True)
    return sum(min(_gates(one, other), _gates(other, one)) for one, other in pairs)


def _gates(first: Circuit, second: Circuit) -> int:
    return first.cost * second.inputs + len({slot for _, slot in first.outputs}) * second.cost


def _factor(outer: Candidate, inner: Candidate, k: int) -> Circuit:
    one, other = outer.circuits[k], inner.circuits[k]
    blocks_across, rows, columns = outer.sides[(k + 1) % 3], inner.sides[k], inner.sides[(k + 1) % 3]

    def entry(block: int, within: int) -> int:
        row = block // blocks_across * rows + within // columns
        return (row * blocks_across + block % blocks_across) * columns + within % columns

    builder = CircuitBuilder(one.inputs * other.inputs)
    if _gates(one, other) <= _gates(other, one):
        table = _one_after_the_other(builder, one, other, entry)
    else:
        turned = _one_after_the_other(builder, other, one, lambda within, block: entry(block, within))
        table = list(map(list, zip(*turned, strict=True)))
    return builder.finish(wire for line in table for wire in line)


def _one_after_the_other(
    builder: CircuitBuilder, first: Circuit, second: Circuit, entry: Callable[[int, int], int]
) -> list[list[Wire]]:
    """For each output of `first`, the outputs of `second`."""
    halfway = [
        builder.include(first, [Wire(1, entry(i, j)) for i in range(first.inputs)])
        for j in range(second.inputs)
    ]
    return [builder.include(second, line) for line in zip(*halfway, strict=True)]
