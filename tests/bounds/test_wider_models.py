"""A circuit over Z is one over Q, and a fixed basis is a free one."""

import pytest

import prover
from prover.algebra import Circuit, Gate, Wire
from prover.bounds.circuits.lifting import is_plausible, simplest_fraction
from tests.schemes import nested, strassen


@pytest.mark.parametrize("steps", [100, 600])
def test_a_wider_model_is_not_worse_at_the_same_budget(steps):
    scheme = nested(strassen(), prover.read("3x3x4").subject)
    cost = {
        (ring, basis): prover.audit(scheme.v.dense(), ring=ring, basis=basis, steps=steps).upper
        for ring in "ZQ"
        for basis in ("fixed", "free")
    }
    assert cost["Q", "fixed"] <= 1.005 * cost["Z", "fixed"]
    assert cost["Z", "free"] <= 1.005 * cost["Z", "fixed"]
    assert cost["Q", "free"] <= 1.005 * min(cost.values())


def test_a_residue_that_is_no_small_fraction_is_caught_before_the_replay():
    def with_weight(weight):
        return Circuit(2, (Gate(1, 0, weight, 1),), (Wire(1, 2),))

    failed = simplest_fraction(pow(3, 1000, 2**61 - 1))
    assert is_plausible(with_weight(simplest_fraction(pow(3, -5, 2**61 - 1))))
    assert not is_plausible(with_weight(failed)) and is_plausible(with_weight(failed), [abs(failed)])
