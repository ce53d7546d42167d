"""Bounds over Q and with a free basis. LOWER_ROUNDS=20 runs the random ones on thousands of maps."""

import math
import random
from fractions import Fraction

import pytest

from prover import read
from prover.algebra import Basis, LinearMap, Model, Ring, factor_maps
from prover.bounds.circuits.search import CircuitSearch
from prover.bounds.lower.bases import Configuration
from prover.bounds.lower.prover import LowerProver, orientations
from prover.bounds.lower.reduced import Reduced
from tests.bounds.lower_checks import ROUNDS, Certificates, dense_map, side_by_side
from tests.brute_force import brute_force_cost, random_map

UNREACHABLE = 10**6
FREE = [Model(ring, Basis.FREE) for ring in Ring]
each_new_model = pytest.mark.parametrize("model", [Model(Ring.Q), *FREE], ids=str)


def proved(linear_map, basis, steps=30, **options):
    prover = LowerProver(linear_map, basis=basis, **options)
    prover.run(steps, math.inf, UNREACHABLE)
    return prover


def searched_cost(linear_map, basis):
    search = CircuitSearch(linear_map, basis=basis)
    search.run(3, math.inf, 0)
    return search.circuit().cost


def planted(rng, model, inputs, gates, hidden):
    """A map that a random circuit computes in `gates` gates, with a free basis in a random one."""
    factors = (1, -1, 1, 2, 3, Fraction(-1, 2)) if model.scales else (1, -1)
    values = [[int(i == j) for j in range(inputs)] for i in range(inputs)]
    for _ in range(2 * inputs * model.free):
        target, source = rng.sample(range(inputs), 2)
        factor = rng.choice(factors)
        values[target] = [x + factor * y for x, y in zip(values[target], values[source], strict=True)]
    read_again = set()
    for _ in range(gates):
        left, right = rng.sample(range(len(values)), 2)
        alpha, beta = rng.choices(factors, k=2)
        values.append([alpha * x + beta * y for x, y in zip(values[left], values[right], strict=True)])
        read_again |= {left, right}
    left_out = rng.sample(sorted(read_again), min(hidden, len(read_again)))
    rows = [row for slot, row in enumerate(values) if slot not in left_out]
    return LinearMap.from_dense(rng.sample(rows, len(rows)), model.ring)


def small_map(rng, model):
    if model.ring is Ring.GF2:
        return dense_map(rng, Ring.GF2, rng.randint(3, 5), rng.randint(4, 8), (0, 1))
    return random_map(rng, model.ring, 4 - model.free * (rng.random() < 0.8), 4 + 2 * model.free)


@each_new_model
def test_no_bound_crosses_brute_force_and_most_meet_it(model, tmp_path):
    rng, certificates, above_floor, met = random.Random(1), Certificates(), 0, 0
    for seed in range(100 * ROUNDS):
        linear_map = small_map(rng, model)
        cost = brute_force_cost(linear_map, 2, model.basis)
        prover = proved(linear_map, model.basis, seed=seed)
        certificates.add(linear_map, prover, model.basis)
        if cost is not None:
            assert model.floor(linear_map) <= prover.bound <= prover.searched <= cost, linear_map
            above_floor += cost > model.floor(linear_map)
            met += prover.bound == cost > model.floor(linear_map)
    assert met >= 0.75 * above_floor > 5 * ROUNDS
    certificates.check_with_node(tmp_path)


@each_new_model
@pytest.mark.parametrize("hash_bits", [64, 2])
def test_no_bound_crosses_a_planted_circuit_or_a_searched_one(model, hash_bits, tmp_path):
    rng, certificates, met = random.Random(hash_bits), Certificates(), 0
    for seed in range(15 * ROUNDS):
        inputs = rng.randint(4, 9)
        gates = rng.randint(inputs, 3 * inputs)
        linear_map = planted(rng, model, inputs, gates, rng.randint(2, 9))
        if seed % 4 == 3:
            linear_map, gates = side_by_side(linear_map, planted(rng, model, 5, 8, 4)), gates + 8
        prover = proved(linear_map, model.basis, seed=seed, hash_bits=hash_bits)
        cost = min(gates, searched_cost(linear_map, model.basis))
        assert prover.bound <= prover.searched <= cost, linear_map
        met += prover.bound == cost
        certificates.add(linear_map, prover, model.basis)
    assert met > 7 * ROUNDS
    assert certificates.use("loose")
    certificates.check_with_node(tmp_path)


@each_new_model
def test_splits_and_pursuits_are_certified_wherever_the_budget_ends(model, tmp_path):
    rng, certificates = random.Random(3), Certificates()
    for seed in range(4 * ROUNDS):
        linear_map = planted(rng, model, rng.randint(8, 12), 36, 18)
        prover, cost = (
            LowerProver(linear_map, seed, basis=model.basis),
            searched_cost(linear_map, model.basis),
        )
        for stop in range(25):
            prover.run(rng.random() * 1e-3 * 1.55**stop, math.inf, UNREACHABLE)
            assert prover.bound <= prover.searched <= cost, linear_map
            certificates.add(linear_map, prover, model.basis)
    assert certificates.use("split" if model.scales else "pursuit")
    certificates.check_with_node(tmp_path)


