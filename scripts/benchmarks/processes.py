"""Run child processes, and measure them."""

import json
import os
import queue
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Container, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


class ChildFailed(Exception):
    """A measured command exited with an unexpected code."""


@dataclass(frozen=True)
class Measured:
    """One finished child process."""

    seconds: float
    """Wall time."""
    cpu_seconds: float
    megabytes: float
    """The peak resident memory of its largest process. It reads no lower than the benchmark's own."""
    stdout: str
    stderr: str

    @property
    def rows(self) -> list[dict[str, Any]]:
        """What --json printed."""
        return [json.loads(line) for line in self.stdout.splitlines()]


def python(
    *arguments: object,
    memory: int | None = None,
    exits: Container[int] = (0,),
    interpreter: Path | None = None,
) -> Measured:
    """Run Python with `arguments`, in at most `memory` bytes. Raises on an exit not in `exits`."""
    command = [str(interpreter or sys.executable), *map(str, arguments)]
    cap = partial(resource.setrlimit, resource.RLIMIT_AS, (memory, memory)) if memory else None
    with tempfile.TemporaryFile("w+") as stdout, tempfile.TemporaryFile("w+") as stderr:
        start = time.perf_counter()
        with subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr, preexec_fn=cap
        ) as child:
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
        seconds = time.perf_counter() - start
        stdout.seek(0)
        stderr.seek(0)
        cpu_seconds, megabytes = usage.ru_utime + usage.ru_stime, usage.ru_maxrss * _MAXRSS_BYTES / 1e6
        measured = Measured(seconds, cpu_seconds, megabytes, stdout.read(), stderr.read())
    if child.returncode not in exits:
        last_words = (measured.stderr or measured.stdout).strip().rpartition("\n")[2]
        raise ChildFailed(f"python {' '.join(command[1:])} exited with {child.returncode}: {last_words}")
    return measured


def product(*arguments: object, memory: int | None = None, exits: Container[int] = (0,)) -> Measured:
    """Run cn122-prove with `arguments`."""
    return python("-m", "prover", *arguments, memory=memory, exits=exits)


def on_own_cores(work: Callable[[Item], Result], items: Iterable[Item], jobs: int) -> Iterator[Result]:
    """`work` of each item, in order, `jobs` at a time. On Linux a job's children get one core alone."""
    cores: queue.SimpleQueue[int] = queue.SimpleQueue()
    available = sorted(os.sched_getaffinity(0)) if sys.platform == "linux" else range(os.cpu_count() or 1)
    for core in available:
        cores.put(core)

    def take_core() -> None:
        if sys.platform == "linux":
            os.sched_setaffinity(0, {cores.get()})  # Of this thread, and so of the children that it starts.

    with ThreadPoolExecutor(min(jobs, len(available)), initializer=take_core) as pool:
        yield from pool.map(work, items)
