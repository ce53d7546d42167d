import random
from types import SimpleNamespace

import pytest

import prover
from prover.algebra import Ring
from prover.searching import coordinator
from prover.searching.api import search_collection
from prover.searching.race import next_runner
from prover.searching.state import Runner, State
from tests.running import hard_scheme, rows_of, run, save
from tests.schemes import classical, shuffled, strassen
from tests.searching.starts import sheared


@pytest.fixture(autouse=True)
def short_rounds(monkeypatch):
    monkeypatch.setattr(coordinator, "_FIRST_STEPS", 5.0)


def shares(*costs_and_gains):
    schemes = [(SimpleNamespace(cost=cost, score=(cost, 0), rank=50), gain) for cost, gain in costs_and_gains]
    state = State([Runner("", "", None, each, each, gain=gain) for each, gain in schemes])
    for _ in range(1000):
        state.runners[next_runner(state, {}, state.best.rank)].steps += 1
    return [each.steps for each in state.runners]


def test_the_time_goes_to_the_leader_and_to_those_that_gain():
    leader, stalled, gaining, hopeless = shares((100, 0), (103, 0), (103, 5), (200, 0))
    assert gaining > leader > 3 * stalled > 30 * hopeless > 0


def test_a_start_runs_in_a_race_as_it_does_alone():
    starts = [shuffled(hard_scheme(), random.Random(seed)) for seed in range(3)]
    raced = prover.search(starts, steps=200, build=False)
    assert len(raced.starts) == 3 and all(each.steps > 0 for each in raced.starts)
    assert raced.steps == pytest.approx(190, abs=3) and raced.upper <= raced.starts[0].best
    alone = [prover.search(each, steps=5 / 0.95, build=False).starts[0].best for each in starts]
    first_rounds = prover.search(starts, steps=15.5 / 0.95, build=False).starts
    assert sorted(alone) == sorted(each.best for each in first_rounds)


def test_a_race_resumes_whatever_the_order_of_its_starts(tmp_path):
    starts = [
        save(shuffled(hard_scheme(), random.Random(seed)), tmp_path / f"{seed}.json") for seed in range(2)
    ]
    first = prover.search(starts, steps=60, out=tmp_path / "out")
    again = prover.search(tmp_path, steps=0, out=tmp_path / "out")
    turned = prover.search(starts[::-1], steps=0, out=tmp_path / "out")
    assert first.starts == again.starts == turned.starts and len(list(tmp_path.glob("out/*.checkpoint"))) == 1


def test_a_folder_is_grouped_by_shape_rank_and_ring(tmp_path, caplog):
    schemes = [
        strassen(),
        strassen(),
        strassen(Ring.GF2),
        classical(2, 2, 2),
        classical(1, 2, 3),
        classical(3, 1, 2),
    ]
    for number, scheme in enumerate([*schemes, sheared(strassen(), 2)]):
        save(scheme, tmp_path / f"{number}.json")
    (tmp_path / "notes.txt").write_text("no scheme")
    results = list(search_collection(tmp_path, steps=10, build=False))
    assert [(each.shape, each.rank, each.ring, len(each.starts)) for each in results] == [
        ((2, 2, 2), 7, Ring.Z, 1),
        ((2, 2, 2), 7, Ring.GF2, 1),
        ((2, 2, 2), 8, Ring.Z, 1),
        ((1, 2, 3), 6, Ring.Z, 2),
    ]
    assert "notes.txt" in caplog.text and "6.json: its coefficients are larger" in caplog.text
    assert prover.search(tmp_path, shape="2x1x3", steps=1).shape == (2, 1, 3)
    with pytest.raises(prover.InputError, match="search_collection takes several"):
        prover.search(tmp_path, steps=1)
    with pytest.raises(prover.InputError, match="holds no scheme to start from"):
        prover.search(tmp_path, shape="5x5x5")
    with pytest.raises(prover.InputError, match=r"notes\.txt"):
        prover.search([tmp_path / "0.json", tmp_path / "notes.txt"])


def test_the_command_takes_names_and_files_and_a_table(tmp_path):
    file = save(strassen(), tmp_path / "s.json")
    (tmp_path / "new.tsv").write_text("shape\trank\tadditions\n2x2x2\t7\t14\n")
    result = run(
        "search",
        file,
        "3x2x2",
        "2x2x2",
        "--steps",
        20,
        "--no-build",
        "--records",
        tmp_path / "new.tsv",
        "--json",
    )
    square, wide = rows_of(result.stdout)
    assert (square["upper"], square["record"]["standing"], len(square["starts"])) == (15, "above", 2)
    assert (wide["shape"], wide["upper"], wide["record"]) == ([3, 2, 2], 17, None)
    assert "2 shapes and ranks" in result.stderr
    assert "Steps  Start" in run("search", file, "2x2x2", "--steps", 20).stdout
