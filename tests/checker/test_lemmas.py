"""What a checker accepts must be true of explicit circuits: each step loses the auxiliaries that it gains.

A wrong rule seldom lifts a bound above the cost of a small map, so brute force misses it. This does not.
"""

import math
import random
from collections import Counter

import pytest

from prover.algebra import Basis, LinearMap, Ring
from prover.bounds.lower import LowerProver
from prover.checker import check_bytes
from tests.bounds.lower_checks import ROUNDS, Certificates
from tests.checker.certificates import units
from tests.checker.guesses import guesses, rules_of
from tests.checker.models import MODELS
from tests.checker.networks import Circuit, fault, random_circuit
from tests.checker.proofs import blocked, evidence, split
from tests.checker.test_forgeries import needs_node, node_exit_codes

each_model = pytest.mark.parametrize(("ring", "basis"), MODELS)
CIRCUITS = 60 * ROUNDS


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


@each_model
def test_no_circuit_disproves_a_guess_that_the_python_checker_accepts(ring, basis):
    outcomes = Counter()
    for guess in guesses(ring, basis, CIRCUITS):
        is_valid = check_bytes(guess.data).valid
        assert not (is_valid and guess.fault), guess
        outcomes[guess.rule, is_valid, bool(guess.fault)] += 1
    for rule in rules_of(ring, basis):
        assert outcomes[rule, True, False] and outcomes[rule, False, True], rule


@needs_node
@each_model
def test_the_node_checker_accepts_the_same_guesses(ring, basis, tmp_path):
    files = [guess.data for guess in guesses(ring, basis, CIRCUITS)]
    codes = node_exit_codes(files, tmp_path)
    assert [data for data, code in zip(files, codes, strict=True) if code != check_bytes(data).exit_code] == []


@each_model
def test_no_circuit_disproves_a_step_of_the_prover(ring, basis, tmp_path):
    """Its splits and branches are deeper than any guess."""
    chance, certificates = random.Random(1), Certificates()
    for seed in range(12 * ROUNDS):
        size = chance.randint(5, 10)
        circuit = random_circuit(chance, ring, basis, size, 3 * size, chance.randint(size, 2 * size))
        linear_map = LinearMap.from_dense(circuit.rows(), Ring(ring))
        prover = LowerProver(linear_map, seed, basis=Basis(basis))
        prover.run(10, math.inf, len(circuit.gates))
        certificates.add(linear_map, prover, Basis(basis))
        assert not (proof := prover.evidence()) or fault(circuit, proof) is None, circuit
    assert certificates.use("loose", "split")
    certificates.check_with_node(tmp_path)
