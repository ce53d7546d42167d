import math
import random
from itertools import combinations, combinations_with_replacement

import pytest

from prover.algebra import Basis, LinearMap, Ring, naive_circuit
from prover.algebra.depth import least_depth, shallowest_circuit
from prover.bounds.circuits.bases import is_basis
from prover.bounds.circuits.search import CircuitSearch
from prover.bounds.circuits.shallow_bases import depth_floor, first_core, stage_of
from prover.bounds.contests.contest import Contest
from tests.brute_force import brute_force_cost, random_map
from tests.schemes import nested, strassen


def up_to_sign(vector, ring):
    vector = tuple(value % 2 if ring is Ring.GF2 else value for value in vector)
    return vector if ring is Ring.GF2 else max(vector, tuple(-value for value in vector))


def one_level_on(values, ring):
    pairs = combinations_with_replacement(values, 2)
    sums = ([x + sign * y for x, y in zip(a, b, strict=True)] for a, b in pairs for sign in (1, -1))
    return values | {up_to_sign(each, ring) for each in sums if any(up_to_sign(each, ring))}


def inputs_and_targets(linear_map):
    size = linear_map.inputs
    inputs = {tuple(int(i == j) for j in range(size)) for i in range(size)}
    return inputs, {up_to_sign(row, linear_map.ring) for row in linear_map.dense() if any(row)} - inputs


def cost_by_brute_force(linear_map, limit, most_auxiliaries=2):
    """Tries every set of auxiliaries. None if it takes more."""
    ring, (inputs, targets) = linear_map.ring, inputs_and_targets(linear_map)
    useful = inputs
    for _ in range(limit - 1):
        useful = one_level_on(useful, ring)
    for count in range(most_auxiliaries + 1):
        for auxiliaries in combinations(sorted(useful - inputs - targets), count):
            allowed, reached = {*inputs, *targets, *auxiliaries}, inputs
            for _ in range(limit):
                reached = one_level_on(reached, ring) & allowed
            if targets <= reached:
                return len(targets) + count
    return None


def searched(linear_map, limit, steps, stop_at=0, **options):
    search = CircuitSearch(linear_map, depth=limit, **options)
    search.run(steps, math.inf, stop_at)
    circuit = search.circuit()
    assert circuit.computes(linear_map) and circuit.depth <= limit and circuit.cost == search.cost
    return circuit


def dense_map(rng, ring, inputs, rows, values):
    return LinearMap.from_dense([[rng.choice(values) for _ in range(inputs)] for _ in range(rows)], ring)


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_the_least_depth_is_the_first_level_that_holds_every_row(ring):
    rng = random.Random(1)
    for _ in range(40):
        linear_map = random_map(rng, ring, most_inputs=3 if ring is Ring.Z else 6)
        (values, targets), levels = inputs_and_targets(linear_map), 0
        while not targets <= values:
            values, levels = one_level_on(values, ring), levels + 1
        assert least_depth(linear_map) == levels


@pytest.mark.parametrize("ring", list(Ring))
def test_the_shallowest_circuit_has_the_least_depth(ring):
    rng = random.Random(2)
    for values in [(0, 1, -1), (0, 2, 3, -7), (0, 1, 2**31 - 1, -(10**9))] * 10:
        linear_map = dense_map(rng, ring, rng.randint(1, 9), 4, values)
        circuit = shallowest_circuit(linear_map)
        assert circuit.computes(linear_map) and circuit.depth == least_depth(linear_map)


@pytest.mark.parametrize(("ring", "inputs"), [(Ring.Z, 4), (Ring.GF2, 5)])
def test_it_meets_the_brute_force_cost_also_where_the_limit_costs_gates(ring, inputs):
    rng, dearer = random.Random(3), 0
    for _ in range(80):
        linear_map = dense_map(rng, ring, inputs, rng.randint(3, 6), (0, 0, 1, 1, 1, 1, -1))
        limit = least_depth(linear_map)
        if (cost := cost_by_brute_force(linear_map, limit)) is not None:
            assert searched(linear_map, limit, 1).cost >= cost
            assert searched(linear_map, limit, 200, cost).cost == cost
            dearer += cost > brute_force_cost(linear_map, 2)
    assert dearer >= 3


