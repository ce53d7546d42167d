import random

import pytest
from dratify import check_proof, parse_dimacs

from prover.algebra import LinearMap, Ring, make_form
from prover.errors import LimitError, ReplayError
from prover.floor import DerivationGraph, SatAnswer, circuit_of, close, encoding, method, prove_floor
from tests.brute_force import brute_force_cost, random_map


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_closure_sat_and_schedule_search_agree_with_brute_force(ring):
    rng = random.Random(2)
    excesses = set()
    for _ in range(250):
        linear_map = random_map(rng, ring, most_inputs=5, most_rows=5)
        cost = brute_force_cost(linear_map, most_auxiliaries=1)
        excess = None if cost is None else cost - linear_map.floor
        excesses.add(excess)
        proof = prove_floor(linear_map)
        assert (not proof.closure.blocked) == (proof.drat is None) == (excess == 0)
        assert proof.lower == linear_map.floor + (excess != 0)
        assert (proof.circuit and proof.circuit.cost) == cost
        if proof.circuit:
            assert proof.circuit.computes(linear_map)
        if proof.drat:
            assert check_proof(parse_dimacs(proof.encoding.dimacs("F")), proof.drat).ok
        else:
            assert circuit_of(proof.graph, proof.closure.schedule).cost == cost
    assert excesses == {0, 1, None}


@pytest.mark.parametrize(
    ("rows", "cost", "auxiliary"),
    [
        ([[0, 0], [1, 0], [0, -1]], 0, None),
        ([[2], [4], [-2]], 2, None),
        ([[3]], 2, ((0, 2),)),
        ([[4]], 2, ((0, 2),)),
        ([[2, 2]], 2, ((0, 1), (1, 1))),
    ],
)
def test_a_double_can_be_a_target_or_an_auxiliary(rows, cost, auxiliary):
    proof = prove_floor(LinearMap.from_dense(rows))
    assert proof.circuit.cost == cost
    assert (proof.search and proof.search.auxiliary) == auxiliary


def test_targets_that_only_derive_each_other_are_blocked():
    graph = DerivationGraph(LinearMap.from_dense([[1, 1, 1, 0], [1, 1, 1, 1]]))
    assert all(graph.making(target) for target in graph.needed)
    assert close(graph).blocked == (4, 5)


def test_a_long_chain_decodes_whatever_the_order_of_its_rows():
    rows = [make_form(((index, 1) for index in range(length)), Ring.Z) for length in range(2, 41)]
    random.Random(1).shuffle(rows)
    linear_map = LinearMap(40, tuple(rows))
    assert prove_floor(linear_map).circuit.cost == 39
    without_first_link = LinearMap(40, tuple(row for row in rows if len(row) > 2))
    proof = prove_floor(without_first_link)
    assert (proof.floor, proof.lower, proof.circuit.cost) == (38, 39, 39)


def test_a_solver_that_disagrees_with_the_closure_proves_nothing(monkeypatch):
    monkeypatch.setattr(method, "solve", lambda clauses: SatAnswer(None, "0\n"))
    with pytest.raises(ReplayError, match="disagree"):
        prove_floor(LinearMap.from_dense([[1, 1]]))


def test_a_wrong_schedule_is_never_a_circuit():
    graph = DerivationGraph(LinearMap.from_dense([[1, 1]]))
    (derivation,) = graph.derivations
    with pytest.raises(ReplayError):
        circuit_of(graph, [derivation._replace(gate=derivation.gate._replace(right_sign=-1))])


def test_a_formula_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(encoding, "MOST_VARIABLES", 1)
    with pytest.raises(LimitError, match="2 variables"):
        prove_floor(LinearMap.from_dense([[1, 1]]))
