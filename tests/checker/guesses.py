"""Evidence guessed for explicit circuits, so that much of it holds and much of it only just fails."""

import random
from functools import cache
from typing import NamedTuple

from tests.bounds.lower_checks import ROUNDS
from tests.checker.certificates import encoded, units
from tests.checker.models import floor, proved
from tests.checker.networks import (
    Circuit,
    busy_circuit,
    clustered_circuit,
    directions,
    fault,
    key,
    random_circuit,
)
from tests.checker.proofs import blocked, candidates, evidence, flat, loose, zero
from tests.checker.pursuits import Builder, Stage, pursuit


class Guess(NamedTuple):
    rule: str
    data: bytes  # the certificate
    fault: str | None  # what the circuit shows to be false in it


class Guesser:
    def __init__(self, chance, circuit, network):
        self.chance, self.network, self.ring = chance, network, network.ring
        self.is_free, self.inputs = circuit.basis == "free", len(network.vectors[0])
        self.likely = {k for k in range(len(network.vectors)) if network.lost([k])}

    def numbers(self, network):
        """One for each direction."""
        keys = [key(vector, self.ring) for vector in network.vectors]
        return [k for k, each in enumerate(keys) if any(each) and keys.index(each) == k]

    def members(self, network):
        """Mostly the best of a few: a direction in few triangles, so that few others merge when it goes."""
        chance, numbers = self.chance, self.numbers(network) or [0]
        weights = [8 if k in self.likely else 1 for k in numbers]
        drawn = sorted(set(chance.choices(numbers, weights, k=chance.choice((1, 3, 3)))))
        if chance.random() < 0.15:
            return drawn
        bare = network._replace(values=[])
        return [max(drawn, key=lambda k: len(directions(bare.without([k]).vectors, self.ring)))]

    def step(self, network, gain):
        chance, own = self.chance, self.members(network)
        odds = 0.05 if self.is_free or min(own) < self.inputs else 0.6
        weights = (1,) if self.ring == "GF2" else (1, 1, -1, -1, 2)
        step = blocked(*own) if chance.random() < odds else loose({k: chance.choice(weights) for k in own})
        if gain == 1:
            return step
        gains = [gain - 1] * chance.randint(1, 2) + [1] * (gain > 2)
        below = {k: network.without([k]) for k in own}
        parts = [{"zero": [k], "cases": [self.step(below[k], each) for each in gains]} for k in own]
        return step | {"gain": gain, "split": parts}

    def single(self):
        return evidence(1, self.step(self.network, 1))

    def quotient(self):
        numbers = self.members(self.network)
        return evidence(1, zero(*numbers), self.step(self.network.without(numbers), 1))

    def chain(self):
        first = self.step(self.network, 1)
        return evidence(2, first, self.step(self.network.without(first.get("blocked") or first["loose"]), 1))

    def split(self):
        gain = self.chance.choice((2, 2, 2, 3))
        return evidence(gain, self.step(self.network, gain))

    def cases(self, network, forbidden=(), missing=0, below=None):
        """A branch in a random order. `below` gives a case the rest of its proof."""
        excluded = {key(network.extended(*terms).vectors[-1], self.ring) for terms in forbidden}
        sums = [terms for x, terms in candidates(network.vectors, self.ring).items() if x not in excluded]
        sums = self.chance.sample(sums, max(0, len(sums) - missing))
        rest = below or (lambda *_: {"steps": []})
        return [{"sum": terms} | rest(network.extended(*terms), sums[:j]) for j, terms in enumerate(sums)]

    def branch(self):
        def deeper(network, earlier):
            return {"steps": [], "branch": self.cases(network, earlier)}

        below = self.chance.choice((None, deeper)) if len(self.network.vectors) <= 7 else None
        missing = self.chance.random() < 0.2
        return evidence(2 if below else 1, branch=self.cases(self.network, (), missing, below))

    def stale_branch(self):
        """The earlier cases' directions stay forbidden after a quotient."""
        numbers = self.members(self.network)

        def deeper(network, earlier):
            return {"steps": [zero(*numbers)], "branch": self.cases(network.without(numbers), earlier)}

        return evidence(2, branch=self.cases(self.network, below=deeper))

    def pursuit(self):
        """It aims at all the circuit's auxiliaries or at one more, and may have a slip."""
        chance, vectors = self.chance, self.network.vectors
        start = Stage(self.ring, self.inputs, vectors)
        gain = max(1, min(3, len(self.network.auxiliaries()) + chance.randint(0, 1)))
        moves = list(Builder(chance, not self.is_free).attempts(start, gain, 1)) or [loose({0: 1})]
        step = pursuit(chance.choice(moves))
        return evidence(step["gain"], step)

    def count(self):
        gain = max(1, len(self.network.auxiliaries()) + self.chance.randint(0, 1))
        return evidence(gain, {"count": gain})

    def listed(self):
        """The list of a flat: some of the last three vectors, and perhaps the last input or any vector."""
        chance, count = self.chance, len(self.network.vectors)
        last_input = min(count, self.inputs * (1 + self.is_free)) - 1
        more = chance.choice(([], [], [last_input], [chance.randrange(count)]))
        return chance.sample(range(count - 3, count), chance.randint(1, 3)) + more

    def flat(self):
        """It aims at all that the circuit loses, or at one more."""
        numbers = self.listed()
        gain = max(1, self.network.lost(numbers) + (self.chance.random() < 0.3))
        return evidence(gain, flat(gain, *numbers))

    def two_flats(self):
        """They may have the same vector."""
        count = len(self.network.vectors)
        return evidence(2, *(flat(1, k) for k in self.chance.choices(range(count - 3, count), k=2)))

    def rivals(self):
        chance, numbers = self.chance, self.numbers(self.network)
        numbers = chance.sample(numbers, max(0, len(numbers) - chance.randint(0, 2)))
        lists = [[k] for k in numbers]
        if len(lists) > 2 and chance.random() < 0.3:
            lists[0] += lists.pop()
        return evidence(1, {"rivals": lists})

    def exhaust(self):
        gain = max(1, min(2, len(self.network.auxiliaries()) + self.chance.randint(0, 1)))
        return evidence(gain, {"exhaust": gain})

    def prime(self):
        return evidence(self.chance.choice((1, 1, 2)), {"prime": self.chance.choice((2, 2, 3))})


