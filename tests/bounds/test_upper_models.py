"""The circuit search over Q and with a free basis, against brute force and planted circuits."""

import math
import random
from fractions import Fraction

import pytest

from prover.algebra import Basis, CircuitBuilder, LinearMap, Model, Ring, Wire, naive_circuit
from prover.bounds.circuits.bases import is_basis
from prover.bounds.circuits.search import CircuitSearch
from prover.errors import ReplayError
from prover.kernel import native
from tests.bounds.test_lower_models import each_new_model, planted, small_map
from tests.bounds.test_upper import dense_map
from tests.brute_force import brute_force_cost
from tests.schemes import nested, strassen

FRACTIONS = (0, 1, -1, 2, Fraction(1, 2), Fraction(-2, 3))


def searched(linear_map, basis, steps, stop_at=0, **options):
    search = CircuitSearch(linear_map, basis=basis, **options)
    search.run(steps, math.inf, stop_at)
    circuit, conversion, ring = search.circuit(), search.conversion(), linear_map.ring
    assert circuit.cost == search.cost and circuit.runs_in(ring)
    if basis is Basis.FREE:
        assert conversion.runs_in(ring) and is_basis(
            circuit.replay(ring), conversion.replay(ring), linear_map
        )
    else:
        assert conversion is None and circuit.computes(linear_map)
    return search


@each_new_model
def test_it_meets_the_brute_force_cost(model):
    rng = random.Random(11)
    maps = [small_map(rng, model) for _ in range(30)]
    decided = [(each, cost) for each in maps if (cost := brute_force_cost(each, 2, model.basis)) is not None]
    assert sum(cost > model.floor(each) for each, cost in decided) > 2
    for seed, (linear_map, cost) in enumerate(decided):
        found = searched(linear_map, model.basis, 200, cost, seed=seed).cost
        # Over Z, brute force tries only some bases.
        assert found <= cost if model == Model(Ring.Z, Basis.FREE) else found == cost, linear_map


@each_new_model
def test_it_finds_a_circuit_as_short_as_a_planted_one(model):
    rng = random.Random(12)
    for seed in range(15):
        linear_map = planted(rng, model, inputs=6, gates=14, hidden=3)
        assert searched(linear_map, model.basis, 300, 14, seed=seed).cost <= 14, linear_map


@pytest.mark.parametrize("basis", Basis)
@pytest.mark.parametrize("steps", [0, 0.01, 5])
def test_any_budget_gives_a_circuit_whatever_the_fractions(basis, steps):
    rng, prime = random.Random(13), native().PRIME
    large = (0, 1, Fraction(2**31 - 1, 10**9 + 7), -(10**9))
    for values in [FRACTIONS, large, (0, 1, 2, prime, prime + 1, Fraction(1, prime))]:
        linear_map = dense_map(rng, Ring.Q, 5, 8, values)
        assert searched(linear_map, basis, steps).cost <= naive_circuit(linear_map).cost


@pytest.mark.parametrize("basis", Basis)
def test_scaled_rows_and_columns_cost_no_addition_more(basis):
    rng = random.Random(14)
    rows = nested(strassen(), strassen()).u.dense()
    columns = rng.choices(FRACTIONS[1:], k=16)
    scaled = [
        [factor * x * y for x, y in zip(row, columns, strict=True)] for factor, row in enumerate(rows, 1)
    ]
    cost = 33 if basis is Basis.FREE else 55
    assert searched(LinearMap.from_dense(scaled, Ring.Q), basis, 500, cost).cost <= cost


@pytest.mark.parametrize(("ring", "cost"), [(Ring.Q, 0), (Ring.GF2, 1), (Ring.Z, 3)])
def test_a_basis_must_be_invertible_in_the_ring(ring, cost):
    """The determinant is 2."""
    pairs = LinearMap.from_dense([[1, 1, 0], [0, 1, 1], [1, 0, 1]], ring)
    assert searched(pairs, Basis.FREE, 20).cost == cost


@pytest.mark.parametrize("ring", Ring)
def test_a_map_of_low_rank_has_a_whole_basis(ring):
    rows = [[1, 1, 1, 0, 0], [0, 0, 0, 0, 0], [0, 1, 0, 1, 0], [1, 0, 1, -1, 0], [1, 1, 1, 0, 0]]
    assert searched(LinearMap.from_dense(rows, ring), Basis.FREE, 5).cost == 1


@each_new_model
def test_it_repeats_exactly_and_never_gives_more_gates_than_its_start(model):
    linear_map = dense_map(random.Random(15), model.ring, 8, 16, FRACTIONS if model.scales else (0, 1, -1))
    first, again = (searched(linear_map, model.basis, 15, seed=1) for _ in range(2))
    assert (first.circuit(), first.conversion()) == (again.circuit(), again.conversion())
    start = {"start": first.circuit(), "start_conversion": first.conversion()}
    assert all(searched(linear_map, model.basis, steps, **start).cost <= first.cost for steps in (0, 1))


def test_a_start_whose_conversion_is_no_basis_is_refused():
    twice = LinearMap.from_dense([[2, 0], [0, 1]], Ring.Z)
    identity = LinearMap.from_dense([[1, 0], [0, 1]], Ring.Z)
    with pytest.raises(ReplayError):
        CircuitSearch(twice, 0, naive_circuit(identity), Basis.FREE, naive_circuit(twice))


def test_a_circuit_with_signs_alone_replaces_one_as_short_that_scales():
    builder = CircuitBuilder(3)
    doubled = builder.add(Wire(2, 0), Wire(2, 1))
    start = builder.finish([builder.add(Wire(Fraction(1, 2), doubled.slot), Wire(1, 2))])
    found = searched(start.replay(Ring.Q), Basis.FIXED, 5, start=start).circuit()
    assert (start.cost, start.scalings, found.cost, found.scalings) == (2, 3, 2, 0)