@pytest.mark.parametrize("ring", list(Ring))
def test_all_prefix_sums_trade_gates_for_depth(ring):
    """A chain takes 7 gates at depth 7, and Sklansky's circuit 12 at depth 3."""
    prefixes = LinearMap.from_dense([[int(j <= i) for j in range(8)] for i in range(8)], ring)
    costs = [searched(prefixes, limit, 30).cost for limit in (3, 4, 5, 6, 7, 10**30)]
    assert costs[0] <= 12 and costs[1:] == [10, 9, 8, 7, 7]


@pytest.mark.parametrize("seed", range(3))
def test_it_holds_a_limit_past_which_each_level_saves_many_gates(seed):
    """Sklansky's circuit takes 32 gates at depth 4, and a chain 15."""
    prefixes = LinearMap.from_dense([[int(j <= i) for j in range(16)] for i in range(16)])
    assert searched(prefixes, 4, 200, 34, seed=seed).cost <= 34


@pytest.mark.parametrize("ring", list(Ring))
@pytest.mark.parametrize("steps", [0, 0.01, 15])
def test_any_budget_keeps_the_least_depth_even_from_a_deep_start(ring, steps):
    rng = random.Random(5)
    for values in [(0, 1, -1), (0, 2, 3, -7), (0, 1, 2**31 - 1, -(10**9))]:
        linear_map = dense_map(rng, ring, 9, 12, values)
        for start in (None, naive_circuit(linear_map)):
            searched(linear_map, least_depth(linear_map), steps, start=start)


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
@pytest.mark.parametrize("steps", [0.3, 4, 25])
def test_a_looser_limit_never_has_more_gates(ring, steps):
    rng, gains = random.Random(6), 0
    for seed in range(3):
        linear_map = dense_map(rng, ring, 8, 20, (0, 1, 1, -1))
        least = least_depth(linear_map)
        costs = [searched(linear_map, least + more, steps, seed=seed).cost for more in (0, 1, 2, 3, 5, 99)]
        assert costs == sorted(costs, reverse=True)
        gains += costs[0] > costs[-1]
    assert gains


def test_steps_and_seed_repeat_exactly_and_a_start_is_never_lengthened():
    linear_map = dense_map(random.Random(7), Ring.Z, 10, 20, (0, 1, -1))
    first, again, other = (searched(linear_map, 4, 20, seed=seed) for seed in (1, 1, 2))
    assert first == again != other
    assert all(searched(linear_map, 4, steps, start=first).cost <= first.cost for steps in (0, 2))


@pytest.mark.parametrize("ring", list(Ring))
@pytest.mark.parametrize("transposed", [False, True])
def test_with_a_free_basis_the_core_keeps_the_limit_and_the_conversion_completes_it(ring, transposed):
    rng = random.Random(8)
    for factor_map in [random_map(rng, ring, most_rows=6) for _ in range(15)] + [
        nested(strassen(ring), strassen(ring)).w
    ]:
        limit = least_depth(stage_of(first_core(factor_map, transposed, 2), transposed))
        assert limit >= depth_floor(factor_map, transposed)
        contest = Contest(factor_map, transposed=transposed, seed=0, seconds=1, basis=Basis.FREE, depth=limit)
        contest.shorten(20, math.inf)
        core, basis = (
            stage_of(each.replay(ring), transposed) for each in (contest.circuit(), contest.conversion())
        )
        assert is_basis(core, basis, factor_map) and contest.circuit().depth <= limit
        assert contest.circuit().cost == contest.upper + contest.offset >= contest.floor + contest.offset
