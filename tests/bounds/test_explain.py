import math
import random
import re

import pytest

from prover.algebra import LinearMap, Ring
from prover.algebra.names import factor_names
from prover.bounds.explain import explain
from prover.bounds.lower import LowerProver
from tests.bounds.lower_checks import dense_map

PLAIN = {"modulo2": False, "transposed": False}


def told(linear_map, evidence):
    return explain(linear_map, evidence, *factor_names(linear_map)["F"])


def test_a_chain_names_what_is_blocked_and_what_that_costs():
    linear_map = LinearMap.from_dense([[1, 1, 1, 0, 0], [1, 0, 0, 1, 1]])
    steps = [{"blocked": [6]}, {"loose": [1], "weights": [1]}]
    *_, first, second, total = told(linear_map, {**PLAIN, "excess": 2, "steps": steps})
    assert first.startswith("y2 is blocked")
    assert first.endswith("Sending it to zero costs 1 auxiliary (1 so far).")
    assert second.startswith("x2 is loose")
    assert total == "So every circuit has at least 4 gates: 2 targets + 2 auxiliaries."


def test_in_a_transpose_the_rows_are_named_after_the_inputs():
    linear_map = LinearMap.from_dense([[1, 1, 1, 0, 0], [1, 0, 0, 1, 1], [1, 1, 0, 1, 0]])
    lines = told(linear_map, {**PLAIN, "transposed": True, "excess": 0, "steps": []})
    assert lines[-1].endswith("5 gates: 3 targets + 0 auxiliaries + 2 for the transposition.")
    linear_map = LinearMap.from_dense([[1, 1, 1, 0, 0, 0], [1, 0, 0, 1, 1, 0], [1, 0, 0, 0, 0, 1]])
    lines = told(linear_map, {**PLAIN, "transposed": True, "excess": 1, "steps": [{"blocked": [3]}]})
    assert any(line.startswith("x1 is blocked") for line in lines)


def test_a_branch_names_its_first_auxiliaries():
    case = {"sum": [0, 1, 0], "steps": [{"blocked": [1]}]}
    lines = told(LinearMap.from_dense([[5]]), {**PLAIN, "excess": 2, "steps": [], "branch": [case]})
    assert "If it is x1 + x1: send to zero y1 (blocked, costs 1)." in lines


@pytest.mark.parametrize("evidence", [None, {**PLAIN, "excess": 0, "steps": []}])
def test_the_floor_needs_no_evidence(evidence):
    (line,) = told(LinearMap.from_dense([[1, 1], [-1, -1]]), evidence)
    assert "1 target:" in line


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_every_proof_ends_at_its_bound(ring):
    rng = random.Random(1)
    for _ in range(25):
        values = rng.choice([(0, 1, -1), (0, 1, 3, 7), (0, 1, 10**6 + 1)])
        linear_map = dense_map(rng, ring, rng.randint(1, 7), rng.randint(1, 6), values)
        prover = LowerProver(linear_map)
        prover.run(10, math.inf, 10**6)
        last = told(linear_map, prover.evidence())[-1]
        assert int((re.findall(r"\d+", last) or [0])[0]) == prover.bound
