"""Run a call in a child process, as nothing else stops native code that runs away or overflows its stack."""

import faulthandler
import gc
import os
import pickle
import resource
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

from prover.errors import LimitError

_Result = TypeVar("_Result")
_STALL_SECONDS = 5
_BYTES_A_SECOND = 2**18


def isolated(work: Callable[[], _Result], size: int, runaway: str) -> _Result:
    """What `work` returns or raises. `size` is that of its input in bytes, and `runaway` a message."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            os.close(reading)
            _confine(_STALL_SECONDS + size / _BYTES_A_SECOND)
            try:
                outcome: object = work()
            except Exception as error:
                outcome = error
            signal.setitimer(signal.ITIMER_PROF, 0)
            with open(writing, "wb") as pipe:
                pickle.dump(outcome, pipe)
            os._exit(0)
        finally:
            os._exit(1)
    os.close(writing)
    try:
        with open(reading, "rb") as pipe:
            result: _Result | Exception = pickle.load(pipe)
    except (EOFError, pickle.UnpicklingError):
        result = MemoryError()
    finally:
        with suppress(ProcessLookupError, ChildProcessError):
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
    if isinstance(result, MemoryError | RecursionError):
        raise LimitError(runaway)
    if isinstance(result, Exception):
        raise result
    return result


def _confine(seconds: float) -> None:
    """End the process once one native call has computed for `seconds`: no handler runs during such a call."""
    faulthandler.disable()
    gc.disable()
    sys.setrecursionlimit(2**22)  # The walks recurse along chains of gates.
    for limit, amount in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_STACK, 2**26)):
        with suppress(ValueError, OSError):
            resource.setrlimit(limit, (amount, resource.getrlimit(limit)[1]))
    signal.signal(signal.SIGPROF, signal.SIG_DFL)
    signal.signal(signal.SIGVTALRM, lambda *_: signal.setitimer(signal.ITIMER_PROF, seconds))
    signal.setitimer(signal.ITIMER_PROF, seconds)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.5, 0.5)


@contextmanager
def no_files() -> Iterator[None]:
    """Within the child, make each attempt to open a file fail."""
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (0, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)
