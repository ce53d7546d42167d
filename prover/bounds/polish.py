"""What is left to gain once the additions of the cores are settled: scalings and conversions."""

from prover.algebra import Circuit, Circuits, Subject
from prover.bounds.budget import Budget

SHARE = 0.2
"""The part of a budget to keep for `polish`, over Q or with a free basis."""


def polish(
    subject: Subject, circuits: Circuits, conversions: Circuits, budget: Budget, seed: int
) -> tuple[dict[str, Circuit], dict[str, Circuit]]:
    """Cores and conversions that are no worse than those given."""
    del subject, budget, seed
    return dict(circuits), dict(conversions)
