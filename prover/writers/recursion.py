"""What the recursive routines in Python and in C are both written from."""

from dataclasses import dataclass
from functools import cached_property
from importlib.resources import files

from prover.algebra import Coefficient, Ring, Shape
from prover.algebra.names import factor_names
from prover.scheduling import Buffer, Multiplication, Pass, Schedule, schedule
from prover.scheduling.steps import KINDS
from prover.writers.magnification import magnification
from prover.writers.program import Program, Scaling, Stage


@dataclass(frozen=True)
class Recursion:
    """A matrix product's program, with the schedule of one level."""

    program: Program
    shape: Shape
    schedule: Schedule

    @cached_property
    def blocks(self) -> dict[str, tuple[str, ...]]:
        """The names of the blocks of A, B and C, row by row."""
        names = factor_names(self.program.subject).values()
        return {kind: each.inputs for kind, each in zip(KINDS, names, strict=True)}

    @property
    def temporaries(self) -> list[Buffer]:
        """Each temporary, once for each kind that it holds."""
        held = enumerate(self.schedule.temporaries)
        return [Buffer(kind, True, number) for number, kinds in held for kind in kinds]

    @cached_property
    def drafts(self) -> tuple[str, ...]:
        """The names of the blocks of C before their results arrive."""
        return tuple(f"{name}_draft" for name in self.blocks["C"])

    def name(self, buffer: Buffer) -> str:
        """a11, or t2c for the second temporary while it holds a block of C's size."""
        if buffer.draft:
            return self.drafts[buffer.number]
        if buffer.temporary:
            return f"t{buffer.number + 1}{buffer.kind.lower()}"
        return self.blocks[buffer.kind][buffer.number]

    @property
    def passes(self) -> list[Pass]:
        """The additions of a level."""
        return [step for step in self.schedule.steps if isinstance(step, Pass)]

    @property
    def products(self) -> int:
        """The products of a level."""
        return sum(isinstance(step, Multiplication) for step in self.schedule.steps)

    @cached_property
    def conversions(self) -> dict[str, Stage]:
        """The changes of basis that change something, by the matrix."""
        stages = {kind: self.program.stages[kind] for kind in KINDS if self.program.free}
        return {
            kind: stage
            for kind, stage in stages.items()
            if stage.steps or list(stage.results) != [(1, name) for name in stage.names.inputs]
        }

    @cached_property
    def traffic(self) -> tuple[int, ...]:
        """The blocks of A's, B's and C's size that a level loads and stores."""
        totals = {kind: 2 * len(self.blocks[kind]) * (kind in self.conversions) for kind in KINDS}
        for each in self.passes:
            totals[each.kind] += len(each.loaded) + len(each.stored)
        return tuple(totals.values())

    @cached_property
    def constants(self) -> set[Coefficient]:
        """All that a block is ever multiplied by."""
        sums = (each for fused in self.passes for each in fused.sums)
        scalings = (each for stage in self.conversions.values() for each in stage.scalings)
        return {constant for each in sums for constant, _ in each.terms} | {each.factor for each in scalings}

    @property
    def divides(self) -> bool:
        """Whether a constant is a fraction."""
        return any(constant.denominator > 1 for constant in self.constants)

    @property
    def magnification(self) -> float:
        """Of rounding errors, by one level. Modulo 2 nothing is rounded."""
        return 1 if self.program.subject.ring is Ring.GF2 else magnification(self.program, self.shape)

    @property
    def summary(self) -> str:
        """For the header."""
        count = len(self.schedule.temporaries)
        return f"{count:,} {'temporary' if count == 1 else 'temporaries'} a level"


def recursion_of(program: Program) -> Recursion | None:
    """None unless `program` is a whole matrix product."""
    if not (program.shape and program.bilinear):
        return None
    return Recursion(program, program.shape, schedule(program.core.scheme, program.circuits))


def divides(program: Program) -> bool:
    """Whether a statement of `program` has a fraction, so that it is wrong in integer arithmetic."""
    statements = (each for section in program.sections for each in section.statements)
    return any(isinstance(each, Scaling) and each.factor.denominator > 1 for each in statements)


def runtime(name: str) -> str:
    """The part of a routine that is the same for every scheme."""
    return files(__package__).joinpath("templates", name).read_text(encoding="utf-8")
