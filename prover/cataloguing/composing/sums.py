"""Schemes side by side, each multiplying A by some of the columns of B, and the blocks of such a scheme."""

import random
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from prover.algebra import (
    ZERO,
    Circuit,
    CircuitBuilder,
    Form,
    LinearMap,
    Ring,
    Wire,
    direction,
    make_form,
    simplify,
)
from prover.algebra.cyclic import Cyclic, rewired

_ALIGNMENTS = 200
"""How many signed permutations of A a block tries, to share the most forms with the blocks before it."""
_ALIGNED_TERMS = 20_000
"""Of all tries together. A large block gains nothing by chance."""

AnyCyclic = TypeVar("AnyCyclic", bound=Cyclic)


def split(scheme: AnyCyclic) -> list[AnyCyclic]:
    """The blocks along the last side."""
    n, m, p = scheme.sides
    if len(found := components(scheme)) == 1:
        return [scheme]
    blocks = []
    for columns, products in found:
        place, width = {column: index for index, column in enumerate(columns)}, len(columns)
        inputs = (
            [Wire(1, entry) for entry in range(n * m)],
            [Wire(1, k * width + place[j]) if j in place else ZERO for k in range(m) for j in range(p)],
            [Wire(1, place[j] * n + i) if j in place else ZERO for j in range(p) for i in range(n)],
        )
        circuits = []
        for circuit, wires, size in zip(scheme.circuits, inputs, (n * m, m * width, width * n), strict=True):
            builder = CircuitBuilder(size)
            outputs = builder.include(circuit, wires)
            circuits.append(simplify(builder.finish([outputs[row] for row in products]), scheme.ring))
        blocks.append(replace(scheme, sides=(n, m, width), circuits=tuple(circuits)))
    return blocks


def components(scheme: Cyclic) -> list[tuple[list[int], list[int]]]:
    """The columns and the products of each block. A product is the node -1 - its number."""
    import networkx as nx  # It is slow to import.

    n, _, p = scheme.sides
    _, b, c = scheme.maps()
    graph: nx.Graph[int] = nx.Graph()
    for product, (b_form, c_form) in enumerate(zip(b.rows, c.rows, strict=True)):
        graph.add_edges_from((~product, entry % p) for entry, _ in b_form)
        graph.add_edges_from((~product, entry // n) for entry, _ in c_form)
    return [
        (sorted(node for node in nodes if node >= 0), sorted(~node for node in nodes if node < 0))
        for nodes in nx.connected_components(graph)
    ]


def made_by(circuit: Circuit, ring: Ring) -> frozenset[Form]:
    """The directions of its gates."""
    return frozenset(direction(form, ring)[1] for form in circuit.slot_forms(ring)[circuit.inputs :] if form)


def forms_of_a(blocks: Sequence[Cyclic]) -> frozenset[Form]:
    """The directions that their circuits for A make."""
    distinct = {id(each): each for each in blocks}.values()
    return frozenset().union(*(made_by(each.circuits[0], each.ring) for each in distinct))


def aligned(block: AnyCyclic, others: Sequence[AnyCyclic], rng: random.Random) -> AnyCyclic:
    """`block` with the rows and columns of A permuted and negated, which costs nothing."""
    if not others:
        return block
    n, m, width = block.sides
    a = block.circuits[0].replay(block.ring)
    count = min(_ALIGNMENTS, _ALIGNED_TERMS // max(sum(map(len, a.targets)), 1))
    if not count:
        return block
    known = forms_of_a(others)
    tries = [(_signed_permutation(n, rng), _signed_permutation(m, rng)) for _ in range(count)]
    rows, columns = max(tries, key=lambda pair: _shared(a, _entries(*pair), known))
    kept = [Wire(1, index) for index in range(width)]
    moves = (_entries(rows, columns), _entries(columns, kept), _entries(kept, rows))
    return replace(block, circuits=tuple(map(rewired, block.circuits, moves)))


def _shared(a: LinearMap, wires: list[Wire], known: frozenset[Form]) -> int:
    moved = (
        make_form(((wires[at].slot, wires[at].sign * value) for at, value in form), a.ring)
        for form in a.targets
    )
    return sum(direction(form, a.ring)[1] in known for form in moved)


def _signed_permutation(size: int, rng: random.Random) -> list[Wire]:
    return [Wire(rng.choice((1, -1)), index) for index in rng.sample(range(size), size)]


def _entries(rows: list[Wire], columns: list[Wire]) -> list[Wire]:
    return [
        Wire(row.sign * column.sign, row.slot * len(columns) + column.slot)
        for row in rows
        for column in columns
    ]


def joined(blocks: Sequence[AnyCyclic]) -> AnyCyclic:
    """The blocks side by side. A form of A that several of them need is made once."""
    n, m, _ = blocks[0].sides
    p, ring = sum(block.sides[2] for block in blocks), blocks[0].ring
    builders = [CircuitBuilder(size) for size in (n * m, m * p, p * n)]
    outputs: list[list[Wire]] = [[], [], []]
    first = 0
    for block in blocks:
        columns = range(first, first := first + block.sides[2])
        entries = (
            range(n * m),
            [k * p + j for k in range(m) for j in columns],
            [j * n + i for j in columns for i in range(n)],
        )
        for k in range(3):
            outputs[k] += builders[k].include(block.circuits[k], [Wire(1, entry) for entry in entries[k]])
    a, b, c = (builder.finish(wires) for builder, wires in zip(builders, outputs, strict=True))
    return replace(blocks[0], sides=(n, m, p), circuits=(simplify(a, ring), b, c))
