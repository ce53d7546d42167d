import pytest

import prover
from prover.algebra import Basis, Ring, first_brent_failure
from tests.running import rows_of, run, save
from tests.schemes import classical, strassen


@pytest.mark.parametrize("basis", list(Basis))
@pytest.mark.parametrize("ring", list(Ring))
def test_the_classical_product_comes_down_to_winograds_cost(ring, basis):
    least = 12 if basis is Basis.FREE else 15
    found = prover.search(
        classical(2, 2, 2, ring), rank=7, basis=basis, target=least, steps=2000, build=False
    )
    assert (found.rank, found.upper, found.ring, found.basis, found.published) == (
        7,
        least,
        ring,
        basis,
        None,
    )
    assert first_brent_failure(found.scheme) is None
    assert found.to_json()["target_rank"] == {"rank": 7, "met": True}


def test_the_walk_stops_at_the_rank_and_repeats():
    first, second = (prover.search(classical(2, 2, 4), rank=15, steps=30, build=False) for _ in range(2))
    assert first.rank == 15 and first.scheme == second.scheme


def test_a_rank_that_is_not_reached_is_said_and_meets_no_target(tmp_path):
    result = run("search", "2x2x2:8", "--rank", 6, "--target", 99, "--steps", 30, "--json", "--out", tmp_path)
    (row,) = rows_of(result.stdout)
    assert (result.exit_code, row["rank"], row["starts"][0]["rank"]) == (0, 7, 7)
    assert not row["target_rank"]["met"] and not row["target"]["met"]
    assert "rank 6 was not reached" in row["notes"][-1] and "2x2x2_m7_" in row["scheme"]


def test_a_checkpoint_goes_on_from_the_rank_that_it_has_reached(tmp_path):
    asked = {"rank": 10, "out": tmp_path, "build": False}
    assert prover.search(classical(2, 2, 3), steps=0, **asked).rank == 12
    spent = prover.search(classical(2, 2, 3), steps=30, **asked)
    resumed = prover.search(classical(2, 2, 3), steps=0, **asked)
    assert (spent.rank, resumed.rank, resumed.steps) == (11, 11, spent.steps)


def test_starts_of_several_ranks_race_together(tmp_path):
    save(classical(2, 2, 2), tmp_path / "eight.json"), save(strassen(), tmp_path / "seven.json")
    found = prover.search(tmp_path, rank=7, steps=20, build=False)
    assert (found.rank, len(found.starts)) == (7, 2)


@pytest.mark.parametrize(
    ("name", "rank", "cause"),
    [
        ("2x2x2", 8, "can't go up to 8"),
        ("2x2x2", 3, "one matrix has 4 entries"),
        ("2x2x2", -1, "rank must be a whole number"),
        ("4x4x4:48", 47, "only from whole coefficients"),
    ],
)
def test_a_rank_that_no_walk_gives_is_refused(name, rank, cause):
    with pytest.raises(prover.InputError, match=cause):
        prover.search(name, rank=rank, steps=1)
