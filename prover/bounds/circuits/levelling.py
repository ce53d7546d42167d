"""Lower the depth of finished circuits, at no cost in additions or scalings. The caller replays them."""

from prover.algebra import ZERO, Circuit, Circuits, Coefficient, Gate, Ring, Wire
from prover.bounds.budget.purse import Purse
from prover.kernel import native
from prover.kernel.programs import from_program, to_program


def levelled(circuits: Circuits, ring: Ring, purse: Purse) -> dict[str, Circuit]:
    """Circuits of the same maps. One is replaced only by a shallower or a shorter one."""
    result = dict(circuits)
    for name, part in purse.shared(sorted(circuits, key=lambda name: circuits[name].cost)):
        given = circuits[name]
        # Only a circuit that comes back shallower is replayed, so a quarter of the usual time is asked for.
        if not (part.steps and part.seconds and part.affords(given.cost // 4)) or given.depth <= 1:
            continue
        signed = all(abs(gate.left_sign) == abs(gate.right_sign) == 1 for gate in given.gates)
        found = _rewired(given, ring, part) if signed else _regrouped(given, part.seed)
        if (found.cost, found.depth) < (given.cost, given.depth) and found.scalings <= given.scalings:
            result[name] = found
    return result


def _rewired(circuit: Circuit, ring: Ring, purse: Purse) -> Circuit:
    """Of a circuit that scales nothing but outputs."""
    program, spent = native().levelled(
        to_program(circuit), ring is Ring.GF2, purse.seed, purse.steps, purse.seconds
    )
    purse.spend(spent)
    found = from_program(program)
    # The kernel was given only the signs of the outputs.
    outputs = (
        wire.times(max(size, -size)) for wire, (size, _) in zip(found.outputs, circuit.outputs, strict=True)
    )
    return Circuit(found.inputs, found.gates, tuple(outputs))


def _regrouped(circuit: Circuit, seed: int) -> Circuit:
    """Each scaled value stays, as a further output. So to the kernel, a constant is only a number."""
    scaled, prime = sorted(circuit.scaled_values), native().PRIME
    sizes = [1, *sorted({size for size, _ in scaled})]
    numbers = {sign * size: sign * at % prime for at, size in enumerate(sizes, 1) for sign in (1, -1)}
    constants = {number: constant for constant, number in numbers.items()}

    def packed(sign: Coefficient, slot: int) -> tuple[int, int]:
        return (slot, numbers[sign]) if sign else (-1, 1)

    gates = [(packed(a_sign, a), packed(b_sign, b)) for a_sign, a, b_sign, b in circuit.gates]
    outputs = [packed(*wire) for wire in (*circuit.outputs, *scaled)]
    found = native().regrouped(native().ScaledProgram(circuit.inputs, gates, outputs), seed)
    return Circuit(
        circuit.inputs,
        tuple(Gate(constants[a_sign], a, constants[b_sign], b) for (a, a_sign), (b, b_sign) in found.gates),
        tuple(
            Wire(constants[sign], slot) if slot >= 0 else ZERO
            for slot, sign in found.outputs[: len(circuit.outputs)]
        ),
    )
