import math
import random
import re
from fractions import Fraction

import pytest

from prover.algebra import Basis, LinearMap, Ring
from prover.algebra.names import factor_names
from prover.bounds.lower.prover import LowerProver
from prover.explaining.proofs import explain
from tests.bounds.lower_checks import dense_map

PLAIN = {"modulo2": False, "transposed": False}


def told(linear_map, evidence, basis=Basis.FIXED):
    return explain(linear_map, evidence, *factor_names(linear_map)["F"], basis=basis)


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
    assert lines[-1].endswith("5 gates: 3 targets + 2 for the transposition.")
    linear_map = LinearMap.from_dense([[1, 1, 1, 0, 0, 0], [1, 0, 0, 1, 1, 0], [1, 0, 0, 0, 0, 1]])
    lines = told(linear_map, {**PLAIN, "transposed": True, "excess": 1, "steps": [{"blocked": [3]}]})
    assert any(line.startswith("x1 is blocked") for line in lines)


def test_a_branch_names_its_first_auxiliaries():
    case = {"sum": [0, 1, 0], "steps": [{"blocked": [1]}]}
    lines = told(LinearMap.from_dense([[5]]), {**PLAIN, "excess": 2, "steps": [], "branch": [case]})
    assert "If it is x1 + x1: send to zero y1 (blocked, costs 1)." in lines


@pytest.mark.parametrize("evidence", [None, {**PLAIN, "excess": 0, "steps": []}])
def test_the_floor_needs_no_evidence(evidence):
    _, line = told(LinearMap.from_dense([[1, 1], [-1, -1]]), evidence)
    assert "1 target:" in line


def test_over_q_rows_are_shown_as_the_proof_scales_them():
    linear_map = LinearMap.from_dense([[Fraction(-1, 2), 1, Fraction(1, 3)]], Ring.Q)
    lines = told(linear_map, {**PLAIN, "excess": 1, "steps": [{"blocked": [3]}]})
    assert "The proof names this row: y1 = -3*x1 + 6*x2 + 2*x3." in lines
    assert any("scale each row to whole numbers" in line for line in lines)


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ({"rivals": [[2], [3], [4]]}, "Take the 3 sets {y1}, {y2} and {y3}."),
        ({"exhaust": 1}, "Whichever targets serve as the inputs"),
        ({"prime": 2}, "Mod 2 the rank of the targets falls by at least 1"),
    ],
)
def test_each_rule_of_a_free_basis_is_told(step, words):
    linear_map = LinearMap.from_dense([[1, 1], [1, -1], [1, 7]])
    *_, line, total = told(linear_map, {**PLAIN, "excess": 1, "steps": [step]}, Basis.FREE)
    assert line.startswith(words)
    assert total == "So every circuit has at least 2 gates: 1 target beyond the rank + 1 auxiliary."


@pytest.mark.parametrize(
    ("basis", "more"), [(Basis.FIXED, "1 addition fewer"), (Basis.FREE, "1 addition more")]
)
def test_w_is_introduced_with_its_names_and_its_offset(basis, more):
    linear_map = LinearMap.from_dense([[1, 1, 1], [1, 1, 1]])
    first, _ = explain(linear_map, None, ["c1", "c2", "c3"], ["m1", "m2"], basis=basis, factor="W")
    assert "a row for each product" in first
    assert "3 inputs (c1 to c3) and 2 rows (m1 and m2)" in first
    assert more in first


TERMS = {
    "form": "A form is",
    "gate": "A gate is",
    "target": "that is, distinct",
    "auxiliar": "an auxiliary[:,]",
    "blocked": "is blocked if",
    "loose": "is loose if",
    "to zero": "To send a form to zero is",
    "rank": "rank, the dimension",
}


@pytest.mark.parametrize("basis", Basis)
@pytest.mark.parametrize("ring", Ring)
def test_every_proof_ends_at_its_bound_and_defines_what_it_uses(ring, basis):
    rng = random.Random(1)
    for _ in range(25):
        values = rng.choice([(0, 1, -1), (0, 1, 3, 7), (0, 1, 10**6 + 1)])
        linear_map = dense_map(rng, ring, rng.randint(1, 7), rng.randint(1, 8), values)
        prover = LowerProver(linear_map, basis=basis)
        prover.run(10, math.inf, 10**6)
        lines = told(linear_map, prover.evidence(), basis)
        figures = re.findall(r"\d+", lines[-1]) or [0]
        assert int(figures[0 if lines[2:] else -1]) == prover.bound
        text, proof = " ".join(lines), " ".join(lines[1:])
        assert all(re.search(meaning, text) for term, meaning in TERMS.items() if term in proof), text
        row = "x" if prover.evidence()["transposed"] else "y"
        assert all(f"{name} = " in text for name in re.findall(rf"\b{row}\d+", proof)), text
        assert not re.search(r"\b1 (more )?(\w+[^s]s)\b(?<!is)", text), text