FLATS = ["flat", "two_flats"]


def rules_of(ring, basis):
    """The guesses to make for each circuit."""
    rules = ["single", "quotient", "chain", "split", "split", "split"] + ["pursuit"] * (ring != "Q")
    if basis == "free":
        return rules + ["rivals", "exhaust"] + ["prime"] * (ring == "Z")
    return rules + ["branch", "count"] * (ring != "Q")


def guesses_for(chance, circuit, rules=None, may_turn=True):
    ring, basis = circuit.ring, circuit.basis
    flags = {"modulo2": ring == "Z" and chance.random() < 0.2}
    flags["transposed"] = may_turn and basis == "fixed" and chance.random() < 0.25
    seen = circuit.modulo2() if flags["modulo2"] else circuit
    network = seen.reversed_network() if flags["transposed"] else seen.network()
    rows = network.vectors[len(network.vectors[0]) :]
    shift = sum(map(any, zip(*rows, strict=True))) - sum(map(any, rows)) if flags["transposed"] else 0
    least, start = floor(circuit.rows(), ring, basis), floor(rows, seen.ring, basis) - shift
    guesser = Guesser(chance, circuit, network)
    for rule in rules or rules_of(seen.ring, basis):
        proof = getattr(guesser, rule)() | flags
        bound = max(least, start + proof["excess"])
        found = fault(circuit, proof) or (f"the bound is {bound}" if bound > len(circuit.gates) else None)
        yield Guess(rule, encoded(proved(circuit.rows(), ring, basis, proof, bound)), found)


@cache
def guesses(ring, basis):
    chance, found = random.Random(0), []
    for _ in range(40 * ROUNDS):
        size = chance.randint(2, 7)
        gates = chance.randint(size - 1, size + 2)
        hidden = chance.choice((chance.randint(0, 2), gates - chance.randint(1, 3)))
        circuit = random_circuit(chance, ring, basis, size, gates, max(0, hidden))
        if basis == "free" and size <= 4 and chance.random() < 0.4:  # rows that may span too few whole forms
            circuit = circuit._replace(outputs=list(range(gates, size + gates)))
        found += guesses_for(chance, circuit)
    if (ring, basis) == ("GF2", "fixed"):
        long_sum = Circuit(ring, basis, units(5), [(1, k, 1, 4 + k) for k in range(4)], [8])
        found += guesses_for(chance, long_sum, ["stale_branch"] * 12, may_turn=False)
    if basis == "fixed" and ring != "Q":
        for hidden in [1, 2, 3] * 2 * ROUNDS:
            found += guesses_for(chance, busy_circuit(chance, ring, hidden), ["count"] * 2, may_turn=False)
    if (ring, basis) == ("Z", "free"):
        butterfly = Circuit(ring, basis, units(2), [(1, 0, 1, 1), (1, 0, -1, 1)], [2, 3])
        found += guesses_for(chance, butterfly, ["prime"] * 8)
    for _ in range(12 * ROUNDS):
        found += guesses_for(chance, clustered_circuit(chance, ring, basis), FLATS)
    return found
