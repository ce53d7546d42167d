"""All that a search knows between two rounds."""

from dataclasses import dataclass, field

from prover.searching.candidate import Candidate


@dataclass
class State:
    """Every candidate in it has been admitted by the search's `Problem`."""

    start: Candidate
    best: Candidate
    walkers: dict[int, Candidate] = field(default_factory=dict)
    """Where each lane's last round ended. A lane is one of the rounds that run at the same time."""
    rounds: int = 0
    steps: float = 0.0
    seconds: float = 0.0
    moves: int = 0
