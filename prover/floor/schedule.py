"""From schedules to circuits, and the search for a schedule with one auxiliary."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from prover.algebra import ZERO, Circuit, Form, Gate, Wire, combine, direction
from prover.errors import ReplayError
from prover.floor.closure import close
from prover.floor.derivations import Derivation, DerivationGraph, Sum, signed_sums


@dataclass(frozen=True)
class AuxiliarySchedule:
    """A circuit of d(F) + 1 gates."""

    auxiliary: Form
    place: int
    """Where the auxiliary stands in the list of candidates, counted from 1."""
    circuit: Circuit


def circuit_of(graph: DerivationGraph, schedule: Sequence[Derivation]) -> Circuit:
    """The circuit of a schedule that makes every node, replayed exactly."""
    inputs = graph.map.inputs
    slot = {node: node for node in range(inputs)}
    gates = []
    for _, result, gate in schedule:
        gates.append(gate._replace(left=slot[gate.left], right=slot[gate.right]))
        slot[result] = len(slot)
    rows = (direction(row, graph.map.ring) for row in graph.map.rows)
    outputs = tuple(Wire(sign, slot[graph.node_of[form]]) if form else ZERO for sign, form in rows)
    circuit = Circuit(inputs, tuple(gates), outputs)
    if not circuit.computes(graph.map):
        raise ReplayError("a schedule does not compute its map")
    return circuit


def find_auxiliary(graph: DerivationGraph) -> AuxiliarySchedule | None:
    """The first candidate that lets the closure finish, or None if no circuit has d(F) + 1 gates.

    The closure of `graph` must be stuck.
    """
    ring = graph.map.ring
    blocked = set(close(graph).blocked)
    underived = {target for target in blocked if not graph.making(target)}
    sums = list(signed_sums(graph.nodes, ring))
    for place, (candidate, gates) in enumerate(_candidates(graph, sums).items(), 1):
        # t = ±x ± y is x = ±t ± y, so the candidate's gates name the targets that it helps to make.
        double = graph.node_of.get(combine(1, candidate, 1, candidate, ring), -1)
        helped = {double, *(gate.left for gate in gates), *(gate.right for gate in gates)}
        blocked_operands = {(gate.left in blocked) + (gate.right in blocked) for gate in gates}
        # It must be made from reached nodes, unblock a target, and serve all that have no derivation.
        if 0 in blocked_operands and (1 in blocked_operands or double in blocked) and underived <= helped:
            extended = DerivationGraph(graph.map, [candidate], sums)
            closure = close(extended)
            if not closure.blocked:
                return AuxiliarySchedule(candidate, place, circuit_of(extended, closure.schedule))
    return None


def _candidates(graph: DerivationGraph, sums: list[Sum]) -> dict[Form, list[Gate]]:
    """Each new direction with the gates that make it. The paper lists no x + x, so those come last."""
    candidates: defaultdict[Form, list[Gate]] = defaultdict(list)
    for made, gate in sorted(sums, key=lambda each: each[1].left == each[1].right):
        if made not in graph.node_of:
            candidates[made].append(gate)
    return candidates
