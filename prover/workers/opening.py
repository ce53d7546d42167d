"""Choose where calls run."""

import os

from prover.errors import InputError
from prover.workers.executor import Executor, InlineExecutor


def open_executor(jobs: int = 1, scheduler: str | None = None) -> Executor:
    """The cluster at `scheduler`, or else `jobs` processes (0: one a core), which open no port."""
    if isinstance(jobs, bool) or not isinstance(jobs, int) or jobs < 0:
        raise InputError(f"jobs must be a whole number, at least 0, not {jobs!r}")
    if scheduler is not None:
        from prover.workers.cluster import ClusterExecutor

        return ClusterExecutor(scheduler)
    jobs = jobs or _cores()
    if jobs == 1:
        return InlineExecutor()
    from prover.workers.processes import ProcessExecutor

    return ProcessExecutor(jobs)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