@pytest.mark.parametrize("model", FREE[1:], ids=str)
def test_exhaust_decides_up_to_two_auxiliaries_over_a_field(model):
    def outcome(work):
        try:
            while True:
                next(work)
        except StopIteration as end:
            return end.value

    rng, seen = random.Random(4), set()
    for _ in range(40 * ROUNDS):
        linear_map = planted(rng, model, rng.randint(3, 5), rng.randint(3, 8), rng.randint(1, 4))
        rows = Configuration.of(Reduced(linear_map, Basis.FREE).map)
        gain = outcome(rows.needs_one()) and 1 + outcome(rows.needs_two())
        cost = brute_force_cost(linear_map, 1, Basis.FREE)
        assert gain == (2 if cost is None else cost - model.floor(linear_map)), linear_map
        seen.add(gain)
    assert seen == {0, 1, 2}


@pytest.mark.parametrize(
    ("rows", "bounds"),
    [
        # Over Z, over Q; then with a free basis over Z, GF(2) and Q.
        ([[1, 1, 1]], [2, 2, 0, 0, 0]),
        ([[1, 5]], [4, 1, 0, 0, 0]),
        ([[2]], [1, 0, 1, 0, 0]),
        ([[1, 1, 0], [0, 1, 1], [1, 0, 1]], [3, 3, 1, 1, 0]),
        ([[1, 0], [0, 1], [1, 3], [3, 1]], [5, 2, 4, 1, 2]),
        ([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [1, 1, 1, 1]], [3, 3, 3, 3, 3]),
        ([[0, 0]], [0, 0, 0, 0, 0]),
    ],
)
def test_each_model_has_its_own_bound(rows, bounds):
    models = [Model(Ring.Z), Model(Ring.Q), *FREE]
    assert [proved(LinearMap.from_dense(rows, each.ring), each.basis).bound for each in models] == bounds


@pytest.mark.parametrize("basis", Basis)
@pytest.mark.parametrize("large", [32_749, 2**31 - 1, 2**61 - 1, 2**64, 10**70 + 1])
def test_maps_that_collapse_modulo_a_prime_or_overflow_get_a_valid_bound(large, basis, tmp_path):
    rng, certificates = random.Random(large), Certificates()
    for seed in range(4 * ROUNDS):
        values = (0, 0, 0, 1, 1, -1, large, large + 1, Fraction(1, large))
        linear_map = dense_map(rng, Ring.Q, 3 + seed % 2, 5, values[: 8 + seed % 2])
        prover = proved(linear_map, basis, 10, seed=seed)
        cost = brute_force_cost(linear_map, 1, basis)
        assert cost is None or prover.searched <= cost, linear_map
        certificates.add(linear_map, prover, basis)
    certificates.check_with_node(tmp_path)


def test_rows_that_agree_modulo_a_prime_are_told_apart():
    prime = 32_749
    assert proved(LinearMap.from_dense([[1, 1, prime], [1, 1, 0]], Ring.Q), Basis.FIXED).bound == 2
    assert proved(LinearMap.from_dense([[1, 1, prime], [1, 1 + prime, 0]], Ring.Q), Basis.FIXED).bound == 3


@pytest.mark.parametrize("basis", Basis)
def test_a_line_of_many_points_proves_nothing(basis):
    linear_map = LinearMap.from_dense([[0, 1], *([1, slope] for slope in range(400))], Ring.Q)
    assert proved(linear_map, basis).searched == 399


def test_the_bound_of_an_orbit_is_the_same_in_any_basis_and_scale():
    rng, model = random.Random(5), Model(Ring.Q, Basis.FREE)
    linear_map = planted(rng, model, 6, 14, 6)
    moved = linear_map.after(planted(rng, model, 6, 0, 0))
    rows = [[value * Fraction(number + 2, 3) for value in row] for number, row in enumerate(moved.dense())]
    bound = proved(linear_map, Basis.FREE).bound
    assert proved(LinearMap.from_dense(rows, Ring.Q), Basis.FREE).bound == bound > model.floor(linear_map)


@pytest.mark.parametrize("ring", Ring)
def test_cn122_takes_52_with_a_free_basis(ring, shared, tmp_path):
    scheme = read(shared / "data/collection/3x3x3_m23_cr58_cn122_ZT_reduced.json").subject.over(ring)
    certificates, total = Certificates(), Model(ring, Basis.FREE).offset(scheme.w)
    for linear_map in factor_maps(scheme).values():
        prover = proved(linear_map, Basis.FREE, 100)
        certificates.add(linear_map, prover, Basis.FREE)
        total += prover.bound
    assert total == 52
    certificates.check_with_node(tmp_path)


@pytest.mark.parametrize("model", [Model(Ring.Z), Model(Ring.Q), FREE[0]], ids=str)
def test_a_prover_goes_on_from_stored_evidence(model):
    linear_map = dense_map(random.Random(6), model.ring, 30, 60, (0,) * 16 + (1, -1))
    first = proved(linear_map, model.basis, 100)
    second = LowerProver(linear_map, 1, basis=model.basis, start=first.evidence())
    assert (second.bound, second.evidence()) == (first.bound, first.evidence())
    second.run(0.2, math.inf, UNREACHABLE)
    assert second._searches[-1].bound > proved(linear_map, model.basis, 0.2, seed=1).bound
    second.run(30, math.inf, UNREACHABLE)
    assert first.bound <= second.bound <= searched_cost(linear_map, model.basis)
    Certificates().add(linear_map, second, model.basis)


def test_a_prover_keeps_to_the_orientation_that_it_is_given():
    linear_map = dense_map(random.Random(7), Ring.Z, 8, 8)
    assert orientations(linear_map) == [False, True]
    assert orientations(linear_map, Basis.FREE) == [False]
    for transposed in (False, True):
        assert proved(linear_map, Basis.FIXED, transposed=transposed).evidence()["transposed"] is transposed
