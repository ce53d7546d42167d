"""A run's state on disk, whatever it holds: its lock, its atomic writes, and its errors."""

import contextlib
import fcntl
import json
import math
import os
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Any, Generic, TypeVar

from prover.atomic import write_atomically
from prover.errors import InputError, OutputError, ReplayError

_SECONDS_APART = 1.0
_MOST_SHARE = 0.05
"""Of the time, for writing a large state."""

AnyState = TypeVar("AnyState")


class CheckpointFile(ABC, Generic[AnyState]):
    """One JSON object with a format and a version."""

    def __init__(self, path: str, format: str, version: int) -> None:
        self.path = path
        self._head = {"format": format, "version": version}
        self._version = version
        self._due_at = -math.inf

    @abstractmethod
    def _members(self, state: AnyState) -> dict[str, Any]:
        """All but the format and the version."""

    @contextlib.contextmanager
    def held(self) -> Iterator[None]:
        """Keep other runs off it. The system releases the lock of a process that is killed."""
        folder, name = os.path.split(self.path)
        with contextlib.ExitStack() as stack:
            try:
                os.makedirs(folder, exist_ok=True)
                lock = stack.enter_context(open(os.path.join(folder, f".{name}.lock"), "ab"))
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError as error:
                raise OutputError(
                    f"{self.path}: the same search is running; give this one another --seed"
                ) from error
            except OSError as error:
                cause = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
                raise OutputError(f"{folder}: can't be written: {cause}") from error
            yield

    def save_if_due(self, state: AnyState) -> None:
        """With many workers, rounds end far more often than the file is worth writing."""
        if time.monotonic() >= self._due_at:
            self.save(state)

    def save(self, state: AnyState) -> None:
        """Replace the file, whole or not at all."""
        began, content = time.monotonic(), self._head | self._members(state)
        write_atomically(self.path, json.dumps(content, separators=(",", ":"), default=str) + "\n")
        self._due_at = time.monotonic() + max(_SECONDS_APART, (time.monotonic() - began) / _MOST_SHARE)

    def _read(self, state_of: Callable[[Any], AnyState]) -> AnyState | None:
        """The stored state, or None. `state_of` may raise whatever JSON of another layout makes it raise."""
        try:
            with open(self.path, "rb") as stream:
                content = json.load(stream)
            if content["format"] != self._head["format"]:
                raise ValueError("it is of another format")
            if not 1 <= as_whole(content["version"]) <= self._version:
                raise InputError(
                    f"{self.path}: this release can't read a checkpoint of version {content['version']}"
                )
            return state_of(content)
        except FileNotFoundError:
            return None
        except OSError as error:
            raise InputError(f"{self.path}: can't be read: {error.strerror}") from error
        except (
            ValueError,
            TypeError,
            KeyError,
            AttributeError,
            OverflowError,
            RecursionError,
            ReplayError,
        ) as error:
            cause = f"it lacks {error}" if isinstance(error, KeyError) else error
            raise InputError(
                f"{self.path}: the checkpoint is damaged ({cause}); move it away to start again"
            ) from error


def as_text(value: Any) -> str:
    """A JSON string."""
    if not isinstance(value, str):
        raise ValueError(f"{value!r:.20} is not text")
    return value


def as_integer(value: Any) -> int:
    """A JSON integer."""
    if type(value) is not int:
        raise ValueError(f"{value!r:.20} is not an integer")
    return value


def as_whole(value: Any) -> int:
    """One that is not negative."""
    as_amount(value)
    return as_integer(value)


def as_amount(value: Any) -> float:
    """A finite number that is not negative."""
    if type(value) not in (int, float) or not 0 <= value < math.inf:
        raise ValueError(f"{value!r:.20} is not an amount")
    return float(value)
