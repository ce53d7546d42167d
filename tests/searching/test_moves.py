"""Every move keeps the Brent identities, and keeps the circuits computing the moved tensor."""

import random
from fractions import Fraction

import numpy as np
import pytest

from prover.algebra import Basis, LinearMap, Ring
from prover.cataloguing.records import largest_coefficient
from prover.kernel import native
from prover.searching.candidate import Problem
from prover.searching.crossing import Crossing
from tests.schemes import classical, nested, shuffled, strassen
from tests.searching.starts import candidate, sheared, wide_strassen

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


every_model = pytest.mark.parametrize(
    ("name", "ring", "largest", "basis"),
    [
        (name, ring, largest, basis)
        for name in STARTS
        for ring, largest in ((Ring.Z, 1), (Ring.Z, 3), (Ring.GF2, 1), (Ring.Q, 8))
        for basis in Basis
    ],
)


def prepared(name, ring, largest, basis=Basis.FIXED):
    scheme = shuffled(STARTS[name](ring), random.Random(name))
    start = candidate(sheared(scheme, Fraction(1, 2)) if ring is Ring.Q else scheme).in_basis(basis)
    return start, Crossing(ring, largest, scaled=ring is Ring.Q)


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


def sound_scheme(moved, start, crossing):
    """The circuits compute the kernel's own coefficients, which are a scheme within the bound."""
    found = crossing.back(moved)
    Problem(
        start.sides, start.rank, start.ring, crossing.largest, Basis.FREE if start.bases else Basis.FIXED
    ).admit(found)
    assert largest_coefficient(found.scheme()) <= crossing.largest
    assert [each.rows for each in crossing.over(found).maps] == [each.rows for each in moved.maps]
    return found.maps()


@every_model
def test_transvections_flips_and_polish(name, ring, largest, basis):
    start, crossing = prepared(name, ring, largest, basis)
    kind = native().ScaledAnnealer if crossing.scaled else native().Annealer
    annealer, rng = kind(crossing.over(start), crossing.coefficients(), 1), random.Random(2)
    before, made = start.maps(), {"try_transvection": 0, "try_flip": 0}
    for number in range(1200):
        move = rng.choice(list(made))
        moved = getattr(annealer, move)(rng.choice([0.3, 1, 20]))
        if basis is Basis.FREE:
            annealer.shift_inputs()
        if number % 20 == 0:
            annealer.polish()
        if moved or number % 10 == 0:
            after = sound_scheme(annealer.current(), start, crossing)
            assert (after != before) == moved
            before, made[move] = after, made[move] + moved
        if min(made.values()) >= 10:
            break
    assert all(made.values())


@every_case
def test_plus_transitions_and_reductions(name, ring, largest):
    start, crossing = prepared(name, ring, largest)
    walk = native().FlipWalk(crossing.over(start).maps, start.rank, crossing.coefficients(), 3)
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


@every_model
def test_a_hop_lands_on_another_scheme_with_its_circuits(name, ring, largest, basis):
    start, crossing = prepared(name, ring, largest, basis)
    search = crossing.search(start, 1)
    search.run(1, 60, 0)  # so that a core is not the map itself
    hops = (native().hop(search.best(), crossing.coefficients(), 1 + seed**2, seed) for seed in range(15))
    landings = {tuple(sound_scheme(each, start, crossing)) for each in hops if each is not None}
    assert len(landings) > 1
