"""Worker processes on this machine, joined to the parent by pipes.

The standard library's pools don't fit an overnight run: one worker that the system kills breaks or hangs
the whole pool, and their workers outlive a parent that is killed.
"""

import contextlib
import math
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any

from prover.workers.executor import Done, Executor, WorkerLostError

GRACE_SECONDS = 60.0
"""How long interrupted calls get to check and hand in their best so far. A second Ctrl-C ends the wait."""


@dataclass
class _Call:
    tag: Any
    message: tuple[Callable[..., Any], tuple[Any, ...]]
    place: int | None = None
    started: bool = False
    resent: bool = False


@dataclass
class _Worker:
    process: BaseProcess
    pipe: Connection
    call: _Call | None = None
    place: int | None = None

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


class ProcessExecutor(Executor):
    """Starts a worker only when there is a call for it, and replaces one that died."""

    def __init__(self, jobs: int) -> None:
        self._jobs = jobs
        self._workers: list[_Worker] = []
        self._busy: dict[Any, _Worker] = {}

    @property
    def slots(self) -> int:
        return self._jobs

    @property
    def pending(self) -> int:
        return len(self._busy)

    def submit(self, tag: Any, function: Callable[..., Any], *arguments: Any) -> None:
        self._send(_Call(tag, (function, arguments)))

    def submit_to(self, place: Any, tag: Any, function: Callable[..., Any], *arguments: Any) -> None:
        self._send(_Call(tag, (function, arguments), place))

    def next_done(self, patience: float = math.inf) -> Done:
        while not (done := self._receive(wait(list(self._busy))[0])):
            pass
        return done

    def interrupt(self) -> list[Done]:
        for worker in self._busy.values():
            if worker.process.pid and worker.process.is_alive():
                os.kill(worker.process.pid, signal.SIGINT)
        ended = []
        deadline = time.monotonic() + GRACE_SECONDS
        with contextlib.suppress(KeyboardInterrupt):
            while self._busy and (ready := wait(list(self._busy), max(0.0, deadline - time.monotonic()))):
                ended.append(self._receive(ready[0], resend=False))
        return [done for done in ended if done and done.error is None]

    def close(self) -> None:
        self._busy.clear()
        while self._workers:
            self._workers.pop().stop()

    def _send(self, call: _Call) -> None:
        idle = (each for each in self._workers if each.pipe not in self._busy and each.process.is_alive())
        worker = next((each for each in idle if each.place == call.place), None) or self._start()
        worker.call, worker.place = call, call.place
        # If the worker has just died, `next_done` reports it.
        with contextlib.suppress(ConnectionError):
            worker.pipe.send(call.message)
        self._busy[worker.pipe] = worker

    def _start(self) -> _Worker:
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        worker = _Worker(context.Process(target=_serve, args=(theirs,), daemon=True), ours)
        with _ctrl_c_held_back(), theirs:
            worker.process.start()
            self._workers.append(worker)
        return worker

    def _receive(self, pipe: Any, resend: bool = True) -> Done | None:
        """None while the call goes on. A worker answers twice: as it starts a call, and as it ends it."""
        worker = self._busy.pop(pipe)
        call = worker.call
        assert call
        try:
            reply = pipe.recv()
        except (EOFError, OSError):
            self._workers.remove(worker)
            worker.stop()
            return self._lost(call, worker.process.exitcode, resend)
        if not call.started:
            call.started, self._busy[pipe] = True, worker
            return None
        return Done(call.tag, *reply)

    def _lost(self, call: _Call, status: int | None, resend: bool) -> Done | None:
        if call.started:
            return Done(call.tag, error=WorkerLostError(f"its worker process died with status {status}"))
        if resend and not call.resent:
            call.resent = True
            self._send(call)
            return None
        cause = f"never started: the worker processes die before they take any work (status {status})"
        return Done(call.tag, error=WorkerLostError(cause))


@contextlib.contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """A child inherits the mask, so Ctrl-C can't hit it before it has a handler."""
    resource_tracker.ensure_running()  # Starting it would lift the mask.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(pipe: Connection) -> None:
    threading.Thread(target=_die_with_parent, daemon=True).start()
    signal.signal(signal.SIGINT, _interrupt_once)
    with contextlib.suppress(EOFError, OSError, KeyboardInterrupt):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
        while True:
            function, arguments = pipe.recv()
            pipe.send("started")
            try:
                reply: tuple[Any, Exception | None] = function(*arguments), None
            except Exception as error:
                reply = None, error
            pipe.send(reply)


def _interrupt_once(*_: object) -> None:
    """Ctrl-C comes twice, from the terminal and from the parent."""
    signal.signal(signal.SIGINT, lambda *_: None)
    raise KeyboardInterrupt


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
