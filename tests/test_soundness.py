"""A small run of `scripts/soundness`."""

from dataclasses import replace

import pytest

import prover
from prover.algebra import LinearMap
from tests.checker.test_forgeries import needs_node
from tests.soundness import MODELS, faults_of, survey


@needs_node
@pytest.mark.parametrize("model", MODELS, ids=str)
def test_audits_agree_with_brute_force_and_pass_both_checkers(model):
    tally, faults = survey(model, range(17))
    assert faults == []
    assert tally["solved by brute force"] >= 12
    assert tally["above the floor"] > 0
    assert bool(tally["Q beats Z"]) == bool(tally["collapsing"]) == model.scales


def test_each_kind_of_fault_is_seen():
    linear_map = LinearMap.from_dense([[1, 1, 1]])
    result = prover.audit(linear_map, steps=1)
    unproved = replace(result, factors={"F": replace(result.factors["F"], evidence=None)})
    assert list(faults_of(linear_map, result, 2)) == []
    assert list(faults_of(linear_map, result, 1)) == ["a bound of 2, but a circuit of 1 gates"]
    assert list(faults_of(linear_map, result, None)) == ["a circuit of 2 gates, but brute force needs 4"]
    assert "the Python checker" in next(faults_of(linear_map, unproved, 2))
