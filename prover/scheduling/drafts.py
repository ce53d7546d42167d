"""Tell the blocks of C that serve as temporaries from those that hold their results."""

from dataclasses import replace

from prover.scheduling.steps import Buffer, Multiplication, Pass, Schedule, Step, Sum


def with_drafts(schedule: Schedule) -> Schedule:
    """Only the last write to a block of C, and the reads after it, name the block itself."""
    unfinished: set[Buffer] = set()

    def named(buffer: Buffer) -> Buffer:
        return Buffer("C", False, buffer.number, draft=True) if buffer in unfinished else buffer

    def written(buffer: Buffer) -> Buffer:
        target = named(buffer)
        if not buffer.temporary:
            unfinished.add(buffer)
        return target

    steps: list[Step] = []
    for step in reversed(schedule.steps):
        if isinstance(step, Multiplication):
            steps.append(step._replace(target=written(step.target)))
            continue
        if step.kind != "C":
            steps.append(step)
            continue
        stored = tuple(map(named, step.stored))
        sums = [
            Sum(written(target), tuple((constant, named(source)) for constant, source in terms))
            for target, terms in reversed(step.sums)
        ]
        steps.append(Pass(tuple(reversed(sums)), stored))
    return replace(schedule, steps=tuple(reversed(steps)))
