"""A referee's question: is N the minimum?"""

from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Claim:
    """That the least number of additions is `value`, held against certified bounds."""

    value: int
    lower: int
    upper: int

    @property
    def status(self) -> Literal["proved", "refuted", "undecided"]:
        """A proof takes both halves: a program of that cost, and a bound that rules out less."""
        if not self.lower <= self.value <= self.upper:
            return "refuted"
        return "proved" if self.lower == self.upper else "undecided"

    @property
    def exit_code(self) -> int:
        """0, 1 or 3."""
        return {"proved": 0, "refuted": 1, "undecided": 3}[self.status]

    @property
    def reason(self) -> str:
        """Why, in one clause."""
        if self.upper < self.value:
            return f"a program of {self.upper} additions exists, fewer than {self.value}"
        if self.lower > self.value:
            return f"every program needs at least {self.lower} additions, more than {self.value}"
        if self.lower == self.upper:
            return f"a program of {self.value} additions exists, and none has fewer"
        return f"the minimum lies between {self.lower} and {self.upper}"

    def to_json(self) -> dict[str, Any]:
        """The member `claim` of `audit --json`."""
        return {"value": self.value, "status": self.status, "reason": self.reason}
