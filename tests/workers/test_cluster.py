import json
import socket
import sys
from dataclasses import replace

import pytest

import prover
from prover.auditing import runner
from prover.auditing.certificate import certificate_bytes
from prover.auditing.job import search_remotely
from prover.workers import cluster
from prover.workers.executor import InlineExecutor
from tests.running import audit_rows, certificates, collection, hard_scheme, rows_of, run, save, start
from tests.schemes import strassen

BUDGET = ("--steps", 30, "--seed", 5)


def test_a_cluster_that_loses_a_worker_gives_the_results_of_a_local_run(dask_cluster, tmp_path, monkeypatch):
    address, (scheduler, victim, _) = dask_cluster
    collection(tmp_path / "in", 12)
    (tmp_path / "in" / "scheme05b.json").write_text("{")
    flags = ("--scheduler", address, "--json")
    with start("audit", "in", *BUDGET, "--out", "out", *flags, cwd=tmp_path) as process:
        first = process.stdout.readline()
        victim.kill()
        assert len(certificates(tmp_path / "out")) < 12
        remote = rows_of(first + process.stdout.read())
    assert process.returncode == 2

    monkeypatch.chdir(tmp_path)
    (tmp_path / "out").rename("remote")
    assert audit_rows("in", *BUDGET, "--out", "out", exit_code=2) == remote
    assert certificates(tmp_path / "out") == certificates(tmp_path / "remote")

    # Without its scheduler, a run ends with one line.
    easy = save(strassen(), tmp_path / "easy.json")
    with start("audit", easy, "in/scheme00.json", "--time", 3, *flags, cwd=tmp_path) as process:
        process.stdout.readline()
        scheduler.kill()
        stderr = process.communicate(timeout=120)[1]
    assert (process.returncode, len(stderr.splitlines())) == (2, 1)
    assert "scheduler" in stderr


def overclaimed(reply):
    forged = json.loads(reply.certificate)
    forged["factors"]["U"]["lower"] += 1
    return json.dumps(forged | {"lower": forged["lower"] + 1}).encode()


@pytest.mark.parametrize(
    "forge",
    [
        overclaimed,
        lambda reply: reply.certificate[:-9],
        lambda _: certificate_bytes(prover.audit(strassen())),
        lambda _: certificate_bytes(prover.audit(hard_scheme(), factor="U", steps=0)),
    ],
    ids=["a higher bound", "cut off", "another scheme", "one factor of three"],
)
def test_what_a_worker_returns_is_checked_before_it_is_stored(tmp_path, monkeypatch, forge):
    def faulty_worker(*arguments):
        reply = search_remotely(*arguments)
        return replace(reply, certificate=forge(reply))

    monkeypatch.setattr(runner, "open_executor", lambda *_: InlineExecutor())
    monkeypatch.setattr(runner, "search_remotely", faulty_worker)
    path = save(hard_scheme(), tmp_path / "hard.json")
    (failure,) = prover.audit_collection(path, steps=2, scheduler="unused", out=tmp_path / "out")
    assert (failure.exit_code, "internal" in failure.error) == (3, False)
    assert not certificates(tmp_path / "out")


def test_a_scheduler_that_does_not_answer_gets_one_line(tmp_path, monkeypatch):
    pytest.importorskip("distributed", reason="needs the extra 'cluster'")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(prover.ProverError, match="no Dask scheduler answers"):
            list(prover.audit_collection(save(strassen(), tmp_path / "easy.json"), scheduler=address))


@pytest.mark.parametrize("address", ["nonsense://127.0.0.1:1", "127.0.0.1", "127.0.0.1:port"])
def test_a_malformed_address_is_refused_before_any_connection(address, monkeypatch):
    monkeypatch.delattr(pytest.importorskip("distributed", reason="needs the extra 'cluster'"), "Client")
    with pytest.raises(prover.ProverError, match="not an address"):
        cluster.ClusterExecutor(address)


def test_without_dask_the_flag_names_the_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = run("audit", save(strassen(), tmp_path / "easy.json"), "--scheduler", "unused")
    assert (result.exit_code, "'cluster'" in result.stderr) == (2, True)
