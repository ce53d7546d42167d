"""Every way to make a direction as a signed sum of two others."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import networkx

from prover.algebra import Form, Gate, LinearMap, Ring, combine, direction


class Derivation(NamedTuple):
    """Node `result` is what `gate` makes of two other nodes. Derivations sort in the paper's order."""

    number: int
    result: int
    gate: Gate

    @property
    def operands(self) -> tuple[int, ...]:
        """The distinct nodes that the gate reads, left before right."""
        return tuple(dict.fromkeys((self.gate.left, self.gate.right)))


Sum = tuple[Form, Gate]
"""A direction, and a gate that makes it."""


def signed_sums(nodes: Sequence[Form], ring: Ring, first_left: int = 0) -> Iterator[Sum]:
    """Each non-zero direction that one gate makes of `nodes`, x + x included, in the paper's order."""
    right_signs = (1,) if ring is Ring.GF2 else (1, -1)
    for left, left_form in enumerate(nodes[first_left:], first_left):
        for right in range(left + 1):
            for right_sign in right_signs:
                sign, made = direction(combine(1, left_form, right_sign, nodes[right], ring), ring)
                if made:
                    yield made, Gate(sign, left, sign * right_sign, right)


class DerivationGraph:
    """The nodes of a map, and edges operand -> derivation -> result between them.

    The nodes are numbered: the inputs, then the targets, then any auxiliaries.
    """

    def __init__(
        self, linear_map: LinearMap, auxiliaries: Sequence[Form] = (), known_sums: Iterable[Sum] | None = None
    ) -> None:
        """`known_sums`, the signed sums of the inputs and targets, saves computing them again."""
        self.map = linear_map
        basis = [((index, 1),) for index in range(linear_map.inputs)]
        self.nodes: tuple[Form, ...] = (*basis, *linear_map.targets, *auxiliaries)
        self.node_of = {form: node for node, form in enumerate(self.nodes)}
        self.needed = range(linear_map.inputs, len(self.nodes))
        """The nodes that take a gate each."""
        self.derivations: list[Derivation] = []
        self._graph: networkx.DiGraph[int | Derivation] = networkx.DiGraph()
        self._graph.add_nodes_from(range(len(self.nodes)))
        first_new = 0 if known_sums is None else len(self.nodes) - len(auxiliaries)
        for made, gate in chain(known_sums or (), signed_sums(self.nodes, linear_map.ring, first_new)):
            result = self.node_of.get(made, -1)
            if result in self.needed and result not in (gate.left, gate.right):
                self._add(Derivation(len(self.derivations), result, gate))

    def _add(self, derivation: Derivation) -> None:
        self.derivations.append(derivation)
        self._graph.add_edges_from((operand, derivation) for operand in derivation.operands)
        self._graph.add_edge(derivation, derivation.result)

    def making(self, node: int) -> list[Derivation]:
        """The derivations of `node`, in order."""
        return sorted(each for each in self._graph.predecessors(node) if isinstance(each, Derivation))

    def reading(self, node: int) -> list[Derivation]:
        """The derivations that have `node` as an operand."""
        return [each for each in self._graph.successors(node) if isinstance(each, Derivation)]

    def in_topological_order(self, chosen: Sequence[Derivation]) -> tuple[Derivation, ...]:
        """`chosen`, one for each needed node, with every operand made before it is read."""
        order = networkx.topological_sort(self._graph.subgraph([*range(len(self.nodes)), *chosen]))
        return tuple(each for each in order if isinstance(each, Derivation))
