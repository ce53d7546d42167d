import random
from fractions import Fraction

import numpy as np
import pytest

from prover.algebra import (
    ZERO,
    Basis,
    Circuit,
    Gate,
    LinearMap,
    Model,
    Ring,
    Scheme,
    Wire,
    direction,
    first_brent_failure,
    naive_circuit,
    packed,
    row_scales,
    scaled,
    simplify,
    stage_maps,
    transpose,
    with_exact_rows,
    with_rows_scaled,
)
from tests.schemes import strassen

HALF = Fraction(1, 2)
CONSTANTS = {Ring.Z: (1, -1), Ring.GF2: (1, -1), Ring.Q: (1, -1, 2, HALF, Fraction(-2, 3))}


def random_circuit(rng, constants):
    inputs = rng.randint(1, 6)
    slots = inputs + rng.randint(0, 14)
    gates = [
        Gate(rng.choice(constants), rng.randrange(slot), rng.choice(constants), rng.randrange(slot))
        for slot in range(inputs, slots)
    ]
    outputs = [rng.choice([ZERO, *[Wire(rng.choice(constants), rng.randrange(slots))] * 5]) for _ in range(4)]
    return Circuit(inputs, tuple(gates), tuple(outputs))


@pytest.mark.parametrize("ring", Ring)
@pytest.mark.parametrize("bits", [2**29, 300, 1])
def test_the_packed_replay_agrees_with_the_sparse_one(ring, bits, monkeypatch):
    monkeypatch.setattr(packed, "_MOST_BITS", bits)
    rng = random.Random(1)
    for _ in range(200):
        circuit = random_circuit(rng, (1, -1))
        right = circuit.replay(ring)
        assert circuit.computes(right)
        wrong, row, column = right.dense(), rng.randrange(4), rng.randrange(circuit.inputs)
        # A change that would vanish in a carry between two digits that are too narrow.
        wrong[row][column] += rng.choice([1, -1, 2 ** rng.randint(1, 12)])
        wrong[row][(column + 1) % circuit.inputs] -= rng.randint(0, 1)
        other = LinearMap.from_dense(wrong, ring)
        assert circuit.computes(other) == (other == right)


def test_simplifying_and_transposing_keep_a_map_over_q():
    rng = random.Random(2)
    for _ in range(200):
        circuit = random_circuit(rng, CONSTANTS[Ring.Q])
        linear_map, tidy = circuit.replay(Ring.Q), simplify(circuit, Ring.Q)
        assert tidy.computes(linear_map) and linear_map.floor <= tidy.cost <= circuit.cost
        assert transpose(tidy).computes(linear_map.transposed())
        assert naive_circuit(linear_map).computes(linear_map)
        assert all(scaled(*direction(row, Ring.Q), Ring.Q) == row for row in linear_map.rows)


def test_a_scaled_value_counts_once_and_runs_only_over_q():
    circuit = Circuit(2, (Gate(HALF, 0, 1, 1), Gate(-HALF, 0, 1, 1)), (Wire(1, 2), Wire(2, 3)))
    assert (circuit.cost, circuit.scalings, circuit.depth) == (2, 2, 1)
    doubled = Circuit(1, (), (Wire(2, 0),))
    assert doubled.computes(LinearMap.from_dense([[2]], Ring.Q))
    assert not doubled.computes(LinearMap.from_dense([[2]]))


@pytest.mark.parametrize("ring", Ring)
def test_rank_and_inverse_agree_with_the_determinant(ring):
    rng, inverted = random.Random(3), 0
    for _ in range(300):
        size = rng.randint(1, 4)
        rows = [[rng.choice((0, 0, 1, -1, 2)) for _ in range(size)] for _ in range(size)]
        linear_map, determinant = LinearMap.from_dense(rows, ring), round(np.linalg.det(rows))
        inverse = linear_map.inverse()
        assert (linear_map.rank == size) == bool(ring.reduce(determinant))
        assert ring is Ring.GF2 or linear_map.rank == np.linalg.matrix_rank(rows)
        assert bool(inverse) == (abs(determinant) == 1 if ring is Ring.Z else linear_map.rank == size)
        if inverse:
            inverted += 1
            assert linear_map.after(inverse).dense() == np.eye(size).tolist()
    assert inverted > 30


def test_the_floor_and_the_offset_of_each_model():
    rows = [[2, 0, 0], [1, 1, 1], [2, 2, 2], [0, 0, 0]]
    models = [Model(ring, basis) for ring in (Ring.Z, Ring.Q) for basis in Basis]
    maps = [LinearMap.from_dense(rows, model.ring) for model in models]
    assert list(map(Model.floor, models, maps)) == [3, 1, 1, 0]
    assert list(map(Model.offset, models, maps)) == [0, 1, 0, 1]


def test_the_identities_are_checked_in_fractions():
    scheme = strassen(Ring.Q)
    halved, doubled = (
        LinearMap(4, tuple(scaled(factor, row, Ring.Q) for row in each.rows), Ring.Q)
        for factor, each in ((HALF, scheme.u), (2, scheme.w))
    )
    assert first_brent_failure(Scheme(halved, scheme.v, doubled, scheme.shape)) is None
    failure = first_brent_failure(Scheme(halved, scheme.v, scheme.w, scheme.shape))
    assert (failure.found, failure.expected) == (HALF, 1)


def test_scale_may_move_only_where_the_product_stays():
    scheme = strassen(Ring.Q)
    circuits = {name: naive_circuit(each) for name, each in stage_maps(scheme).items()}
    moved = circuits | {"U": with_rows_scaled("U", circuits["U"], (3,) + (1,) * 6)}
    assert row_scales(scheme, moved, {}) is None
    moved["W"] = with_rows_scaled("W", circuits["W"], (Fraction(1, 3),) + (1,) * 6)
    assert row_scales(scheme, moved, {})["U"][0] == 3
    assert row_scales(scheme, {"U": moved["U"]}, {}) is None
    assert with_exact_rows(scheme, moved, {}) == circuits


@pytest.mark.parametrize(("ring", "invertible"), [(Ring.Z, False), (Ring.GF2, False), (Ring.Q, True)])
def test_a_basis_must_be_invertible_in_its_ring(ring, invertible):
    linear_map = LinearMap.from_dense([[1, 1], [1, -1]], ring)
    core = Circuit(2, (), (Wire(1, 0), Wire(1, 1)))
    assert (row_scales(linear_map, {"F": core}, {"F": naive_circuit(linear_map)}) is not None) == invertible
