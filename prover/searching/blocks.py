"""Schemes that are blocks side by side, each multiplying A by some of the columns of B.

Equal blocks need the forms of A only once. Annealing seldom finds that, as every block must make the
same moves. So each kind of block is searched alone, and the scheme is put together from copies.
"""

import random
from collections import Counter
from collections.abc import Callable, Sequence

import networkx as nx

from prover.algebra import ZERO, CircuitBuilder, Form, LinearMap, Wire, direction, make_form, simplify
from prover.algebra.cyclic import rewired
from prover.searching.candidate import Candidate

_ALIGNMENTS = 200
"""How many signed permutations of A a block tries, to share the most forms with the blocks before it."""

Kind = tuple[int, int]
"""A block's width and rank."""


def splitting_turns(candidate: Candidate) -> int | None:
    """The rotation after which the scheme falls into blocks along its last side, if there is one."""
    return next((turns for turns in range(3) if len(_components(candidate.rotated(turns))) > 1), None)


def split(candidate: Candidate) -> list[Candidate]:
    """The blocks along the last side."""
    n, m, p = candidate.sides
    blocks = []
    for columns, products in _components(candidate):
        place, width = {column: index for index, column in enumerate(columns)}, len(columns)
        inputs = (
            [Wire(1, entry) for entry in range(n * m)],
            [Wire(1, k * width + place[j]) if j in place else ZERO for k in range(m) for j in range(p)],
            [Wire(1, place[j] * n + i) if j in place else ZERO for j in range(p) for i in range(n)],
        )
        circuits = []
        for circuit, wires, size in zip(
            candidate.circuits, inputs, (n * m, m * width, width * n), strict=True
        ):
            builder = CircuitBuilder(size)
            outputs = builder.include(circuit, wires)
            circuits.append(simplify(builder.finish([outputs[row] for row in products]), candidate.ring))
        blocks.append(Candidate((n, m, width), candidate.ring, tuple(circuits)))
    return blocks


def rebuilt(
    candidate: Candidate, improve: Callable[[Candidate, float], Candidate], rng: random.Random
) -> Candidate:
    """A scheme of the same shape and rank, from copies of one improved block of each kind.

    `improve` takes a block and its share of the budget.
    """
    blocks = split(candidate)
    rng.shuffle(blocks)
    examples = {(block.sides[2], block.rank): block for block in blocks}
    counts = _partition([(block.sides[2], block.rank) for block in blocks], rng)
    total_rank = sum(rank for _, rank in counts)
    chosen: list[Candidate] = []
    for kind, count in counts.items():
        chosen += [aligned(improve(examples[kind], kind[1] / total_rank), chosen, rng)] * count
    return joined(chosen)


def _components(candidate: Candidate) -> list[tuple[list[int], list[int]]]:
    """The columns and the products of each block. A product is the node -1 - its number."""
    n, _, p = candidate.sides
    _, b, c = candidate.maps()
    graph: nx.Graph[int] = nx.Graph()
    for product, (b_form, c_form) in enumerate(zip(b.rows, c.rows, strict=True)):
        graph.add_edges_from((~product, entry % p) for entry, _ in b_form)
        graph.add_edges_from((~product, entry // n) for entry, _ in c_form)
    return [
        (sorted(node for node in nodes if node >= 0), sorted(~node for node in nodes if node < 0))
        for nodes in nx.connected_components(graph)
    ]


def _partition(kinds: list[Kind], rng: random.Random) -> Counter[Kind]:
    """A random mix of these kinds with the same total width and rank."""
    width, rank = map(sum, zip(*kinds, strict=True))
    distinct = sorted(set(kinds))
    for _ in range(100):
        weights = [rng.random() ** 3 for _ in distinct]
        mix: list[Kind] = []
        while sum(each for each, _ in mix) < width:
            mix += rng.choices(distinct, weights)
        if tuple(map(sum, zip(*mix, strict=True))) == (width, rank):
            return Counter(mix)
    return Counter(kinds)


def forms_of_a(blocks: Sequence[Candidate]) -> set[Form]:
    """The directions that their circuits for A hold, the inputs too."""
    forms = {(form, each.ring) for each in blocks for form in each.circuits[0].slot_forms(each.ring)}
    return {direction(form, ring)[1] for form, ring in forms if form}


def aligned(block: Candidate, others: Sequence[Candidate], rng: random.Random) -> Candidate:
    """`block` with the rows and columns of A permuted and negated, which costs nothing."""
    if not others:
        return block
    known = forms_of_a(others)
    n, m, width = block.sides
    a = block.circuits[0].replay(block.ring)
    tries = [(_signed_permutation(n, rng), _signed_permutation(m, rng)) for _ in range(_ALIGNMENTS)]
    rows, columns = max(tries, key=lambda pair: _shared(a, _entries(*pair), known))
    kept = [Wire(1, index) for index in range(width)]
    moves = (_entries(rows, columns), _entries(columns, kept), _entries(kept, rows))
    return Candidate(block.sides, block.ring, tuple(map(rewired, block.circuits, moves)))


def _shared(a: LinearMap, wires: list[Wire], known: set[Form]) -> int:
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


def joined(blocks: Sequence[Candidate]) -> Candidate:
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
    return Candidate((n, m, p), ring, tuple(simplify(builders[k].finish(outputs[k]), ring) for k in range(3)))
