import random
from dataclasses import replace
from itertools import permutations

import pytest

from prover.algebra import Ring, stage_maps
from prover.errors import ReplayError
from prover.searching import blocks
from prover.searching.candidate import Candidate, Problem
from tests.schemes import classical, nested, shuffled, strassen
from tests.searching.starts import candidate, sheared, wide_strassen


def problem_of(each, largest=1):
    return Problem(each.sides, each.rank, each.ring, largest)


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_six_orientations_multiply_matrices_at_the_stated_cost(ring):
    scheme = shuffled(nested(classical(1, 2, 3, ring), strassen(ring)), random.Random(1))
    assert candidate(scheme).scheme() == scheme
    turned = candidate(scheme).orientations()
    assert sorted(each.sides for each in turned) == sorted(permutations((2, 4, 6)))
    for each in turned:
        stages = problem_of(each).admit(each).stages()
        assert all(stages[name].computes(stage) for name, stage in stage_maps(each.scheme()).items())
        tidy = Candidate.of(each.sides, ring, stages)
        assert tidy.cost == sum(circuit.cost for circuit in tidy.stages().values())


def test_a_problem_admits_nothing_else():
    good = candidate(strassen())
    a, b, c = good.circuits
    for bad, cause in [
        (replace(good, circuits=(b, a, c)), "Brent"),
        (replace(good, circuits=(a, b, replace(c, outputs=c.outputs[1:]))), "do not fit"),
        (candidate(classical(2, 2, 2)), "another shape, rank"),
        (candidate(strassen(Ring.GF2)), "or ring"),
        (candidate(sheared(strassen(), 2)), "coefficient above 1"),
    ]:
        with pytest.raises(ReplayError, match=cause):
            problem_of(good).admit(bad)


def test_blocks_are_found_along_any_side():
    assert blocks.splitting_turns(candidate(strassen())) is None
    for each in candidate(shuffled(wide_strassen(3), random.Random(2))).orientations():
        parts = blocks.split(each.rotated(blocks.splitting_turns(each)))
        assert [(part.sides, part.rank) for part in parts] == [((2, 2, 2), 7)] * 3
        assert all(problem_of(part).admit(part) for part in parts)


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
@pytest.mark.parametrize("seed", range(6))
def test_blocks_of_two_kinds_are_put_together_soundly(ring, seed):
    kinds = [candidate(strassen(ring)), candidate(classical(2, 2, 1, ring))]
    whole = blocks.joined([kinds[0], kinds[1], kinds[0], kinds[1], kinds[1]])
    shares = []
    rebuilt = blocks.rebuilt(whole, lambda block, share: shares.append(share) or block, random.Random(seed))
    assert problem_of(whole).admit(rebuilt)
    assert sum(shares) == pytest.approx(1)
