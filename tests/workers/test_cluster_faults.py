"""Each fault of a cluster is told promptly, with its cause. The clusters are local, on 127.0.0.1."""

import operator
import os
import shutil
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

import prover
from prover.errors import MissingPartError
from prover.workers import cluster
from prover.workers.executor import ClusterError, NoWorkerError, WorkerLostError
from prover.workers.opening import open_executor
from prover.workers.remote import build_of
from tests.running import hard_scheme, run, save, start

distributed = pytest.importorskip("distributed", reason="needs the extra 'cluster'")


@pytest.fixture
def scheduler(tmp_path):
    """One with no worker, which gives a call up at the first death."""
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    own = {"allowed_failures": 0, "dashboard": False}
    with distributed.LocalCluster(n_workers=0, processes=False, scheduler_kwargs=own, **options) as local:
        yield local.scheduler


@pytest.fixture
def add_worker(scheduler, tmp_path):
    """Starts a worker process, which first runs some Python."""
    processes = []

    def add(prelude=""):
        (tmp_path / "worker.py").write_text(
            f"import sys\n{prelude}\nfrom distributed.cli.dask_worker import main\nmain()\n"
        )
        flags = ("--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard", "--no-nanny")
        arguments = (scheduler.address, *flags, "--nthreads", 1, "--local-directory", tmp_path)
        known = set(scheduler.workers)
        processes.append(start(*arguments, module="worker", cwd=tmp_path, stdout=None, stderr=None))
        until(lambda: set(scheduler.workers) - known)
        return processes[-1]

    yield add
    for process in processes:
        process.kill()
        process.wait()


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def another_build(folder):
    """A copy of the package with the same version and one line more."""
    shutil.copytree(
        Path(prover.__file__).parent, folder / "prover", ignore=shutil.ignore_patterns("*.so", "*.pyc")
    )
    with open(folder / "prover" / "errors.py", "a") as stream:
        stream.write("# changed\n")
    return folder / "prover" / "__init__.py"


@pytest.mark.parametrize("fault", ["lacks cn122-prove", f"has cn122-prove {prover.__version__} (build"])
def test_a_worker_without_our_build_stops_the_run(scheduler, add_worker, tmp_path, fault):
    if fault.startswith("lacks"):
        add_worker("sys.modules['prover'] = None")
    else:
        add_worker(f"import prover\nprover.__file__ = {str(another_build(tmp_path / 'other'))!r}")
    (worker,) = scheduler.workers
    path = save(hard_scheme(), tmp_path / "hard.json")
    for command in ("audit", "search"):
        result = run(command, path, "--steps", 5, "--scheduler", scheduler.address)
        assert result.exit_code == 2
        assert f"the worker {worker} {fault}" in result.stderr


def test_a_build_is_told_by_its_version_and_sources_alone(tmp_path):
    def build(version="1"):
        return build_of(SimpleNamespace(__file__=tmp_path / "__init__.py", __version__=version))

    (tmp_path / "walk.cpp").write_bytes(b"a\n")
    first = build()
    (tmp_path / "walk.cpp").write_bytes(b"a\r\n")
    for name in ("_native.so", "._walk.cpp"):
        (tmp_path / name).write_bytes(b"b")
    assert build() == first != build("2")
    (tmp_path / "walk.cpp").write_bytes(b"b\n")
    assert build() != first


def test_patience_ends_only_while_no_call_runs(scheduler, add_worker, monkeypatch, caplog):
    with open_executor(scheduler=scheduler.address) as executor:
        executor.submit("slow", time.sleep, 1.5)
        with pytest.raises(NoWorkerError, match="it has no worker"):
            executor.next_done(0.1)
        assert caplog.text.count("waiting for one") == 1

        worker = add_worker()
        assert executor.next_done(120).tag == "slow"
        executor.submit("slower than our patience", time.sleep, 4)
        assert executor.next_done(0).error is None

        executor.submit(
            "no kernel", exec, f"import prover; raise prover.{MissingPartError.__name__}('no C++')", {}
        )
        with pytest.raises(ClusterError, match=r"the worker .* can't do the work: no C\+\+"):
            executor.next_done()

        monkeypatch.setattr(cluster, "_PICK_UP_SECONDS", 0.1)
        with distributed.Client(scheduler.address, set_as_default=False) as rival:
            others = rival.submit(time.sleep, 600)
            until(lambda: others.key in scheduler.tasks and scheduler.tasks[others.key].state == "processing")
            executor.submit("behind another's", abs, -1)
            with pytest.raises(NoWorkerError, match="busy with other work"):
                executor.next_done(0)
            worker.kill()
            with pytest.raises(NoWorkerError, match="it has no worker"):
                executor.next_done(3)


def test_only_the_call_that_ran_is_blamed_for_a_death(scheduler, add_worker, tmp_path):
    add_worker()
    gate = tmp_path / "gate"
    os.mkfifo(gate)
    with open_executor(scheduler=scheduler.address) as executor:
        executor.submit("fatal", exec, f"import os; open({str(gate)!r}).read(); os._exit(1)", {})
        with open(gate, "w"):
            executor.submit("innocent", operator.add, 1, 2)
            until(lambda: [task.state for task in list(scheduler.tasks.values())] == ["processing"] * 2)
        done = executor.next_done()
        assert (done.tag, type(done.error)) == ("fatal", WorkerLostError)
        assert "every worker that ran it died" in str(done.error)
        add_worker()
        assert executor.next_done().result() == 3


def test_a_search_with_no_workers_ends_at_its_time(scheduler, tmp_path):
    path = save(hard_scheme(), tmp_path / "hard.json")
    with start("search", path, "--time", 1, "--scheduler", scheduler.address, "--json") as process:
        try:
            stdout, stderr = process.communicate(timeout=60)
        finally:
            process.kill()
    assert (process.returncode, '"moves": 0' in stdout) == (0, True)
    assert "has no worker" in stderr
