"""An existing Dask cluster. Calls and results travel over its connections, so no disk is shared."""

import logging
import queue
import time
from collections.abc import Callable
from concurrent.futures import CancelledError
from typing import Any

from prover.errors import MissingPartError, ProverError
from prover.workers.executor import ClusterError, Done, Executor, WorkerLostError

CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 2.0
_log = logging.getLogger(__name__)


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
        self._tags: dict[Any, Any] = {}
        self._ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._count_threads()
        if not self._threads:
            _log.warning("%s: the cluster has no worker yet; waiting for one", address)

    @property
    def slots(self) -> int:
        if time.monotonic() - self._counted > _RECOUNT_SECONDS:
            self._count_threads()
        return max(self._threads, 1)

    @property
    def pending(self) -> int:
        return len(self._tags)

    @property
    def has_room(self) -> bool:
        # Calls in reserve keep the workers busy while a result is checked, and feed those that join.
        return self.pending < 2 * self.slots + 2

    def submit(self, tag: Any, function: Callable[..., Any], *arguments: Any) -> None:
        try:
            future = self._client.submit(_Call(function, arguments), pure=False)
        except Exception as error:
            raise self._failure("the scheduler takes no more work", error) from error
        self._tags[future] = tag
        future.add_done_callback(self._ended.put)

    def next_done(self) -> Done:
        future = self._ended.get()
        tag = self._tags.pop(future)
        try:
            return Done(tag, future.result())
        except (ProverError, MemoryError) as error:
            return Done(tag, error=error)
        except self._dask.KilledWorker:
            return Done(tag, error=WorkerLostError("every worker that took it died"))
        except (CancelledError, OSError) as error:
            raise self._failure("the connection to the scheduler was lost", error) from error
        except Exception as error:
            cause = "the work failed there; scheduler and workers need this version of cn122-prove"
            raise self._failure(cause, error) from error
        finally:
            future.release()

    def close(self) -> None:
        self._tags.clear()
        self._client.close()

    def _count_threads(self) -> None:
        try:
            self._threads: int = sum(self._client.nthreads().values())
        except Exception as error:
            raise self._failure("the connection to the scheduler was lost", error) from error
        self._counted = time.monotonic()

    def _failure(self, what: str, error: BaseException) -> ClusterError:
        detail = str(error).strip().partition("\n")[0] or type(error).__name__
        return ClusterError(f"{self._address}: {what} ({detail})")


class _Call:
    """Hides the arguments from Dask, which would walk through them and rebuild their containers."""

    def __init__(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        self.__name__ = getattr(function, "__name__", "call")
        self._function, self._arguments = function, arguments

    def __call__(self) -> Any:
        return self._function(*self._arguments)
