import math
import random

import pytest

from prover.algebra import LinearMap, Ring, naive_circuit
from prover.bounds.circuits.search import CircuitSearch
from prover.errors import ReplayError
from tests.brute_force import brute_force_cost, random_map
from tests.schemes import nested, strassen


def searched(linear_map, steps, stop_at=0, **options):
    search = CircuitSearch(linear_map, **options)
    search.run(steps, math.inf, stop_at)
    assert search.circuit().computes(linear_map)
    assert search.circuit().cost == search.cost
    return search


def dense_map(rng, ring, inputs, rows, values=(0, 1, -1)):
    return LinearMap.from_dense([[rng.choice(values) for _ in range(inputs)] for _ in range(rows)], ring)


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_it_meets_the_brute_force_cost(ring):
    rng = random.Random(4)
    maps = [random_map(rng, ring) for _ in range(150)]
    decided = [(each, cost) for each in maps if (cost := brute_force_cost(each, 2)) is not None]
    assert len(decided) > 100
    for linear_map, cost in decided:
        assert searched(linear_map, 1).cost >= cost
        assert searched(linear_map, 200, cost).cost == cost


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
@pytest.mark.parametrize("steps", [0, 0.01, 20])
def test_any_budget_gives_a_circuit_even_with_large_coefficients(ring, steps):
    rng = random.Random(5)
    for values in [(0, 1, -1), (0, 2, 3, -7), (0, 1, 2**31 - 1, -(10**9))]:
        searched(dense_map(rng, ring, 9, 12, values), steps)


def test_a_map_too_wide_for_full_scans_gets_a_circuit():
    linear_map = dense_map(random.Random(6), Ring.Z, 40, 200)
    assert searched(linear_map, 150).cost < naive_circuit(linear_map).cost / 2


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_a_large_nested_map_where_moves_see_only_near_descendants(ring):
    square = nested(strassen(ring), strassen(ring))
    linear_map = nested(square, square).u
    assert searched(linear_map, 400).cost < naive_circuit(linear_map).cost / 4


def test_a_large_map_gets_its_greedy_circuit_with_no_budget_at_all():
    square = nested(strassen(), strassen())
    linear_map = nested(square, square).u
    assert searched(linear_map, 0).cost < naive_circuit(linear_map).cost / 3


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_many_small_maps_side_by_side_each_reach_their_least_cost(ring):
    """Long enough for grafts, which join the best that the walk did on each."""
    rng, rows, inputs, least = random.Random(8), [], 0, 0
    for _ in range(25):
        part = random_map(rng, ring)
        if (cost := brute_force_cost(part, 2)) is not None:
            rows += [[(inputs + index, value) for index, value in row] for row in part.rows]
            inputs, least = inputs + part.inputs, least + cost
    assert searched(LinearMap.from_terms(inputs, rows, ring), 100).cost <= least


def test_it_never_gives_more_gates_than_its_start():
    linear_map = nested(strassen(), strassen()).u
    start = searched(linear_map, 30).circuit()
    assert all(searched(linear_map, steps, seed=9, start=start).cost <= start.cost for steps in (0, 0.1, 3))


def test_steps_and_seed_repeat_exactly():
    linear_map = dense_map(random.Random(7), Ring.Z, 10, 20)
    first, again, other = (searched(linear_map, 10, seed=seed).circuit() for seed in (1, 1, 2))
    assert first == again != other


def test_a_start_for_another_map_is_refused():
    with pytest.raises(ReplayError):
        CircuitSearch(strassen().u, start=naive_circuit(strassen().v))


@pytest.mark.parametrize(("ring", "values"), [(Ring.GF2, (0, 1)), (Ring.Z, (0, 1, -1)), (Ring.Q, (0, 1, -1))])
def test_a_large_dense_map_shares_sums_before_any_step(ring, values):
    linear_map = dense_map(random.Random(5), ring, 230, 230, values)
    assert searched(linear_map, 0).cost < 0.6 * naive_circuit(linear_map).cost
