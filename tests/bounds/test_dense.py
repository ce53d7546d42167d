import math
import random

import pytest

from prover.algebra import LinearMap, Ring, naive_circuit, simplify
from prover.algebra.depth import least_depth
from prover.bounds.circuits.search import CircuitSearch
from prover.kernel import native


def from_masks(masks, inputs):
    return LinearMap.from_dense([[mask >> bit & 1 for bit in range(inputs)] for mask in masks], Ring.GF2)


def planted(rng, size, gates):
    """An invertible matrix that is made by so many XORs in place, with its rows shuffled."""
    masks = [1 << bit for bit in range(size)]
    for _ in range(gates):
        target, source = rng.sample(range(size), 2)
        masks[target] ^= masks[source]
    rng.shuffle(masks)
    return from_masks(masks, size)


def searched(linear_map, steps, stop_at=0, turns=1, **options):
    search = CircuitSearch(linear_map, **options)
    spent = sum(search.run(steps / turns, math.inf, stop_at) for _ in range(turns))
    circuit = search.circuit()
    assert circuit.computes(linear_map) and circuit.cost == search.cost and spent <= steps + 3 * turns
    return circuit


@pytest.mark.parametrize("seed", range(2))
def test_elimination_matches_a_planted_program_and_beats_the_plain_search(seed):
    gates = 200
    linear_map = planted(random.Random(seed), 48, gates)
    plain = native().CircuitSearch(linear_map.inputs, linear_map.rows, True, seed, None)
    plain.run(600, math.inf, 0)
    found = searched(linear_map, 600, seed=seed).cost
    assert found <= gates and found < plain.cost


@pytest.mark.parametrize(("rows", "inputs"), [(12, 12), (12, 30), (30, 12), (16, 70), (70, 16), (66, 66)])
@pytest.mark.parametrize("steps", [0.01, 150])
def test_any_shape_with_empty_and_repeated_lines_gives_a_right_circuit(rows, inputs, steps):
    rng = random.Random(rows * inputs)
    masks = [rng.getrandbits(inputs - 1) & ~1 for _ in range(rows - 3)]
    masks = [mask | mask >> 1 & 1 for mask in masks]
    linear_map = from_masks([*masks, 0, masks[0], 4], inputs)
    assert searched(linear_map, steps).cost <= sum(mask.bit_count() - 1 for mask in masks)


def test_steps_and_seed_repeat_exactly_and_a_start_is_never_lengthened():
    linear_map = planted(random.Random(5), 16, 200)
    first, again = (searched(linear_map, 100, turns=4, seed=7) for _ in range(2))
    assert first == again
    for steps in (0.01, 20):
        assert searched(linear_map, steps, start=first, seed=8).cost <= first.cost


def test_no_limit_is_the_loosest_limit_and_gives_the_least_depth_at_its_count():
    linear_map = planted(random.Random(3), 20, 90)
    unlimited = searched(linear_map, 60)
    assert searched(linear_map, 60, depth=unlimited.depth) == unlimited
    assert searched(linear_map, 60, depth=unlimited.depth - 1).cost > unlimited.cost


def test_a_start_is_replaced_by_a_shallower_circuit_of_its_count():
    """Each row adds 8 inputs of its own, and all are repeated to make the matrix dense."""
    linear_map = from_masks([255 << 8 * row for row in range(2)] * 8, 16)
    start = simplify(naive_circuit(linear_map), Ring.GF2)
    found = searched(linear_map, 1, start=start)
    assert (start.cost, start.depth, found.cost, found.depth) == (14, 7, 14, 3)


def test_a_limit_on_the_depth_keeps_the_gain_where_it_is_loose_and_holds_where_it_is_tight():
    linear_map = planted(random.Random(0), 48, 200)
    assert searched(linear_map, 1000, 190, depth=100).cost <= 190
    least = least_depth(linear_map)
    assert searched(linear_map, 100, depth=least).depth == least
