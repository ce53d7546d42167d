import errno
import json
import random
import shutil
import signal
import time
from pathlib import Path

import pytest

import prover
from prover import atomic
from prover.searching import checkpoint, coordinator
from prover.searching.rounds import run_round
from tests.running import hard_scheme, rows_of, run, save, start
from tests.schemes import strassen
from tests.searching.starts import wide_strassen


@pytest.fixture(autouse=True)
def short_rounds(monkeypatch):
    monkeypatch.setattr(coordinator, "_FIRST_STEPS", 5.0)


def stored(folder):
    (path,) = folder.glob("*.checkpoint")
    return path, json.loads(path.read_text())


def after_a_round(folder, process):
    while not list(folder.glob("*.checkpoint")) or not stored(folder)[1]["rounds"]:
        assert process.poll() is None
        time.sleep(0.05)


def test_a_run_that_dies_and_resumes_ends_as_one_that_does_not(tmp_path, monkeypatch):
    whole = prover.search(hard_scheme(), steps=150, out=tmp_path / "whole")
    rounds = []

    def dying(task):
        rounds.append(task)
        if len(rounds) == 3:
            raise SystemExit
        return run_round(task)

    monkeypatch.setattr(coordinator, "run_round", dying)
    with pytest.raises(SystemExit):
        prover.search(hard_scheme(), steps=150, out=tmp_path / "cut")
    resumed = prover.search(hard_scheme(), steps=150, out=tmp_path / "cut")
    assert rounds[3] == rounds[2]
    assert Path(resumed.path).read_bytes() == Path(whole.path).read_bytes()

    done = len(rounds)
    assert prover.search(hard_scheme(), steps=150, out=tmp_path / "cut").upper == whole.upper
    assert len(rounds) == done
    assert prover.search(hard_scheme(), steps=200, out=tmp_path / "cut").steps == pytest.approx(190, abs=3)


def test_kill_9_loses_no_finished_round_and_a_second_run_is_kept_off(tmp_path):
    file, out = save(hard_scheme(), tmp_path / "in.json"), tmp_path / "out"
    with start("search", file, "--time", "inf", "--out", out) as process:
        try:
            after_a_round(out, process)
            with pytest.raises(prover.OutputError, match="same search is running"):
                prover.search(file, steps=0, out=out)
        finally:
            process.kill()
    resumed = prover.search(file, steps=0, out=out)
    assert resumed.steps > 0 and resumed.upper < prover.search(file, steps=0).upper
    assert prover.verify(resumed.certificate)


@pytest.mark.parametrize("jobs", [1, 2])
def test_ctrl_c_keeps_the_best(tmp_path, jobs):
    file, out = save(hard_scheme(), tmp_path / "in.json"), tmp_path / "out"
    with start("search", file, "--time", "inf", "--out", out, "--jobs", jobs, "--json") as process:
        try:
            after_a_round(out, process)
            process.send_signal(signal.SIGINT)
            stdout, stderr = process.communicate(timeout=120)
        finally:
            process.kill()
    (row,) = rows_of(stdout)
    assert (process.returncode, stderr, row["interrupted"]) == (130, "", True)
    assert prover.read(row["scheme"]).published == row["upper"] < prover.search(file, steps=0).upper
    assert prover.verify(row["certificate"])


def test_a_damaged_checkpoint_is_neither_believed_nor_overwritten(tmp_path):
    good = prover.search(wide_strassen(2), steps=20, out=tmp_path)
    path, _ = stored(tmp_path)
    text, rng, refused = path.read_text(), random.Random(1), 0
    for _ in range(150):
        at = rng.randrange(len(text))
        damaged = (
            text[:at]
            + rng.choice(["", "1", "-", "0", "null", "1e999", '"'])
            + rng.choice([text[at + 1 :]] * 9 + [""])
        )
        path.write_text(damaged)
        try:
            found = prover.search(wide_strassen(2), steps=0, out=tmp_path)
        except prover.InputError as error:
            assert path.name in str(error) and path.read_text() == damaged
            refused += 1
        else:
            assert found.upper == good.upper and prover.verify(found)
    assert refused > 100


def test_a_later_version_is_named(tmp_path):
    prover.search(strassen(), steps=0, out=tmp_path)
    path, content = stored(tmp_path)
    path.write_text(json.dumps(content | {"version": checkpoint.VERSION + 1}))
    with pytest.raises(prover.InputError, match="can't read a checkpoint of version"):
        prover.search(strassen(), steps=0, out=tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_checkpoint_of_version_1_opens(tmp_path, encoding):
    release = Path(__file__).parents[1] / "release" / "1c1fa27"
    shutil.copy(*(release / "searched").glob("*.checkpoint"), tmp_path)
    path, content = stored(tmp_path)
    path.write_text(json.dumps(content, indent=1), encoding=encoding, newline="\r\n")
    resumed = prover.search(release / "inputs" / "2x3x3.json", seed=2, steps=0, out=tmp_path)
    assert (resumed.upper, resumed.steps, resumed.moves) == (43, content["steps"], content["moves"])


@pytest.mark.parametrize("full_at", [".checkpoint", "_certificate.json", "_reduced.json"])
def test_a_search_that_cannot_store_its_result_prints_it(tmp_path, monkeypatch, full_at):
    original, written = atomic._replace, []

    def fill_up(target, pieces):
        written.append(target)
        if len(written) > 1 and target.name.endswith(full_at):
            raise OSError(errno.ENOSPC, "No space left")
        original(target, pieces)

    monkeypatch.setattr(atomic, "_replace", fill_up)
    result = run("search", "2x2x3", "--steps", 20, "--out", tmp_path, "--json")
    (row,) = rows_of(result.stdout)
    assert (result.exit_code, result.stderr.count("No space left")) == (2, 1)
    assert prover.read(row["scheme"] or row["program"].encode()).published == row["upper"] == 17
    written.clear()
    with pytest.raises(prover.OutputError) as raised:
        prover.search("2x2x3", steps=20, out=tmp_path)
    assert prover.verify(raised.value.result)
