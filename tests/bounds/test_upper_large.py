"""The circuit search on tall maps and on many inputs, and its restarts over Q."""

import math
import random

import pytest

from prover.algebra import Basis, LinearMap, Ring
from prover.bounds.circuits.kernels import scaled_kernel, signed_kernel
from tests.bounds.test_upper_models import searched
from tests.schemes import nested, shuffled, strassen


def chained(rng, ring, inputs, rows):
    """Each row is a sum of two earlier ones or inputs, so the map needs no auxiliary."""
    forms = [[int(index == each) for index in range(inputs)] for each in range(inputs)]
    weights = {Ring.GF2: (1,), Ring.Z: (1, -1), Ring.Q: (1, -1, 11, -13)}[ring]
    while len(forms) < inputs + rows:
        weight, pair = rng.choice(weights), zip(*rng.sample(forms, 2), strict=True)
        forms.append([one + weight * other for one, other in pair])
    return LinearMap.from_dense(rng.sample(forms[inputs:], rows), ring)


@pytest.mark.parametrize("ring", Ring)
@pytest.mark.parametrize(("inputs", "rows"), [(20, 200), (100, 260), (300, 300)])
def test_every_relation_among_the_rows_is_found_however_the_inputs_fold(ring, inputs, rows):
    linear_map = chained(random.Random(1), ring, inputs, rows)
    assert searched(linear_map, Basis.FIXED, 100).cost == linear_map.floor


@pytest.mark.parametrize("ring", Ring)
@pytest.mark.parametrize("basis", Basis)
def test_a_tall_map_never_gets_longer_before_during_or_after_its_heats(ring, basis):
    scheme = nested(strassen(ring), nested(strassen(ring), strassen(ring)))
    linear_map = shuffled(scheme, random.Random(2)).u
    search = searched(linear_map, basis, 2)
    costs = [search.cost]
    for _ in range(8):
        search.run(10, math.inf, 0)
        costs.append(search.circuit().cost)
    assert costs == sorted(costs, reverse=True)
    # Level by level, Strassen takes 5 additions a block, or 3 with a free basis, for 16 + 28 + 49 blocks.
    assert costs[-1] <= (3 if basis is Basis.FREE else 5) * 93


def test_only_a_tall_map_tries_both_greedy_starts_at_once():
    square = nested(strassen(), strassen())
    for scheme, runs in ((square, 1), (nested(square, strassen()), 2)):
        kernel = signed_kernel(scheme.u, 0, None, False, None)
        kernel.run(3 * len(scheme.u.rows) / 16, math.inf, 0)
        assert kernel.runs == runs


def test_the_search_over_q_gives_up_a_stale_run_sooner_than_the_one_over_z():
    kernels = [
        make(nested(strassen(ring), strassen(ring)).u, 0, None, False, None)
        for make, ring in ((scaled_kernel, Ring.Q), (signed_kernel, Ring.Z))
    ]
    for kernel in kernels:
        while kernel.moves < 50_000:
            kernel.run(1, math.inf, 0)
    assert kernels[0].runs > 2 and kernels[1].runs == 1
