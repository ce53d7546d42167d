"""An orbit's certified minimum, and the walk's uncertified one, against all P, Q and R."""

import random

import numpy as np
import pytest

import prover
from prover.algebra import Ring, first_brent_failure
from prover.kernel import native
from prover.kernel.bit_schemes import from_bits, to_bits
from tests.orbits import brute
from tests.schemes import strassen


def small_schemes():
    rng = random.Random(1)
    yield from (brute.random_scheme((2, 2, 2), rng, splits) for splits in (0, 0, 1, 2, 3))
    yield from (brute.moved_at_random(brute.wandered(strassen(), rng, splits), rng) for splits in range(6))
    yield from (brute.random_scheme(shape, rng, 2) for shape in ((1, 2, 2), (2, 1, 2), (1, 3, 1), (1, 1, 3)))


SMALL = list(small_schemes())


def walks_minimum(scheme, free=False, cap=1000, steps=1e4):
    lower, is_exact, at = native().class_minimum(to_bits(scheme), free, cap - brute.offset(scheme), steps)
    return lower + brute.offset(scheme), is_exact, at


@pytest.mark.parametrize("scheme", SMALL)
def test_against_all_changes_of_basis(scheme):
    minimum, result = brute.orbit_minimum(scheme), prover.audit(scheme, orbit=True, steps=2000)
    assert (result.lower, result.upper) == (minimum, minimum)
    lower, is_exact, at = walks_minimum(scheme)
    assert (lower, is_exact) == (minimum, True)
    cheapest = brute.matrices_of(from_bits(to_bits(scheme).moved(at)))
    assert sum(map(brute.cost_of, cheapest)) + brute.offset(scheme) == minimum
    assert walks_minimum(scheme, cap=minimum - 1)[:2] == (minimum, False)


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_a_row_that_vanishes_mod_2_counts_in_the_offset_only_outside_w(ring):
    """So turning such a scheme keeps its class, and may change its minimum."""
    u, v, w = brute.matrices_of(strassen())
    padded = [np.concatenate(each) for each in ([u, 2 * u[:1]], [v, v[:1]], [w, w[:1]])]
    padded[0][0] *= -1
    schemes = [brute.scheme_of(*each, ring) for each in brute.orientations(padded)][::2]
    results = [prover.audit(each, orbit=True, steps=100) for each in schemes]
    assert [each.lower for each in results] == list(map(brute.orbit_minimum, schemes)) == [15, 16, 16]
    assert len({each.class_name for each in results}) == 1


def test_those_schemes_need_more_than_their_floors():
    floors = [prover.audit(scheme, orbit=True, steps=0).lower for scheme in SMALL]
    assert sum(floor < brute.orbit_minimum(scheme) for floor, scheme in zip(floors, SMALL, strict=True)) >= 3


@pytest.mark.parametrize("scheme", SMALL[:11:2])
def test_the_walks_cores_against_all_bases(scheme):
    assert walks_minimum(scheme, free=True)[:2] == (brute.core_minimum(scheme), True)


@pytest.mark.parametrize("seed", range(3))
def test_a_3x3_scheme_costs_the_same_wherever_it_is_moved(seed):
    rng = random.Random(seed)
    scheme = brute.wandered(prover.read("cn122").subject, rng, flips=3 * seed)
    one, other = (
        prover.audit(each, orbit=True, steps=10_000)
        for each in (scheme, brute.moved_at_random(scheme, rng, turns=True))
    )
    assert one.lower == one.upper == other.lower == other.upper == walks_minimum(scheme)[0]
    assert one.class_name == other.class_name
    core = prover.audit(scheme, basis="free", steps=100)
    assert core.lower <= walks_minimum(scheme, free=True)[0] <= core.upper


@pytest.mark.parametrize(("name", "minimum"), [("2x2x2", 15), ("2x3x3", 43), ("cn122", 55)])
def test_over_z_the_cheapest_scheme_is_found_again(name, minimum):
    scheme = brute.moved_at_random(prover.read(name).subject, random.Random(5))
    result = prover.audit(scheme, orbit=True, steps=10_000)
    assert (result.ring, result.lower, result.upper) == (Ring.Z, minimum, minimum)
    change = [(np.array(to.dense()), np.array(to.inverse().dense())) for to in result.change]
    assert brute.scheme_of(*brute.moved(brute.matrices_of(scheme), *change), Ring.Z) == result.subject
    assert first_brent_failure(result.subject) is None


def test_a_spent_budget_refutes_nothing():
    scheme = brute.moved_at_random(prover.read("2x3x3").subject, random.Random(2))
    results = [prover.audit(scheme, orbit=True, steps=steps) for steps in (0, 5, 30)]
    assert all(each.lower <= 43 <= each.upper and prover.verify(each) for each in results)
    assert results[0].verdict == "open"
    for free, minimum in ((False, 43), (True, 36)):
        lower, is_exact, _ = walks_minimum(scheme, free, steps=1e-3)
        assert lower <= minimum and not is_exact
