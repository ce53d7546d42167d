"""All that a search knows between two rounds."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from prover.searching.candidate import Candidate


@dataclass
class Runner:
    """One start of a race, and where the search from it has got to."""

    key: str
    """A hash of the start's tensor."""
    name: str
    credit: str | None
    """For a start that was built from the catalogue, the authors of its parts."""
    start: Candidate
    best: Candidate
    walkers: dict[int, Candidate] = field(default_factory=dict)
    """Where each lane's last round ended. A lane is one of its rounds that run at the same time."""
    rounds: int = 0
    steps: float = 0.0
    gain: float = 0.0
    """The additions that its rounds have saved. Those of a round count half as much after each later one."""


@dataclass
class State:
    """Every candidate in it has been admitted by the search's `Problem`."""

    runners: list[Runner] = field(default_factory=list)
    seconds: float = 0.0
    moves: int = 0

    @property
    def leader(self) -> Runner:
        """The first runner with the best scheme."""
        return min(self.runners, key=lambda each: each.best.score)

    @property
    def best(self) -> Candidate:
        """The best scheme of all."""
        return self.leader.best

    @property
    def steps(self) -> float:
        """Spent by all runners."""
        return sum(each.steps for each in self.runners)

    def enter(self, newcomers: Iterable[Runner]) -> None:
        """Add these starts. One whose tensor runs already can only bring a better program."""
        known = {each.key: each for each in self.runners}
        for new in newcomers:
            old = known.setdefault(new.key, new)
            if old is new:
                self.runners.append(new)
            elif new.best.score < old.best.score:
                old.best = new.best
