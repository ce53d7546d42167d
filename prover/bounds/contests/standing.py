"""What is known about one map, in a form that can travel between processes."""

from dataclasses import dataclass, replace
from typing import Any

from prover.algebra import Basis, Circuit, LinearMap, Model
from prover.bounds.budget.limits import Budget
from prover.bounds.contests.contest import Contest


@dataclass(frozen=True)
class Task:
    """One map, with what its searches start from. The fields are those of `Contest`."""

    factor_map: LinearMap
    transposed: bool
    basis: Basis
    budget: Budget
    circuit: Circuit | None = None
    conversion: Circuit | None = None
    proved: int = 0
    evidence: Any = None
    proves: bool = True
    depth: int | None = None

    @property
    def model(self) -> Model:
        """How the additions are counted."""
        return Model(self.factor_map.ring, self.basis)

    def contest(self, seed: int, direction: bool | None = None) -> Contest:
        """Its two searches. With `direction`, the prover keeps to the map or to its transpose."""
        return Contest(
            self.factor_map,
            transposed=self.transposed,
            seed=seed,
            seconds=self.budget.seconds,
            steps=self.budget.steps,
            start=self.circuit,
            proved=self.proved,
            basis=self.basis,
            start_conversion=self.conversion,
            evidence=self.evidence,
            direction=direction,
            proves=self.proves,
            depth=self.depth,
        )


@dataclass(frozen=True)
class Standing:
    """Bounds on a factor map. `circuit` computes its stage, in `upper + offset` gates."""

    floor: int
    offset: int
    lower: int
    """What `evidence` is said to prove, or an earlier run has proved."""
    searched: int
    upper: int
    circuit: Circuit | None
    conversion: Circuit | None
    evidence: Any
    """None where no search of this run has raised `lower`."""
    checking_seconds: float

    @classmethod
    def of(cls, contest: Contest, lower: int, upper: float) -> "Standing":
        """The state of a contest, with its evidence and its circuit only where they beat these bounds."""
        prover, circuit, conversion, evidence = contest.prover, None, None, None
        if contest.upper < upper:
            circuit, conversion = contest.circuit(), contest.conversion()
        # Ctrl-C can cut a turn short after the prover has gained.
        if prover and prover.bound > max(lower, contest.floor):
            lower, evidence = prover.bound, prover.evidence()
        lower = max(lower, contest.floor)
        return cls(
            contest.floor,
            contest.offset,
            lower,
            max(contest.searched, lower),
            circuit.cost - contest.offset if circuit else contest.upper,
            circuit,
            conversion,
            evidence,
            contest.checking_seconds if evidence or not prover else 0.0,
        )

    def with_gains_of(self, other: "Standing") -> "Standing":
        """The better side of each."""
        best = replace(self, searched=max(self.searched, other.searched, other.lower))
        if other.evidence and other.lower > self.lower:
            best = replace(
                best, lower=other.lower, evidence=other.evidence, checking_seconds=other.checking_seconds
            )
        if other.circuit and other.upper < self.upper:
            best = replace(best, upper=other.upper, circuit=other.circuit, conversion=other.conversion)
        return best
