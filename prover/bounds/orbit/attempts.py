"""One try at closing the bounds of one moved map. It is the piece of work that a worker gets."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

from prover.algebra import Circuit, LinearMap
from prover.bounds.circuits.search import CircuitSearch
from prover.bounds.lower.prover import LowerProver
from prover.bounds.lower.searches import Evidence
from prover.bounds.orbit.ledger import Pair, Raised, raised_by

_FIRST_STEPS, _GROWTH, _MOST_GROWTHS = 0.25, 4, 20
_OVERHEAD_STEPS = 0.5
_CIRCUIT_SHARE = 0.25
_LEAST_ALLOWANCE, _STEPS_FOR_FULL_ALLOWANCE = 0.02, 2000.0


def steps_of(tries: int) -> float:
    """What a map gets after so many tries. Nearly all are done with at the first."""
    return float(_OVERHEAD_STEPS + _FIRST_STEPS * _GROWTH ** min(tries, _MOST_GROWTHS))


@dataclass(frozen=True)
class Attempt:
    """A map, and what is known about it."""

    pair: Pair
    map: LinearMap
    bound: int
    evidence: Evidence | None
    circuit: Circuit | None
    enough: int
    """A bound that puts its triple out of the running."""
    tries: int
    steps: float
    seed: int


@dataclass(frozen=True)
class Gain:
    """What came of an attempt. Its circuit has been replayed."""

    pair: Pair
    raised: Raised | None
    circuit: Circuit | None
    steps: float


def run_attempts(attempts: Sequence[Attempt], seconds: float) -> list[Gain]:
    """One after the other, all within `seconds`."""
    deadline = time.monotonic() + seconds
    return [_run(each, deadline) for each in attempts]


def _run(attempt: Attempt, deadline: float) -> Gain:
    circuit, spent, seed = attempt.circuit, _OVERHEAD_STEPS, attempt.seed + attempt.tries
    if attempt.tries:
        search = CircuitSearch(attempt.map, seed, circuit)
        spent += search.run(_CIRCUIT_SHARE * attempt.steps, deadline - time.monotonic(), attempt.bound)
        circuit = search.circuit()
    allowance = min(1.0, max(_LEAST_ALLOWANCE, attempt.steps / _STEPS_FOR_FULL_ALLOWANCE))
    prover = LowerProver(attempt.map, seed, start=attempt.evidence, allowance=allowance)
    enough = min(attempt.enough, circuit.cost) if circuit else attempt.enough
    if enough > attempt.bound:
        spent += prover.run(attempt.steps - spent, deadline - time.monotonic(), enough)
    raised = raised_by(prover, attempt.map) if prover.bound > attempt.bound else None
    return Gain(attempt.pair, raised, prover.circuit() or circuit, spent)
