"""Explicit circuits, and what a proof really does to their auxiliaries. It knows no rule's conditions."""

from math import gcd
from typing import NamedTuple

from tests.checker.certificates import direction, transposed, units
from tests.checker.models import times

FACTORS = {"GF2": (1,), "Z": (1, -1), "Q": (1, -1, 1, 2, -3)}


def key(vector, ring):
    divisor = gcd(*vector) if ring == "Q" else 1
    return direction([x // (divisor or 1) for x in vector], ring)


def directions(vectors, ring):
    return set(filter(any, (key(vector, ring) for vector in vectors)))


def combined(x, a, y, b, ring):
    return tuple((x * p + y * q) % 2 if ring == "GF2" else x * p + y * q for p, q in zip(a, b, strict=True))


class Circuit(NamedTuple):
    """Slots and gates as in a certificate. `inputs` holds the forms that the first slots stand for."""

    ring: str
    basis: str
    inputs: list
    gates: list
    outputs: list  # slots

    def values(self):
        found = list(self.inputs)
        for x, left, y, right in self.gates:
            found.append(combined(x, found[left], y, found[right], self.ring))
        return found

    def rows(self):
        values = self.values()
        return [values[slot] for slot in self.outputs]

    def modulo2(self):
        return self._replace(ring="GF2", inputs=[tuple(x % 2 for x in form) for form in self.inputs])

    def network(self):
        size = len(self.inputs)
        inputs = units(size) if self.basis == "fixed" else [(0,) * size] * size
        return Network(self.ring, inputs + self.rows(), self.values())

    def reversed_network(self):
        """The network of the circuit run backwards, from the rows that are targets."""
        ring, values, size = self.ring, self.values(), len(self.outputs)
        zero, seen = (0,) * size, {(0,) * len(self.inputs), *self.inputs}
        sums, made = [zero] * len(values), units(size)

        def feed(slot, factor, form):
            sums[slot] = combined(1, sums[slot], factor, form, ring)
            made.append(sums[slot])

        for slot, unit in zip(self.outputs, units(size), strict=True):
            if key(values[slot], ring) not in seen:
                seen.add(key(values[slot], ring))
                feed(slot, 1, unit)
        for slot, (x, left, y, right) in reversed(list(enumerate(self.gates, len(self.inputs)))):
            feed(left, x, sums[slot])
            feed(right, y, sums[slot])
        return Network(ring, units(size) + sums[: len(self.inputs)], made)


class Network(NamedTuple):
    ring: str
    vectors: list  # the instance
    values: list  # of the circuit

    def auxiliaries(self):
        return directions(self.values, self.ring) - directions(self.vectors, self.ring)

    def without(self, numbers):
        both = self.vectors + self.values
        for number in numbers:
            if any(z := both[number]):
                p = next(i for i, x in enumerate(z) if x)
                both = [combined(z[p], v, -v[p], z, self.ring) for v in both]
        return Network(self.ring, both[: len(self.vectors)], both[len(self.vectors) :])

    def lost(self, numbers):
        return len(self.auxiliaries()) - len(self.without(numbers).auxiliaries())

    def extended(self, left, sign, right):
        made = combined(1, self.vectors[left], sign, self.vectors[right], self.ring)
        return self._replace(vectors=[*self.vectors, made])


def random_circuit(chance, ring, basis, size, gates, hidden):
    """Its outputs are its values, less `hidden` of those that a gate reads. A free basis is a random one."""
    factors, inputs = FACTORS[ring], units(size)
    if basis == "free":
        lower = [
            [int(i == j) or chance.choice((0, *factors)) * (j < i) for j in range(size)] for i in range(size)
        ]
        inputs = list(map(tuple, times(lower, transposed(lower), ring)))
    circuit, read = Circuit(ring, basis, inputs, [], []), set()
    for slot in range(size, size + gates):
        left = chance.choice((slot - 1, chance.randrange(slot)))
        unread = sorted(set(range(slot)) - read - {left})
        right = chance.choice(unread) if unread and chance.random() < 0.7 else chance.randrange(slot)
        circuit.gates.append((chance.choice(factors), left, chance.choice(factors), right))
        read |= {left, right}
    first, odds = size * (basis == "fixed"), chance.choice((0, 0.2, 1))  # that an input may be hidden
    inner = sorted(slot for slot in read if slot >= size or (slot >= first and chance.random() < odds))
    left_out = chance.sample(inner, min(hidden, len(inner)))
    circuit.outputs.extend(slot for slot in range(first, size + gates) if slot not in left_out)
    chance.shuffle(circuit.outputs)
    return circuit


def busy_circuit(chance, ring, hidden):
    """Each target reads one of a few auxiliaries, so that they serve as many as they can."""
    size, signs = 3 * hidden + 1, (1,) if ring == "GF2" else (1, -1)
    gates = [(1, 3 * k, 1, 3 * k + 1) for k in range(hidden)]
    for _ in range(chance.randint(hidden, 4 * hidden)):
        gates.append(
            (1, size + chance.randrange(hidden), chance.choice(signs), chance.randrange(size + len(gates)))
        )
    return Circuit(ring, "fixed", units(size), gates, list(range(size + hidden, size + len(gates))))


def clustered_circuit(chance, ring, basis):
    """Its last three outputs sum two or three inputs, the others read those, and few read the last input."""
    size, factors = 8, FACTORS[ring]
    circuit = random_circuit(chance, ring, basis, size, 0, 0)

    def gate(left, right):
        circuit.gates.append((chance.choice(factors), left, chance.choice(factors), right))
        return size + len(circuit.gates) - 1

    firsts = (0, chance.choice((1, 2, 2, 3)), 4)
    heads = [gate(gate(k, k + 1) if chance.random() < 0.75 else k, k + 2) for k in firsts]
    for _ in range(chance.choice((0, 0, 1, 2))):
        other = chance.choice(heads if chance.random() < 0.6 else range(size + len(circuit.gates)))
        circuit.outputs.append(gate(chance.choice(heads), other))
    circuit.outputs.extend(heads)
    return circuit


def named(value, is_named=False):
    """The numbers that a step sends to zero."""
    if isinstance(value, dict):
        lists = ("blocked", "loose", "zero", "rivals", "flat")
        return {k for name, inner in value.items() for k in named(inner, name in lists)}
    if isinstance(value, list):
        return {k for inner in value for k in named(inner, is_named)}
    return {value} if is_named else set()


def fault(circuit, evidence):
    """The first thing that the evidence says and this circuit disproves, or None."""
    circuit = circuit.modulo2() if evidence["modulo2"] else circuit
    network = circuit.reversed_network() if evidence["transposed"] else circuit.network()
    return fault_in(network, evidence, evidence["excess"])


def fault_in(network, proof, e):
    """Follows the circuit through the steps, and into the first case of a branch that it holds."""
    for step in proof["steps"]:
        count = len(network.auxiliaries())
        if step.keys() & {"exhaust", "prime", "count"}:  # they count what is there, with no quotient
            return f"{step} gains {e}, but there are {count} auxiliaries" if count < e else None
        gain, network = 0 if "zero" in step else step.get("gain", 1), network.without(named(step))
        if (lost := count - len(network.auxiliaries())) < gain:
            return f"{step} gains {gain}, but {lost} auxiliaries are lost"
        e -= gain
    if "branch" not in proof:
        return f"{e} auxiliaries are not accounted for" if e > 0 else None
    auxiliaries = network.auxiliaries()
    for case in proof["branch"]:
        extended = network.extended(*case["sum"])
        if key(extended.vectors[-1], network.ring) in auxiliaries:
            return fault_in(extended, case, e - 1)
    return "the circuit is in no case of the branch"
