"""What an audit costs beside its search: setting up, replaying, checking and printing.

A budget is a promise, so a subject on which that alone would overrun it is refused before any of it is done.
The rates are rough, and fixed, so that one input and one budget always get one answer.
"""

import os
import resource
from dataclasses import dataclass

from prover.algebra import LinearMap, factor_maps
from prover.auditing.settings import Settings
from prover.bounds.budget.limits import Budget
from prover.errors import LimitError
from prover.formats import Document

_SECONDS_A_TERM = 7e-6
_PROVING_SECONDS_A_TERM = 1e-5
_BYTES_A_TERM = 700
_OVERRUN = 1.4
"""The search gets half the budget at least. With this much beside it, a run ends within twice the budget."""
_GRACE_SECONDS = 1.5
"""Nothing is refused for so short a wait."""


@dataclass(frozen=True)
class Footprint:
    """Of some maps, by their non-zero coefficients: a circuit has about as many gates at most."""

    terms: int
    largest: LinearMap

    @classmethod
    def of(cls, document: Document, settings: Settings) -> "Footprint":
        """Of the maps that are to be audited."""
        names = settings.factors_of(document.subject, document.name)
        maps = [each for name, each in factor_maps(document.subject).items() if name in names]
        terms = [sum(map(len, each.rows)) for each in maps]
        return cls(sum(terms), maps[terms.index(max(terms))])

    @property
    def seconds(self) -> float:
        """With the check of the circuits, and without that of any evidence."""
        return self.terms * _SECONDS_A_TERM

    def affords_a_proof(self, budget: Budget) -> bool:
        """Whether a bound above the floor fits too."""
        return self.seconds + self.terms * _PROVING_SECONDS_A_TERM <= _allowed(budget)

    def admit(self, name: str, budget: Budget) -> None:
        """Raise if the time or the memory won't do. A time of 0 asks for no search, and promises nothing."""
        rows, inputs = len(self.largest.rows), self.largest.inputs
        size = f"{name}: with {self.terms:,} non-zero coefficients (a map of {rows:,} by {inputs:,})"
        needed, memory = self.terms * _BYTES_A_TERM, _memory_limit()
        if needed > memory:
            raise LimitError(
                f"{size} an audit needs about {needed / 2**30:.1f} GiB, and has {memory / 2**30:.1f} GiB"
                " of memory"
            )
        if budget.seconds and self.seconds > _allowed(budget):
            raise LimitError(
                f"{size} it can't be audited in {budget.seconds:g} s: building and checking a circuit takes "
                f"about {self.seconds:.0f} s; give --time {2 * self.seconds:.0f} or more"
            )


def _allowed(budget: Budget) -> float:
    return max(_OVERRUN * budget.seconds, _GRACE_SECONDS)


def _memory_limit() -> int:
    limits = [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    physical = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return min([physical, *(each for each in limits if each != resource.RLIM_INFINITY)])
