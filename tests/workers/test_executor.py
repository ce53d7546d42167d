import os
import signal
import time

import pytest

from prover.errors import InputError
from prover.workers.executor import WorkerLostError
from prover.workers.opening import open_executor


@pytest.mark.parametrize("jobs", [1, 2])
def test_every_call_comes_back_with_its_tag(jobs):
    waiting, results = list(range(-1, 8)), {}
    with open_executor(jobs) as executor:
        while waiting or executor.pending:
            while waiting and executor.has_room:
                executor.submit(waiting[-1], divmod, 100, waiting.pop())
            assert executor.pending <= jobs
            done = executor.next_done()
            results[done.tag] = done
    with pytest.raises(ZeroDivisionError):
        results.pop(0).result()
    assert {tag: done.result() for tag, done in results.items()} == {
        n: divmod(100, n) for n in range(-1, 8) if n
    }


def test_a_dead_worker_fails_its_own_call_and_is_replaced():
    with open_executor(2) as executor:
        executor.submit("pid", os.getpid)
        pid = executor.next_done().result()
        executor.submit("fatal", os._exit, 7)
        with pytest.raises(WorkerLostError, match="its worker process died with status 7"):
            executor.next_done().result()
        executor.submit("pid", os.getpid)
        assert executor.next_done().result() not in (pid, os.getpid())


def test_a_call_that_had_not_started_survives_its_worker():
    with open_executor(2) as executor:
        executor.submit("pid", os.getpid)
        pid = executor.next_done().result()
        os.kill(pid, signal.SIGSTOP)
        executor.submit("innocent", abs, -1)
        os.kill(pid, signal.SIGKILL)
        assert executor.next_done().result() == 1


def test_workers_that_cannot_start_are_not_the_fault_of_the_call(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(
        "import os, sys\nif '--multiprocessing-fork' in sys.orig_argv:\n    os._exit(9)\n"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with open_executor(2) as executor, pytest.raises(WorkerLostError, match=r"never started.*status 9"):
        executor.submit("innocent", abs, -1)
        executor.next_done().result()


def test_an_interrupt_reaches_a_worker_that_is_still_starting(capfd):
    with open_executor(2) as executor:
        executor.submit("sleep", time.sleep, 60)
        assert executor.interrupt() == []
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("jobs", [-1, 1.5, "2"])
def test_a_wrong_number_of_jobs_is_refused(jobs):
    with pytest.raises(InputError, match="jobs"):
        open_executor(jobs)
