"""The same values from other operands, so that fewer of them wait in a temporary for a reader."""

from itertools import combinations

from prover.algebra import (
    Circuit,
    CircuitBuilder,
    Circuits,
    Ring,
    Wire,
    combine,
    direction,
    quotient,
    simplify,
    transpose,
)


def rederived(circuits: Circuits, ring: Ring) -> dict[str, Circuit]:
    """Circuits for the same three stages. They try every pair of values, so they are for small schemes."""
    return {
        "U": _from_inputs(circuits["U"], ring),
        "V": _from_inputs(circuits["V"], ring),
        "W": transpose(_from_inputs(transpose(circuits["W"]), ring)),
    }


def _from_inputs(circuit: Circuit, ring: Ring) -> Circuit:
    """Make each value from inputs if it can be, and else from the operands of the earliest products.

    All three stages break ties by the products, so their chains tend to run through them in step.
    """
    circuit = simplify(circuit, ring)
    forms = circuit.slot_forms(ring)
    slots = {direction(form, ring)[1]: slot for slot, form in enumerate(forms)}
    units = [direction(form, ring)[0] for form in forms]
    ways = [(slot, gate[:2], gate[2:]) for slot, gate in enumerate(circuit.gates, circuit.inputs)]
    for left, right in combinations(range(len(forms)), 2):
        for sign in (1, -1):
            unit, made = direction(combine(1, forms[left], sign, forms[right], ring), ring)
            if (slot := slots.get(made, 0)) >= circuit.inputs and unit in (units[slot], -units[slot]):
                flip = quotient(units[slot], unit)
                ways.append((slot, (flip, left), (flip * sign, right)))

    first_row = {slot: row for row, (sign, slot) in reversed(list(enumerate(circuit.outputs))) if sign}

    def waiting(*operands: int) -> tuple[int, list[int]]:
        rows = sorted(
            first_row.get(slot, len(circuit.outputs)) for slot in operands if slot >= circuit.inputs
        )
        return len(rows), rows

    ways.sort(key=lambda way: waiting(way[1][1], way[2][1]))
    builder = CircuitBuilder(circuit.inputs)
    wires = {slot: Wire(1, slot) for slot in range(circuit.inputs)}
    for _ in circuit.gates:
        slot, *terms = next(w for w in ways if w[0] not in wires and w[1][1] in wires and w[2][1] in wires)
        wires[slot] = builder.sum(wires[source].times(sign) for sign, source in terms)
    return builder.finish(wires[slot].times(sign) for sign, slot in circuit.outputs)
