"""What a checker accepts must be true of explicit circuits: each step loses the auxiliaries that it gains.

A wrong rule seldom lifts a bound above the cost of a small map, so brute force misses it. This does not.
"""

import math
import random
from functools import cache

import pytest

from prover.algebra import Basis, LinearMap, Ring
from prover.bounds.lower.prover import LowerProver
from prover.checker import check, check_bytes
from tests.bounds.lower_checks import ROUNDS, Certificates
from tests.checker.certificates import units
from tests.checker.guesses import FLATS, Guesser, guesses, rules_of
from tests.checker.literal import flat_terms
from tests.checker.models import MODELS, proved
from tests.checker.networks import Circuit, clustered_circuit, fault, random_circuit
from tests.checker.proofs import blocked, evidence, flat, split
from tests.checker.test_forgeries import needs_node, node_exit_codes


def test_the_count_of_auxiliaries():
    """a + b is the one auxiliary of (a + b + c, a + b + d)."""
    twins = Circuit("Z", "fixed", units(4), [(1, 0, 1, 1), (1, 4, 1, 2), (1, 4, 1, 3)], [5, 6])
    assert twins.network().auxiliaries() == {(1, 1, 0, 0)}
    assert [twins.network().lost([number]) for number in range(6)] == [1] * 6
    assert twins.reversed_network().auxiliaries() == set()
    assert fault(twins, evidence(1, blocked(4))) is None
    assert "0 auxiliaries are lost" in fault(twins, evidence(2, blocked(4), blocked(5)))
    assert "1 auxiliaries are lost" in fault(twins, evidence(2, split(blocked(4), 2, blocked(5))))
    assert "no case" in fault(twins, evidence(1, branch=[{"sum": [0, -1, 1], "steps": []}]))


@cache
def judged(ring, basis):
    return [(guess, check_bytes(guess.data).exit_code) for guess in guesses(ring, basis)]


@pytest.mark.parametrize("basis", ["fixed", "free"])
def test_no_circuit_disproves_a_guess_that_the_python_checker_accepts(basis):
    found = [each for ring in Ring for each in judged(ring.value, basis)]
    assert [guess for guess, code in found if code == 0 and guess.fault] == []
    accepted = {guess.rule for guess, code in found if code == 0}
    assert {*rules_of("Z", basis), *FLATS} <= accepted & {guess.rule for guess, _ in found if guess.fault}


@needs_node
@pytest.mark.parametrize("basis", ["fixed", "free"])
def test_the_node_checker_accepts_the_same_guesses(basis, tmp_path):
    found = [each for ring in Ring for each in judged(ring.value, basis)]
    codes = node_exit_codes([guess.data for guess, _ in found], tmp_path)
    assert [guess for (guess, code), other in zip(found, codes, strict=True) if code != other] == []


@pytest.mark.parametrize(("ring", "basis"), MODELS)
def test_a_flat_loses_the_highest_gain_that_is_accepted(ring, basis):
    chance, met = random.Random(2), set()
    for trial in range(200 * ROUNDS):
        if trial >= 20 * ROUNDS and len(met) == 3:
            break
        circuit = clustered_circuit(chance, ring, basis)
        network, gain = circuit.network(), 0
        numbers = Guesser(chance, circuit, network).listed()
        while check(proved(circuit.rows(), ring, basis, evidence(0, flat(gain + 1, *numbers)))).valid:
            gain += 1
        assert gain <= network.lost(numbers), (circuit, numbers)
        if gain == network.lost(numbers) > 0:  # then no term could be smaller
            _, x, linear = flat_terms(numbers, network.vectors, ring)
            met |= {name for name, holds in [("g > 1", gain > 1), ("x > 0", x), ("l > 0", linear)] if holds}
    assert met == {"g > 1", "x > 0", "l > 0"}


def test_no_circuit_disproves_a_step_of_the_prover(tmp_path):
    """Its splits and branches are deeper than any guess."""
    chance, certificates = random.Random(1), Certificates()
    for seed, (ring, basis) in enumerate(MODELS * 6 * ROUNDS):
        size = chance.randint(5, 10)
        circuit = random_circuit(chance, ring, basis, size, 3 * size, chance.randint(size, 2 * size))
        linear_map = LinearMap.from_dense(circuit.rows(), Ring(ring))
        prover = LowerProver(linear_map, seed, basis=Basis(basis))
        prover.run(5, math.inf, len(circuit.gates))
        certificates.add(linear_map, prover, Basis(basis))
        assert not (proof := prover.evidence()) or fault(circuit, proof) is None, circuit
    assert certificates.use("blocked", "loose", "split")
    certificates.check_with_node(tmp_path)
