"""The state of a search on disk. docs/reference/checkpoint.md gives the format."""

import re
from fractions import Fraction
from typing import Any

from prover.algebra import Circuit, Gate, Wire, exact
from prover.searching.candidate import Candidate, Problem
from prover.searching.checkpoint_file import CheckpointFile, as_amount, as_integer, as_text, as_whole
from prover.searching.state import Runner, State

FORMAT = "cn122-search-checkpoint"
VERSION = 2


class Checkpoint(CheckpointFile[State]):
    """One file for one group of starts, problem and seed."""

    def __init__(self, path: str, problem: Problem) -> None:
        super().__init__(path, FORMAT, VERSION)
        self._problem = problem

    def _members(self, state: State) -> dict[str, Any]:
        return {
            "rounds": sum(each.rounds for each in state.runners),
            "steps": state.steps,
            "seconds": state.seconds,
            "moves": state.moves,
            "runners": list(map(_encoded_runner, state.runners)),
        }

    def load(self, first: Runner) -> State | None:
        """The stored state, with every scheme checked, or None. Version 1 holds the run of `first` alone."""
        return self._read(lambda content: self._state(content, first))

    def _state(self, content: Any, first: Runner) -> State:
        alone = {"key": first.key, "name": first.name, "credit": None, "gain": 0}
        runners = [content | alone] if content["version"] == 1 else content["runners"]
        return State(
            list(map(self._runner, runners)), as_amount(content["seconds"]), as_whole(content["moves"])
        )

    def _runner(self, content: Any) -> Runner:
        return Runner(
            as_text(content["key"]),
            as_text(content["name"]),
            None if content["credit"] is None else as_text(content["credit"]),
            self._candidate(content["start"]),
            self._candidate(content["best"]),
            {int(lane): self._candidate(walker) for lane, walker in content["walkers"].items()},
            as_whole(content["rounds"]),
            as_amount(content["steps"]),
            as_amount(content["gain"]),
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
    return Wire(exact(Fraction(factor)) if is_fraction else as_integer(factor), as_integer(slot))
