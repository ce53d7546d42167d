"""A referee's questions: is N the minimum, or do N additions suffice?"""

from dataclasses import dataclass
from typing import Any, Literal

from prover.wording import counted

Kind = Literal["minimum", "suffices"]


@dataclass(frozen=True)
class Claim:
    """That the least number of additions is `value`, or at most `value`, held against certified bounds."""

    value: int
    lower: int
    upper: int
    kind: Kind = "minimum"
    in_stages: bool = True
    """Whether it is about all three stages of a scheme, and not about one map."""

    @property
    def status(self) -> Literal["proved", "refuted", "undecided"]:
        """A minimum takes both halves: a program of that cost, and a bound that rules out less."""
        if self.lower > self.value:
            return "refuted"
        if self.kind == "suffices":
            return "proved" if self.upper <= self.value else "undecided"
        if self.upper < self.value:
            return "refuted"
        return "proved" if self.lower == self.upper else "undecided"

    @property
    def rests_on_program(self) -> bool:
        """Whether the program alone settles the claim."""
        return self.upper < self.value + (self.kind == "suffices")

    @property
    def exit_code(self) -> int:
        """0, 1 or 3."""
        return {"proved": 0, "refuted": 1, "undecided": 3}[self.status]

    @property
    def reason(self) -> str:
        """Why, in one clause."""
        exists = f"a program of {counted(self.upper, 'addition')} exists".replace(",", "")
        rival = "a program of three separate stages" if self.in_stages else "every circuit"
        needed = f"{rival} needs at least {counted(self.lower, 'addition')}".replace(",", "")
        scope = " in three separate stages" * self.in_stages
        if self.upper < self.value:
            return f"{exists}, fewer than {self.value}"
        if self.lower > self.value:
            return f"{needed}, more than {self.value}"
        if self.lower == self.upper:
            return f"{exists}, and none{scope} has fewer"
        between = f"the minimum{scope} lies between {self.lower} and {self.upper}"
        return exists if self.rests_on_program else between

    def to_json(self) -> dict[str, Any]:
        """The member `claim` of `audit --json`."""
        return {"value": self.value, "status": self.status, "reason": self.reason, "kind": self.kind}
