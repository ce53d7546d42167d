"""What an audit is asked to do."""

import operator
from dataclasses import dataclass, field
from typing import Any

from prover.algebra import Subject, factor_maps
from prover.auditing.claim import Claim
from prover.bounds.budget import Budget
from prover.errors import InputError

AFTER_REFUTATION = Budget(seconds=1.0, steps=1000.0)
"""Enough to give a good counter-example, without keeping a referee waiting for an answer that is known."""


@dataclass(frozen=True)
class Settings:
    """The same for every input of a collection."""

    budget: Budget = field(default_factory=Budget.of)
    seed: int = 0
    factor: str | None = None
    claim: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "seed", whole_number("seed", self.seed))
        if self.claim is not None:
            object.__setattr__(self, "claim", whole_number("claim", self.claim))
        if self.factor is not None:
            if str(self.factor).upper() not in ("U", "V", "W", "F"):
                raise InputError(f"the factor must be U, V or W, not {self.factor!r}")
            object.__setattr__(self, "factor", str(self.factor).upper())

    def factors_of(self, subject: Subject, name: str) -> list[str]:
        """The factors to audit."""
        present = list(factor_maps(subject))
        if self.factor is None:
            return present
        if self.factor not in present:
            raise InputError(f"{name}: has no factor {self.factor}, only {', '.join(present)}")
        return [self.factor]

    def judge(self, lower: int, upper: int) -> Claim | None:
        """The claim, if there is one, against these totals."""
        return None if self.claim is None else Claim(self.claim, lower, upper)

    def budget_at(self, lower: int, upper: int) -> Budget:
        """The budget, cut short once the totals refute the claim."""
        claim = self.judge(lower, upper)
        if claim is None or claim.status != "refuted":
            return self.budget
        if self.budget.steps < float("inf"):
            return Budget(self.budget.seconds, min(self.budget.steps, AFTER_REFUTATION.steps))
        return Budget(seconds=min(self.budget.seconds, AFTER_REFUTATION.seconds))


def whole_number(name: str, value: Any) -> int:
    """`value` as an int, or an error that names the argument."""
    if isinstance(value, bool) or not hasattr(value, "__index__") or value < 0:
        raise InputError(f"{name} must be a whole number, at least 0, not {value!r}")
    return operator.index(value)
