"""Reach every node that can be reached.

Having a direction never stops another from being made, so the order does not matter: if any schedule
makes all the nodes, the greedy one does. Where it sticks, every derivation of a node that is left
reads a node that is left. None of those can come first, which a person can check.
"""

import heapq
from dataclasses import dataclass

from prover.floor.derivations import Derivation, DerivationGraph


@dataclass(frozen=True)
class Closure:
    """How far the nodes can be made from one another."""

    schedule: tuple[Derivation, ...]
    blocked: tuple[int, ...]
    """The nodes that no schedule reaches: the witness that an auxiliary is needed."""


def close(graph: DerivationGraph) -> Closure:
    """Take again and again the lowest-numbered node that can be made, by its first derivation."""
    reached = set(range(graph.map.inputs))

    def usable(derivation: Derivation) -> bool:
        return reached.issuperset(derivation.operands)

    makeable = sorted(each.result for each in graph.derivations if usable(each))
    schedule = []
    while makeable:
        node = heapq.heappop(makeable)
        if node in reached:
            continue
        schedule.append(next(filter(usable, graph.making(node))))
        reached.add(node)
        for derivation in filter(usable, graph.reading(node)):
            heapq.heappush(makeable, derivation.result)
    return Closure(tuple(schedule), tuple(node for node in graph.needed if node not in reached))
