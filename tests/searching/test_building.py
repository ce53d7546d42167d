import pytest

import prover
from prover.algebra import Ring
from prover.searching import building
from prover.searching.candidate import Problem
from tests.schemes import classical, nested, strassen


def admitted(scheme, sides, rank):
    return Problem(sides, rank, scheme.ring, 1).admit(scheme)


@pytest.mark.parametrize(
    ("sides", "rank", "ring", "most"),
    [
        ((2, 3, 12), 60, Ring.Z, 138),
        ((14, 3, 2), 70, Ring.Z, 160),
        ((2, 21, 2), 74, Ring.GF2, 154),
        ((4, 4, 4), 49, Ring.Z, 165),
        ((3, 6, 3), 42, Ring.Z, 170),
        ((3, 5, 12), 140, Ring.Z, 411),
        ((4, 2, 4), 26, Ring.Q, 100),
        ((4, 2, 4), 28, Ring.Q, 60),
    ],
)
def test_built_starts_are_schemes_of_the_problem(sides, rank, ring, most):
    built = building.built_starts(Problem(sides, rank, ring, 1), 0, 100)
    assert min(admitted(part.scheme, sides, rank).cost for part in built) <= most
    assert all(part.credits for part in built)


def test_nothing_is_built_at_a_rank_that_no_parts_give():
    assert building.built_starts(Problem((3, 3, 3), 22, Ring.Z, 1), 0, 100) == []


def test_a_built_start_wins_and_is_credited_unless_building_is_off():
    start = nested(classical(1, 1, 4), strassen())
    found = prover.search(start, target=48)
    assert found.upper == 48 and found.starts[0].credit and found.to_json()["starts"][0]["built"]
    assert len(prover.search(start, steps=2, build=False).starts) == 1
