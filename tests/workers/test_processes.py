"""Whole runs in processes of their own: killed, interrupted and side by side."""

import os
import random
import signal
import time

import pytest

import prover
from tests.running import audit_rows, certificates, collection, rows_of, save, start
from tests.schemes import strassen

BUDGET = ("--steps", 5, "--seed", 7)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return collection(tmp_path_factory.mktemp("schemes"), 8)


@pytest.fixture(scope="module")
def expected(folder, tmp_path_factory):
    """The certificates of an undisturbed run with one job."""
    out = tmp_path_factory.mktemp("expected")
    audit_rows(folder, *BUDGET, "--out", out)
    return certificates(out)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_run_killed_at_random_moments_resumes_to_the_same_certificates(folder, expected, tmp_path, jobs):
    rng, kept = random.Random(jobs), {}
    for _ in range(3):
        with start("audit", folder, *BUDGET, "--jobs", jobs, "--out", tmp_path) as process:
            while len(certificates(tmp_path)) == len(kept) and process.poll() is None:
                time.sleep(0.002)
            time.sleep(rng.uniform(0, 0.04))
            process.kill()
            # The workers share these pipes, so this ends only if they die with their parent.
            process.communicate(timeout=60)
        assert all(prover.verify(data) for data in certificates(tmp_path).values())
        assert kept.keys() <= certificates(tmp_path).keys()
        kept = certificates(tmp_path)
    rows = audit_rows(folder, *BUDGET, "--out", tmp_path)
    assert all(prover.verify(row["certificate"]).figures["upper"] == row["upper"] for row in rows)
    assert certificates(tmp_path) == expected


def test_two_runs_share_one_folder(folder, expected, tmp_path):
    runs = [start("audit", folder, *BUDGET, "--out", tmp_path, "--json") for _ in range(2)]
    first, second = (process.communicate(timeout=120) for process in runs)
    assert first == second
    assert (len(rows_of(first[0])), first[1]) == (8, "")
    assert certificates(tmp_path) == expected


def test_ctrl_c_reaches_the_workers_and_keeps_their_best(folder, tmp_path):
    easy = save(strassen(), tmp_path / "easy.json")
    hard = sorted(folder.iterdir())[:2]
    arguments = ("audit", easy, *hard, "--time", 600, "--jobs", 2, "--json")
    with start(*arguments, start_new_session=True) as process:
        process.stdout.readline()
        time.sleep(1)
        os.killpg(process.pid, signal.SIGINT)
        stdout, stderr = process.communicate(timeout=60)
    assert (process.returncode, stderr) == (130, "cn122-prove: interrupted\n")
    assert rows_of(stdout)
    assert all(row["interrupted"] for row in rows_of(stdout))


def test_local_jobs_give_the_same_results_and_open_no_port(folder, expected, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "import sys\n"
        "print('watching', file=sys.stderr)\n"
        "events = ('socket.bind', 'socket.connect')\n"
        "sys.addaudithook(lambda event, _: event in events and print(event, file=sys.stderr))\n"
    )
    out = tmp_path / "out"
    with start(
        "audit", folder, *BUDGET, "--jobs", 2, "--out", out, "--json", python_path=[tmp_path]
    ) as process:
        stdout, stderr = process.communicate(timeout=120)
    assert stderr.count("watching") >= 3
    assert "socket" not in stderr
    assert [row["file"] for row in rows_of(stdout)] == [str(path) for path in sorted(folder.iterdir())]
    assert certificates(out) == expected
