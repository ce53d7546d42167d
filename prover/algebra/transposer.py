"""The transposition principle: a circuit for F gives one for its transpose."""

from collections import Counter

from prover.algebra.builder import CircuitBuilder
from prover.algebra.circuit import ZERO, Circuit, Wire
from prover.algebra.forms import Coefficient, Form, Ring, direction, quotient
from prover.algebra.slots import slot_values


def transpose(circuit: Circuit) -> Circuit:
    """Reverse accumulation, in the order of terms that reproduces the paper's output network.

    The result has (live gates) + (outputs that are not ZERO) - (inputs that are read) gates. For a
    circuit of F that `simplify` has tidied, that is at most its cost + F.transposition_offset. It has no
    more scalings, as the terms that one scaled value fed are summed first.
    """
    builder = CircuitBuilder(len(circuit.outputs))
    terms: list[dict[Coefficient, list[Wire]]] = [{} for _ in range(circuit.inputs + circuit.cost)]

    def contribute(sign: Coefficient, slot: int, term: Wire) -> None:
        terms[slot].setdefault(max(sign, -sign), []).append(term if sign > 0 else term.times(-1))

    def total(groups: dict[Coefficient, list[Wire]]) -> Wire:
        return builder.sum([builder.sum(group).times(size) for size, group in groups.items()])

    for row, (sign, slot) in enumerate(circuit.outputs):
        if sign:
            contribute(sign, slot, Wire(1, row))
    for left_sign, left, right_sign, right in reversed(circuit.gates):
        value = total(terms.pop())
        contribute(left_sign, left, value)
        contribute(right_sign, right, value)
    return builder.finish([total(groups) for groups in terms])


def simplify(circuit: Circuit, ring: Ring) -> Circuit:
    """The same map without the gates that give zero, repeat a direction or are never read."""
    values = slot_values(circuit.inputs, circuit.gates, ring)
    # Only forms in the same inputs can have one direction.
    supports = [hash(frozenset(value.terms)) for value in values]
    counts = Counter(supports)
    known: dict[Form, tuple[Coefficient, int]] = {}
    repeats: dict[int, Wire] = {}
    for slot, value in enumerate(values):
        if not value.terms:
            repeats[slot] = ZERO
        elif counts[supports[slot]] > 1:
            unit, made = direction(value._replace(above=1, below=1).form(1, ring), ring)
            unit = quotient(unit * value.above, value.below)
            first_unit, first = known.setdefault(made, (unit, slot))
            if first != slot:
                repeats[slot] = Wire(quotient(unit, first_unit), first)
    circuit = _rebuilt(circuit, repeats)
    live = {slot for sign, slot in circuit.outputs if sign}
    dead: dict[int, Wire] = {}
    for slot, gate in reversed(list(enumerate(circuit.gates, circuit.inputs))):
        if slot in live:
            live.update((gate.left, gate.right))
        else:
            dead[slot] = ZERO
    return _rebuilt(circuit, dead)


def _rebuilt(circuit: Circuit, replaced: dict[int, Wire]) -> Circuit:
    """Without the gates of these slots, each of which an earlier wire stands for."""
    if not replaced:
        return circuit
    builder = CircuitBuilder(circuit.inputs)
    wires = [Wire(1, index) for index in range(circuit.inputs)]
    for slot, (left_sign, left, right_sign, right) in enumerate(circuit.gates, circuit.inputs):
        if slot in replaced:
            wires += _rewired((replaced[slot],), wires)
        else:
            wires.append(builder.add(wires[left].times(left_sign), wires[right].times(right_sign)))
    return builder.finish(_rewired(circuit.outputs, wires))


def _rewired(outputs: tuple[Wire, ...], wires: list[Wire]) -> list[Wire]:
    return [wires[slot].times(sign) if sign else ZERO for sign, slot in outputs]
