"""Run a scheme on blocks of matrices with few temporaries. See docs/methods/scheduling.md."""

from prover.scheduling.planning import schedule, temporaries
from prover.scheduling.steps import Buffer, Multiplication, Pass, Schedule, Sum

__all__ = ["Buffer", "Multiplication", "Pass", "Schedule", "Sum", "schedule", "temporaries"]
