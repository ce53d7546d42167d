"""A schedule: one level of a recursion, as steps on blocks of memory."""

from dataclasses import dataclass
from typing import NamedTuple

from prover.algebra import Coefficient

KINDS = "ABC"
"""A value has the size of a block of A, of B or of C."""


class Buffer(NamedTuple):
    """A block of the matrix of its kind, counted row by row, or a temporary while it holds that kind."""

    kind: str
    temporary: bool
    number: int
    draft: bool = False
    """Whether it is a block of C before its result arrives. Then it may as well lie elsewhere."""


class Sum(NamedTuple):
    """target = one or two terms, each a constant times a buffer. The target may be one of them."""

    target: Buffer
    terms: tuple[tuple[Coefficient, Buffer], ...]


class Pass(NamedTuple):
    """Sums of one kind, which can run together in one sweep over the entries."""

    sums: tuple[Sum, ...]
    stored: tuple[Buffer, ...]
    """The targets that are read after the pass. The others need never reach memory."""

    @property
    def kind(self) -> str:
        """A, B or C."""
        return self.sums[0].target.kind

    @property
    def loaded(self) -> tuple[Buffer, ...]:
        """The buffers whose contents from before the pass are read."""
        written = set()
        loaded: dict[Buffer, None] = {}
        for target, terms in self.sums:
            loaded |= {buffer: None for _, buffer in terms if buffer not in written}
            written.add(target)
        return tuple(loaded)


class Multiplication(NamedTuple):
    """target = left * right, which is a multiple of the scheme's product `row`."""

    target: Buffer
    left: Buffer
    right: Buffer
    row: int


Step = Pass | Multiplication


@dataclass(frozen=True)
class Schedule:
    """A and B are only read, and C is written before it is read."""

    steps: tuple[Step, ...]
    temporaries: tuple[str, ...]
    """The kinds that each temporary holds at one time or another, such as "AC"."""

    @property
    def traffic(self) -> int:
        """The blocks that the passes load and store."""
        return sum(len(step.loaded) + len(step.stored) for step in self.steps if isinstance(step, Pass))
