"""The transposition principle: a circuit for F gives one for its transpose."""

from prover.algebra.builder import CircuitBuilder
from prover.algebra.circuit import ZERO, Circuit, Wire
from prover.algebra.forms import Coefficient, Form, Ring, combine, direction, quotient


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
    builder = CircuitBuilder(circuit.inputs)
    forms: list[Form] = [((index, 1),) for index in range(circuit.inputs)]
    wires = [Wire(1, index) for index in range(circuit.inputs)]
    known = {(): ZERO, **dict(zip(forms, wires, strict=True))}
    for left_sign, left, right_sign, right in circuit.gates:
        forms.append(combine(left_sign, forms[left], right_sign, forms[right], ring))
        sign, made = direction(forms[-1], ring)
        if made not in known:
            gate = builder.add(wires[left].times(left_sign), wires[right].times(right_sign))
            known[made] = gate.times(quotient(1, sign))
        wires.append(known[made].times(sign))
    return _without_dead_gates(builder.finish(_rewired(circuit.outputs, wires)))


def _without_dead_gates(circuit: Circuit) -> Circuit:
    live = {slot for sign, slot in circuit.outputs if sign}
    for slot, gate in reversed(list(enumerate(circuit.gates, circuit.inputs))):
        if slot in live:
            live.update((gate.left, gate.right))
    builder = CircuitBuilder(circuit.inputs)
    wires = [Wire(1, index) for index in range(circuit.inputs)]
    for slot, (left_sign, left, right_sign, right) in enumerate(circuit.gates, circuit.inputs):
        kept = slot in live
        wires.append(
            builder.add(wires[left].times(left_sign), wires[right].times(right_sign)) if kept else ZERO
        )
    return builder.finish(_rewired(circuit.outputs, wires))


def _rewired(outputs: tuple[Wire, ...], wires: list[Wire]) -> list[Wire]:
    return [wires[slot].times(sign) if sign else ZERO for sign, slot in outputs]
