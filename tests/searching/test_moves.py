"""Every move keeps the Brent identities, and keeps the circuits computing the moved tensor."""

import random

import numpy as np
import pytest

from prover.algebra import LinearMap, Ring
from prover.kernel import native
from prover.searching.candidate import Candidate
from tests.schemes import classical, nested, shuffled, strassen
from tests.searching.starts import candidate, wide_strassen

STARTS = {
    "2x2x4": lambda ring: wide_strassen(2, ring),
    "2x3x4": lambda ring: classical(2, 3, 4, ring),
    "4x2x2": lambda ring: nested(classical(2, 1, 1, ring), strassen(ring)),
    "1x3x2": lambda ring: classical(1, 3, 2, ring),
}
every_case = pytest.mark.parametrize(
    ("name", "ring", "largest"),
    [(name, ring, largest) for name in STARTS for ring, largest in ((Ring.Z, 1), (Ring.Z, 3), (Ring.GF2, 1))],
)


def prepared(name, ring, largest):
    start = candidate(shuffled(STARTS[name](ring), random.Random(name)))
    return start, native().Coefficients(ring is Ring.GF2, largest)


def sound_maps(matrices, sides, ring, largest):
    """The kernel's own coefficients, checked against trace(ABC) by plain summation."""
    maps = [LinearMap(each.inputs, tuple(map(tuple, each.rows)), ring) for each in matrices]
    dense = [np.array(each.dense()) for each in maps]
    tensor = np.einsum("ra,rb,rc->abc", *dense)
    n, m, p = sides
    trace = np.einsum("ix,ky,jz->ikyjzx", *(np.eye(side, dtype=int) for side in sides)).reshape(
        n * m, m * p, p * n
    )
    assert ((tensor % 2 if ring is Ring.GF2 else tensor) == trace).all()
    assert all(abs(each).max() <= largest and each.any(axis=1).all() for each in dense)
    return maps


def sound_scheme(moved, start, largest):
    maps = sound_maps(moved.maps, start.sides, start.ring, largest)
    assert Candidate.from_kernel(moved, start.ring).maps() == maps
    assert len(maps[0].rows) == start.rank
    return maps


@every_case
def test_transvections_flips_and_polish(name, ring, largest):
    start, coefficients = prepared(name, ring, largest)
    annealer, rng = native().Annealer(start.to_kernel(), coefficients, 1), random.Random(2)
    before, made = start.maps(), {"try_transvection": 0, "try_flip": 0}
    for number in range(250):
        move = rng.choice(list(made))
        moved = getattr(annealer, move)(rng.choice([0.3, 1, 20]))
        if number % 20 == 0:
            annealer.polish()
        after = sound_scheme(annealer.current(), start, largest)
        assert (after != before) == moved
        before, made[move] = after, made[move] + moved
    assert all(made.values())


@every_case
def test_plus_transitions_and_reductions(name, ring, largest):
    start, coefficients = prepared(name, ring, largest)
    walk = native().FlipWalk(start.to_kernel().maps, coefficients, 3)
    ranks = []
    for number in range(200):
        if number % 10 == 0:
            walk.plus()
        else:
            for _ in range(1 if number % 10 < 7 else 300):
                walk.flip()
        ranks.append(len(sound_maps(walk.maps(), start.sides, ring, largest)[0].rows))
    assert min(ranks) >= start.rank
    assert {1, -1} <= {int(each) for each in np.sign(np.diff(ranks))}


@every_case
def test_a_hop_lands_on_another_scheme_with_its_circuits(name, ring, largest):
    start, coefficients = prepared(name, ring, largest)
    hops = (native().hop(start.to_kernel(), coefficients, 1 + seed**2, seed) for seed in range(25))
    landings = {tuple(sound_scheme(each, start, largest)) for each in hops if each is not None}
    assert len(landings) > 3
