"""An existing Dask cluster. Calls and results travel over its connections, so no disk is shared."""

import contextlib
import functools
import inspect
import logging
import math
import pickle
import queue
import time
import uuid
from collections.abc import Callable, Hashable, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from prover.errors import MissingPartError, ProverError
from prover.workers import remote
from prover.workers.executor import ClusterError, Done, Executor, NoWorkerError, WorkerLostError

CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 2.0
_POLL_SECONDS = 0.2
_PICK_UP_SECONDS = 3.0
"""How long a cluster that has workers is given to start a call, however little patience is left."""
_MOST_SUBMISSIONS = 10
_RUN = "exec(source, scope := {}) or scope['run'](*arguments)"
_log = logging.getLogger(__name__)


@dataclass
class _Call:
    tag: Any
    pickled: bytes
    """Pickled here, so that the scheduler needs no package, and a worker is checked before it unpickles."""
    worker: str | None = None
    submissions: int = 0
    started_on: list[str] = field(default_factory=list)


class ClusterExecutor(Executor):
    """Dask runs a call again if its worker dies. Workers may join and leave at any time."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError as error:
            raise MissingPartError(
                "--scheduler needs Dask: install the extra 'cluster' (pip install distributed)"
            ) from error
        self._dask: Any = distributed
        self._address = address
        try:
            # A client that is given a malformed address hangs while it is closed.
            if self._dask.comm.parse_address(address)[0] != "inproc":
                self._dask.comm.get_address_host_port(address)
        except (ValueError, TypeError, NotImplementedError) as error:
            raise self._failure("not an address such as tcp://10.0.0.1:8786", error) from error
        try:
            self._client = self._dask.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise self._failure("no Dask scheduler answers there", error) from error
        self._calls: dict[str, _Call] = {}
        self._ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._futures: dict[str, Any] = {}
        self._source, self._build = inspect.getsource(remote), remote.build_of(import_module("prover"))
        self._topic = f"cn122-prove-{uuid.uuid4().hex}"
        self._client.subscribe_topic(self._topic, self._note_start)
        self._threads: dict[str, int] = {}
        self._counted, self._deserted = -math.inf, False
        self._count_threads()

    @property
    def slots(self) -> int:
        self._count_threads()
        return max(sum(self._threads.values()), 1)

    @property
    def pending(self) -> int:
        return len(self._calls)

    @property
    def has_room(self) -> bool:
        # Calls in reserve keep the workers busy while a result is checked, and feed those that join.
        return self.pending < 2 * self.slots + 2

    def submit(self, tag: Any, function: Callable[..., Any], *arguments: Any) -> None:
        self._send(_Call(tag, pickle.dumps((function, arguments))))

    def places(self, wanted: int = 0) -> Sequence[Hashable]:
        self._count_threads()
        threads = self._threads.items()
        found = [(worker, each) for worker, count in threads for each in range(count)]
        return found if found else [(None, 0)]

    def submit_to(self, place: Any, tag: Any, function: Callable[..., Any], *arguments: Any) -> None:
        self._send(_Call(tag, pickle.dumps((function, arguments)), place[0]))

    def next_done(self, patience: float = math.inf) -> Done:
        began = time.monotonic()
        while True:
            with contextlib.suppress(queue.Empty):
                if done := self._receive(self._ended.get(timeout=_POLL_SECONDS)):
                    return done
            self._count_threads()
            if self._is_running():
                began, patience = time.monotonic(), patience - (time.monotonic() - began)
            elif time.monotonic() - began > max(patience, _PICK_UP_SECONDS if self._threads else 0):
                cause = "its workers are busy with other work" if self._threads else "it has no worker"
                raise NoWorkerError(f"{self._address}: the time ran out waiting for the cluster: {cause}")

    def close(self) -> None:
        self._calls.clear()
        self._futures.clear()
        self._client.close()

    def _send(self, call: _Call) -> None:
        key = f"cn122-{uuid.uuid4().hex}"
        scope = {"source": self._source, "arguments": (self._build, self._topic, key, call.pickled)}
        call.submissions += 1
        self._calls[key] = call
        wish = {"workers": [call.worker], "allow_other_workers": True} if call.worker else {}
        try:
            self._futures[key] = self._client.submit(functools.partial(eval, _RUN, scope), key=key, **wish)
        except Exception as error:
            raise self._failure("the scheduler takes no more work", error) from error
        self._futures[key].add_done_callback(self._ended.put)

    def _receive(self, future: Any) -> Done | None:
        """None if the call was sent again."""
        call = self._calls.pop(future.key)
        del self._futures[future.key]
        try:
            unfit, reply = future.result()
            value, failure = (None, None) if unfit else pickle.loads(reply)
        except self._dask.KilledWorker as error:
            return self._lost(call, error.allowed_failures)
        except (CancelledError, OSError) as error:
            raise self._failure("the connection to the scheduler was lost", error) from error
        except Exception as error:
            raise self._failure("the work failed there", error) from error
        finally:
            future.release()
        if unfit:
            raise ClusterError(f"{self._address}: {unfit}")
        if failure and not isinstance(failure, ProverError | MemoryError):
            raise self._failure("the work failed there", failure) from failure
        return Done(call.tag, value, failure)

    def _lost(self, call: _Call, allowed_failures: int) -> Done | None:
        """Dask counts a death against every call in that worker's queue. Here only a start counts."""
        if len(call.started_on) > allowed_failures:
            cause = f"every worker that ran it died ({', '.join(call.started_on)})"
        elif call.submissions < _MOST_SUBMISSIONS:
            self._send(call)
            return None
        else:
            cause = "given up: the cluster's workers keep dying while it waits for its turn"
        return Done(call.tag, error=WorkerLostError(cause))

    def _note_start(self, event: tuple[float, tuple[str, str]]) -> None:
        _, (key, worker) = event
        if call := self._calls.get(key):
            call.started_on.append(worker)

    def _is_running(self) -> bool:
        return any(worker in self._threads for call in self._calls.values() for worker in call.started_on)

    def _count_threads(self) -> None:
        if time.monotonic() - self._counted < (_RECOUNT_SECONDS if self._threads else _POLL_SECONDS):
            return
        try:
            self._threads = self._client.nthreads()
        except Exception as error:
            raise self._failure("the connection to the scheduler was lost", error) from error
        if not self._threads and not self._deserted:
            _log.warning("%s: the cluster has no worker; waiting for one", self._address)
        self._counted, self._deserted = time.monotonic(), not self._threads

    def _failure(self, what: str, error: BaseException) -> ClusterError:
        detail = str(error).strip().partition("\n")[0] or type(error).__name__
        return ClusterError(f"{self._address}: {what} ({detail})")
