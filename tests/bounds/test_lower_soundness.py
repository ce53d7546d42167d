"""No bound may cross the true cost. LOWER_ROUNDS=20 runs these tests on thousands of maps."""

import math
import random

import pytest

from prover.algebra import Ring
from prover.bounds.circuits.search import CircuitSearch
from prover.bounds.lower.prover import LowerProver
from tests.bounds.lower_checks import ROUNDS, Certificates, dense_map, planted_map, side_by_side
from tests.brute_force import brute_force_cost, random_map

UNREACHABLE = 10**6


def proved(linear_map, steps, stop_at=UNREACHABLE, **options):
    prover = LowerProver(linear_map, **options)
    prover.run(steps, math.inf, stop_at)
    return prover


def known_cost(linear_map):
    search = CircuitSearch(linear_map)
    search.run(3, math.inf, 0)
    return search.circuit().cost


def small_maps(rng, ring, count):
    """Maps with their cost by brute force, which reaches further over GF(2)."""
    while count:
        if ring is Ring.GF2 and count % 2:
            linear_map = dense_map(rng, ring, 5, rng.randint(2, 5), (0, 1, 1))
        else:
            linear_map = random_map(rng, ring)
        cost = brute_force_cost(linear_map, 3 if ring is Ring.GF2 or linear_map.inputs < 3 else 2)
        if cost is not None:
            count -= 1
            yield linear_map, cost


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_the_bound_meets_the_brute_force_cost_and_stays_there(ring, tmp_path):
    certificates = Certificates()
    for seed, (linear_map, cost) in enumerate(small_maps(random.Random(1), ring, 150 * ROUNDS)):
        prover = proved(linear_map, 100, seed=seed)
        assert prover.bound == prover.searched == cost, linear_map
        assert prover.finished
        assert prover.circuit().computes(linear_map)
        assert prover.circuit().cost == cost
        certificates.add(linear_map, prover)
    certificates.check_with_node(tmp_path)


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_no_bound_crosses_a_circuit_where_brute_force_is_out_of_reach(ring, tmp_path):
    rng, certificates, met = random.Random(2), Certificates(), 0
    for seed in range(30 * ROUNDS):
        inputs = rng.randint(4, 9)
        linear_map = [
            planted_map(rng, ring, inputs, 3 * inputs, rng.randint(3, 8)),
            dense_map(rng, ring, inputs, rng.randint(3, 9)),
            side_by_side(planted_map(rng, ring, 5, 12, 4), dense_map(rng, ring, 4, 3, (0, 1, 1, 2))),
        ][seed % 3]
        prover, cost = proved(linear_map, 30, seed=seed), known_cost(linear_map)
        assert prover.bound <= prover.searched <= cost, linear_map
        met += prover.bound == cost
        certificates.add(linear_map, prover)
    assert met > 15 * ROUNDS
    assert certificates.use("blocked", "loose", "pursuit")
    certificates.check_with_node(tmp_path)


def test_branching_finds_the_cost_of_scalings(tmp_path):
    """In one or two dimensions there is little to send to zero."""
    rng, certificates = random.Random(3), Certificates()
    for seed in range(15 * ROUNDS):
        linear_map = dense_map(rng, Ring.Z, 1, rng.randint(1, 3), range(-24, 25))
        if seed % 3:
            prover = proved(linear_map, 2000, seed=seed)
            assert prover.bound == brute_force_cost(linear_map, 5), linear_map
        else:
            linear_map = side_by_side(linear_map, dense_map(rng, Ring.Z, 3, 1, (1, -1)))
            prover = proved(linear_map, 30, seed=seed)
            assert prover.searched <= known_cost(linear_map), linear_map
        certificates.add(linear_map, prover)
    assert certificates.use("branch", "zero")
    certificates.check_with_node(tmp_path)


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
@pytest.mark.parametrize("hash_bits", [1, 5])
def test_hash_collisions_prove_nothing_false(ring, hash_bits, tmp_path):
    rng, certificates = random.Random(4), Certificates()
    for linear_map, cost in small_maps(rng, ring, 20 * ROUNDS):
        prover = proved(linear_map, 300, hash_bits=hash_bits)
        assert prover.bound == prover.searched == cost, linear_map
        certificates.add(linear_map, prover)
    for _ in range(5 * ROUNDS):
        linear_map = dense_map(rng, ring, 6, 6)
        prover = proved(linear_map, 30, hash_bits=hash_bits)
        assert prover.searched <= known_cost(linear_map), linear_map
        certificates.add(linear_map, prover)
    certificates.check_with_node(tmp_path)


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_the_bound_is_certified_wherever_the_budget_ends(ring, tmp_path):
    rng, certificates = random.Random(5), Certificates()
    for seed in range(8 * ROUNDS):
        linear_map = dense_map(rng, ring, rng.randint(5, 9), 10, (0, 0, 1, 1, -1, 2))
        prover, cost, bounds = LowerProver(linear_map, seed), known_cost(linear_map), []
        for stop in range(60):
            limits = [(rng.random() * 1e-4 * 1.2**stop, math.inf), (math.inf, rng.random() * 2e-4)]
            prover.run(*rng.choice(limits), UNREACHABLE)
            assert prover.bound <= prover.searched <= cost, linear_map
            bounds.append(prover.bound)
            certificates.add(linear_map, prover)
        assert bounds == sorted(bounds)
    assert len(certificates.files) > 12 * ROUNDS
    certificates.check_with_node(tmp_path)


@pytest.mark.parametrize("largest", [120, 16_000, 10**9])
def test_overflow_proves_nothing_false(largest, tmp_path):
    rng, certificates = random.Random(6), Certificates()
    for seed in range(4 * ROUNDS):
        values = (0, 1, -1, largest, largest - 1, rng.randint(-largest, largest))
        linear_map = dense_map(rng, Ring.Z, 6, 7, values)
        prover = proved(linear_map, 20, seed=seed)
        assert linear_map.floor <= prover.searched <= known_cost(linear_map)
        certificates.add(linear_map, prover)
    assert certificates.use("blocked")
    certificates.check_with_node(tmp_path)
