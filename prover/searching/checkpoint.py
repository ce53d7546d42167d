"""The state of a search on disk. docs/reference/checkpoint.md gives the format."""

import contextlib
import fcntl
import json
import math
import os
import re
import time
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from prover.algebra import Circuit, Gate, Wire, exact
from prover.atomic import write_atomically
from prover.errors import InputError, OutputError, ReplayError
from prover.searching.candidate import Candidate, Problem
from prover.searching.state import Runner, State

FORMAT = "cn122-search-checkpoint"
VERSION = 2
_SECONDS_APART = 1.0


class Checkpoint:
    """One file for one group of starts, problem and seed."""

    def __init__(self, path: str, problem: Problem) -> None:
        self.path = path
        self._problem = problem
        self._saved_at = -math.inf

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

    def save_if_due(self, state: State) -> None:
        """With many workers, rounds end far more often than the file is worth writing."""
        if time.monotonic() - self._saved_at >= _SECONDS_APART:
            self.save(state)

    def save(self, state: State) -> None:
        """Replace the file, whole or not at all."""
        content = {
            "format": FORMAT,
            "version": VERSION,
            "rounds": sum(each.rounds for each in state.runners),
            "steps": state.steps,
            "seconds": state.seconds,
            "moves": state.moves,
            "runners": list(map(_encoded_runner, state.runners)),
        }
        write_atomically(self.path, json.dumps(content, separators=(",", ":"), default=str) + "\n")
        self._saved_at = time.monotonic()

    def load(self, first: Runner) -> State | None:
        """The stored state, with every scheme checked, or None. Version 1 holds the run of `first` alone."""
        try:
            with open(self.path, "rb") as stream:
                return self._state(json.load(stream), first)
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

    def _state(self, content: Any, first: Runner) -> State:
        if content["format"] != FORMAT:
            raise ValueError("it is of another format")
        if not 1 <= _whole(content["version"]) <= VERSION:
            raise InputError(
                f"{self.path}: this release can't read a checkpoint of version {content['version']}"
            )
        alone = {"key": first.key, "name": first.name, "credit": None, "gain": 0}
        runners = [content | alone] if content["version"] == 1 else content["runners"]
        return State(list(map(self._runner, runners)), _amount(content["seconds"]), _whole(content["moves"]))

    def _runner(self, content: Any) -> Runner:
        return Runner(
            _text(content["key"]),
            _text(content["name"]),
            None if content["credit"] is None else _text(content["credit"]),
            self._candidate(content["start"]),
            self._candidate(content["best"]),
            {int(lane): self._candidate(walker) for lane, walker in content["walkers"].items()},
            _whole(content["rounds"]),
            _amount(content["steps"]),
            _amount(content["gain"]),
        )

    def _candidate(self, content: Any) -> Candidate:
        n, m, p = shape = self._problem.shape
        sizes = (n * m, m * p, p * n) * (2 if self._problem.model.free else 1)
        circuits = tuple(
            Circuit(
                inputs,
                tuple(Gate(*_term(*gate[:2]), *_term(*gate[2:])) for gate in circuit["gates"]),
                tuple(_term(*wire) for wire in circuit["outputs"]),
            )
            for inputs, circuit in zip(sizes, content, strict=True)
        )
        return self._problem.admit(Candidate(shape, self._problem.ring, circuits[:3], circuits[3:]))


def _encoded_runner(runner: Runner) -> dict[str, Any]:
    walkers = {lane: _encoded(walker) for lane, walker in runner.walkers.items()}
    return vars(runner) | {"start": _encoded(runner.start), "best": _encoded(runner.best), "walkers": walkers}


def _encoded(candidate: Candidate) -> list[dict[str, Any]]:
    return [{"gates": each.gates, "outputs": each.outputs} for each in candidate.circuits + candidate.bases]


def _term(factor: Any, slot: Any) -> Wire:
    is_fraction = isinstance(factor, str) and re.fullmatch(r"-?\d+/[1-9]\d*", factor)
    return Wire(exact(Fraction(factor)) if is_fraction else _integer(factor), _integer(slot))


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{value!r:.20} is not text")
    return value


def _integer(value: Any) -> int:
    if type(value) is not int:
        raise ValueError(f"{value!r:.20} is not an integer")
    return value


def _whole(value: Any) -> int:
    _amount(value)
    return _integer(value)


def _amount(value: Any) -> float:
    if type(value) not in (int, float) or not 0 <= value < math.inf:
        raise ValueError(f"{value!r:.20} is not an amount")
    return float(value)
