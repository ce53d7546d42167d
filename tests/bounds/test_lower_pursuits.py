"""Pursuits and counts: the search's own proofs against circuits, through both checkers."""

import math
import random

import pytest

from prover.algebra import Basis, Ring
from prover.bounds.circuits.search import CircuitSearch
from prover.bounds.lower.counting import count_by_degree, highest_count
from prover.bounds.lower.prover import LowerProver
from prover.explaining.proofs import explain
from tests.bounds.lower_checks import (
    ROUNDS,
    Certificates,
    dense_map,
    planted_map,
    side_by_side,
)
from tests.brute_force import brute_force_cost, random_map

UNREACHABLE = 10**6


def proved(linear_map, steps, **options):
    prover = LowerProver(linear_map, **options)
    prover.run(steps, math.inf, UNREACHABLE)
    return prover


def counted(linear_map):
    gains = []
    list(count_by_degree(linear_map, gains.append))
    return gains[0]


def told(linear_map, prover):
    inputs, rows = [f"x{i}" for i in range(linear_map.inputs)], [f"y{i}" for i in range(len(linear_map.rows))]
    return " ".join(explain(linear_map, prover.evidence(), inputs, rows))


@pytest.mark.parametrize("basis", list(Basis))
@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_no_pursuit_crosses_a_circuit(ring, basis, tmp_path):
    rng, certificates, pursuits = random.Random(1), Certificates(), 0
    for seed in range(16 * ROUNDS):
        inputs = rng.randint(9, 13)
        linear_map = planted_map(rng, ring, inputs, 3 * inputs, rng.randint(10, 16))
        if seed % 4 == 0:
            linear_map = side_by_side(dense_map(rng, ring, 3, 3), linear_map)
        prover, search = (
            proved(linear_map, 15, seed=seed, basis=basis),
            CircuitSearch(linear_map, basis=basis),
        )
        search.run(3, math.inf, 0)
        assert prover.searched <= search.circuit().cost, linear_map
        certificates.add(linear_map, prover, basis)
        pursuits += any("pursuit" in step for step in prover.evidence()["steps"])
    assert pursuits >= 3 * ROUNDS
    certificates.check_with_node(tmp_path)


def test_a_pursuit_is_told_and_resumed():
    linear_map = dense_map(random.Random(2), Ring.GF2, 10, 12, (0, 1))
    prover = proved(linear_map, 30)
    assert any("pursuit" in step for step in prover.evidence()["steps"])
    assert "follow the one auxiliary" in told(linear_map, prover)
    resumed = proved(linear_map, 1, start=prover.evidence())
    assert resumed.bound >= prover.bound
    Certificates().add(linear_map, resumed)


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_no_count_crosses_brute_force(ring):
    rng, gains = random.Random(3), set()
    for seed in range(100 * ROUNDS):
        if seed % 2:
            linear_map = random_map(rng, ring)
        elif ring is Ring.Z:
            linear_map = dense_map(rng, ring, 1, 4, range(-40, 41))
        else:
            linear_map = dense_map(rng, ring, 5, 3, (0, 1, 1))
        gains.add(gain := counted(linear_map))
        assert gain <= highest_count(linear_map)
        assert not gain or brute_force_cost(linear_map, gain - 1) is None, linear_map
    assert {0, 1} <= gains
    assert 2 in gains or ring is Ring.GF2


@pytest.mark.parametrize("wide", [False, True])
def test_a_count_proves_more_auxiliaries_than_there_are_dimensions(wide, tmp_path):
    tall = dense_map(random.Random(4), Ring.Z, 2, 140, range(-3000, 3001))
    linear_map = tall.transposed() if wide else tall
    prover, certificates = proved(linear_map, 150), Certificates()
    evidence = prover.evidence()
    assert (evidence["transposed"], evidence["steps"]) == (wide, [{"count": evidence["excess"]}])
    assert evidence["excess"] >= 10
    assert f"So it takes {evidence['excess']} auxiliaries." in told(linear_map, prover)
    certificates.add(linear_map, prover)
    certificates.check_with_node(tmp_path)


def test_equal_blocks_take_the_steps_of_one():
    block = dense_map(random.Random(2), Ring.GF2, 10, 12, (0, 1))
    tripled = side_by_side(block, side_by_side(block, block))
    for steps in (0.3, 3, 30):
        prover = proved(tripled, steps, transposed=False)
        proof = [step.get("gain", 1) for step in prover.evidence()["steps"]]
        assert proof
        assert proof == 3 * proof[: len(proof) // 3]
        Certificates().add(tripled, prover)
