"""The least depth at which a map can be computed, and a circuit that has it."""

import heapq
from collections.abc import Iterable

from prover.algebra.builder import CircuitBuilder
from prover.algebra.circuit import ZERO, Circuit, Wire
from prover.algebra.forms import Coefficient, Form, Ring
from prover.algebra.linear_map import LinearMap
from prover.algebra.transposer import simplify


def leaves(value: Coefficient, ring: Ring) -> int:
    """How many leaves of a tree of gates it takes to give an input this coefficient."""
    return int(value != 0) if ring is Ring.Q else abs(value.numerator)


def depth_for(count: int) -> int:
    """Of the shallowest tree with so many leaves."""
    return max(count - 1, 0).bit_length()


def least_depth(linear_map: LinearMap) -> int:
    """A gate at most doubles the leaves under it, and `shallowest_circuit` does no worse."""
    ring = linear_map.ring
    return depth_for(max((sum(leaves(v, ring) for _, v in row) for row in linear_map.rows), default=0))


def shallowest_circuit(linear_map: LinearMap) -> Circuit:
    """Every row summed on its own, at its least depth."""
    builder = CircuitBuilder(linear_map.inputs)

    def terms(row: Form) -> Iterable[tuple[int, Wire]]:
        for index, value in row:
            if linear_map.ring is Ring.Q:
                yield 0, Wire(value, index)
                continue
            size, wire = abs(value.numerator), Wire(1 if value > 0 else -1, index)
            for bit in range(size.bit_length()):
                wire = builder.add(wire, wire) if bit else wire
                if size >> bit & 1:
                    yield bit, wire

    return builder.finish([_shallowest_sum(builder, terms(row)) for row in linear_map.rows])


def is_within(circuit: Circuit, limit: int | None) -> bool:
    """Whether it keeps this limit on the depth, if there is one."""
    return limit is None or circuit.depth <= limit


def simplify_within(circuit: Circuit, ring: Ring, limit: int | None) -> Circuit:
    """`simplify`, unless that breaks the limit: of two gates with one direction it may keep the deeper."""
    simple = simplify(circuit, ring)
    return simple if is_within(simple, limit) else circuit


def _shallowest_sum(builder: CircuitBuilder, terms: Iterable[tuple[int, Wire]]) -> Wire:
    """Of terms with their depths: the two shallowest first, as in a Huffman code."""
    waiting = sorted(terms)
    while len(waiting) > 1:
        (_, left), (depth, right) = heapq.heappop(waiting), heapq.heappop(waiting)
        heapq.heappush(waiting, (depth + 1, builder.add(left, right)))
    return waiting[0][1] if waiting else ZERO
