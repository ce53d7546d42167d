import random

import pytest

from prover.algebra import ZERO, Circuit, Gate, LinearMap, Ring, Wire, naive_circuit, simplify, transpose
from tests.brute_force import brute_force_cost, random_map


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_transposing_gives_the_transposed_map_at_the_stated_cost(ring):
    rng = random.Random(1)
    for _ in range(300):
        linear_map = random_map(rng, ring, 6, 7)
        circuit = simplify(naive_circuit(linear_map), ring)
        assert circuit.computes(linear_map)
        assert transpose(circuit).computes(linear_map.transposed())
        assert transpose(circuit).cost == circuit.cost + linear_map.transposition_offset


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_the_offset_is_the_gap_between_true_costs(ring):
    rng = random.Random(2)
    maps = [random_map(rng, ring, 3, 3) for _ in range(60)]
    costs = [(each, brute_force_cost(each, 2), brute_force_cost(each.transposed(), 2)) for each in maps]
    decided = [entry for entry in costs if None not in entry]
    assert len(decided) > 40
    for linear_map, cost, transposed_cost in decided:
        assert transposed_cost - cost == linear_map.transposition_offset
        assert linear_map.floor <= cost


def test_simplify_drops_zero_repeated_and_dead_gates():
    gates = (Gate(1, 0, -1, 0), Gate(1, 0, 1, 1), Gate(-1, 1, -1, 0), Gate(1, 4, 1, 2), Gate(1, 0, -1, 1))
    circuit = Circuit(2, gates, (Wire(1, 2), Wire(1, 5), Wire(-1, 3), ZERO))
    tidy = simplify(circuit, Ring.Z)
    assert tidy.cost == 1
    assert tidy.computes(LinearMap.from_dense([[0, 0], [-1, -1], [-1, -1], [0, 0]]))


@pytest.mark.parametrize("gate", [Gate(1, 0, 1, 2), Gate(1, -1, 1, 0), Gate(0, 0, 1, 1)])
def test_a_gate_outside_the_model_is_refused(gate):
    with pytest.raises(ValueError, match="slot 2"):
        Circuit(2, (gate,), ())
