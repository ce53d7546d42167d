"""What an audit costs beside its search: setting up, replaying, checking and printing.

A budget is a promise, so a subject on which that alone would overrun it is refused before any of it is done.
The rates are rough, and fixed, so that one input and one budget always get one answer.
"""

import math
import os
import resource
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, chain

from prover.algebra import LinearMap, Model
from prover.algebra.elimination import Echelon
from prover.bounds.budget.limits import Budget
from prover.errors import LimitError

PROMISE = 1.25
"""After the reading, a run aims to end within this multiple of its time, and promises 1.5."""
_SECONDS_A_TERM = 7e-6
_SLOWDOWNS, _SLOWDOWNS_WITH_A_PROOF = (1.0, 2.0, 3.4), (2.4, 7.0, 9.0)
"""Times as long with neither, one or both of fractions and a free basis."""
_SECONDS_AN_UPDATE = 1.5e-6
"""In one elimination, for all those that a free basis takes."""
_BYTES_A_TERM = 700
_OVERRUN = 1.3
"""Of the budget, for all but the search."""
_GRACE_SECONDS = 1.5
"""Nothing is refused for so short a wait."""


@dataclass(frozen=True)
class Footprint:
    """Of some maps, by their non-zero coefficients: a circuit has about as many gates at most."""

    model: Model
    maps: tuple[LinearMap, ...] = ()

    @cached_property
    def terms(self) -> int:
        """Of all maps."""
        return sum(map(_terms, self.maps))

    @property
    def plain_seconds(self) -> float:
        """Over Z with a fixed basis. With the check of the circuits, and without that of any evidence."""
        return self.terms * _SECONDS_A_TERM

    @property
    def seconds(self) -> float:
        """The same in the model."""
        return self.plain_seconds * _SLOWDOWNS[self._width]

    def affords_a_proof(self, budget: Budget) -> bool:
        """Whether a bound above the floor fits too."""
        return self.plain_seconds * _SLOWDOWNS_WITH_A_PROOF[self._width] <= _allowed(budget)

    def admit(self, name: str, budget: Budget) -> None:
        """Raise if the time or the memory won't do. A time of 0 asks for no search, and promises nothing."""
        largest = max(self.maps, key=_terms)
        rows, inputs = len(largest.rows), largest.inputs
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
        if (
            self.model.free
            and 0 < budget.seconds < math.inf
            and not self._eliminates_within(_allowed(budget))
        ):
            raise LimitError(
                f"{size} it can't be audited with a free basis in {budget.seconds:g} s: it is so dense that "
                f"its changes of basis take longer; give --time {4 * _allowed(budget):.0f} or more"
            )

    @property
    def _width(self) -> int:
        return self.model.scales + self.model.free

    def _eliminates_within(self, seconds: float) -> bool:
        """No formula tells how the numbers grow, so this tries, for a small part of the time."""
        echelons = (Echelon(each.rows, each.inputs, each.ring, reduced=True) for each in self.maps)
        updates = accumulate(chain.from_iterable(each.steps() for each in echelons))
        return all(done * _SECONDS_AN_UPDATE <= seconds for done in updates)


def _terms(linear_map: LinearMap) -> int:
    return sum(map(len, linear_map.rows))


def _allowed(budget: Budget) -> float:
    return max(_OVERRUN * budget.seconds, _GRACE_SECONDS)


def _memory_limit() -> int:
    limits = [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    physical = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return min([physical, *(each for each in limits if each != resource.RLIM_INFINITY)])
