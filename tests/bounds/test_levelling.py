import random
from fractions import Fraction

import pytest

from prover.algebra import ZERO, Circuit, Gate, LinearMap, Ring, Wire, naive_circuit, simplify
from prover.bounds.budget.limits import Budget
from prover.bounds.budget.purse import Purse
from prover.bounds.circuits.levelling import levelled
from tests.bounds.test_depth import cost_by_brute_force, dense_map, searched

SIGNS, CONSTANTS = (1, -1), (1, -1, 1, -1, 1, -1, 2, Fraction(-2, 3), 2**61 - 1)


def level(circuit, ring, steps, seed=0):
    found = levelled({"F": circuit}, ring, Purse(Budget(steps=steps), seed))["F"]
    assert found.computes(circuit.replay(ring)) and found.scalings <= circuit.scalings
    assert found is circuit or (found.cost, found.depth) < (circuit.cost, circuit.depth)
    return found


def deep_circuit(rng, in_gates, in_outputs):
    """Some of its gates are dead, repeat a value, double one or give zero."""
    inputs, gates = rng.randint(1, 8), []
    for slot in range(inputs, inputs + rng.randint(0, 25)):
        gates.append(Gate(rng.choice(in_gates), slot - 1, rng.choice(in_gates), rng.randrange(slot)))
    slots = inputs + len(gates)
    outputs = [Wire(rng.choice(in_outputs), slot) for slot in (slots - 1, *rng.choices(range(slots), k=3))]
    return Circuit(inputs, tuple(gates), (*outputs, ZERO))


@pytest.mark.parametrize(
    ("ring", "in_gates", "in_outputs"),
    [
        (Ring.Z, SIGNS, SIGNS),
        (Ring.GF2, (1,), (1,)),
        (Ring.Q, SIGNS, CONSTANTS),
        (Ring.Q, CONSTANTS, CONSTANTS),
    ],
)
def test_any_circuit_keeps_its_map_and_gains_no_gate_and_no_scaling(ring, in_gates, in_outputs):
    rng, shallower = random.Random(1), 0
    for seed in range(60):
        circuit = deep_circuit(rng, in_gates, in_outputs)
        shallower += level(circuit, ring, 1, seed).depth < circuit.depth
    assert shallower > 20


def test_a_sum_with_constants_is_regrouped():
    linear_map = LinearMap.from_dense([[Fraction(1, size) for size in range(1, 9)]], Ring.Q)
    found = level(naive_circuit(linear_map), Ring.Q, 1)
    assert (found.cost, found.scalings, found.depth) == (7, 7, 3)


@pytest.mark.parametrize(("ring", "inputs"), [(Ring.Z, 4), (Ring.GF2, 5)])
def test_brute_force_finds_no_shallower_circuit_of_that_count(ring, inputs):
    rng, compared = random.Random(2), 0
    for _ in range(40):
        linear_map = dense_map(rng, ring, inputs, 3, (0, 1, 1, 1, -1))
        given = simplify(naive_circuit(linear_map), ring)
        found = level(given, ring, 20)
        if found.depth == 3 and (cost := cost_by_brute_force(linear_map, 2)) is not None:
            assert cost > found.cost
        compared += given.depth > 2 and found.depth == 2
    assert compared >= 5


def test_it_repeats_exactly():
    circuit = searched(dense_map(random.Random(3), Ring.Z, 11, 20, (0, 1, -1)), 99, 1)
    assert level(circuit, Ring.Z, 10) == level(circuit, Ring.Z, 10) != circuit
