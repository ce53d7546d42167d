"""Give each value of a listing a buffer, and gather the additions into passes."""

from collections.abc import Iterator
from itertools import groupby

from prover.scheduling.dataflow import Product
from prover.scheduling.statements import Listing
from prover.scheduling.steps import Buffer, Multiplication, Pass, Schedule, Step, Sum


def assigned(listing: Listing) -> Schedule:
    """The schedule, with exactly `listing.temporaries` temporaries."""
    memory = _Memory(listing)
    for statement, dying in zip(listing.statements, listing.dying, strict=True):
        value = statement.value
        if isinstance(statement, Product):
            target = memory.take(value)
            left, right = memory.places[statement.left], memory.places[statement.right]
            memory.steps.append(Multiplication(target, left, right, statement.row))
            memory.release(dying)
        else:
            terms = tuple((constant, memory.places[source]) for constant, source in statement.terms)
            memory.release(dying)
            target = memory.take(value)
            memory.steps.append(Sum(target, terms))
    for value in listing.flow.outputs:
        if memory.places[value].temporary:
            memory.move_into_c(value)

    # Blocks of C are interchangeable until the end, so each is named for the output that it ends with.
    names = {memory.places[value]: Buffer("C", False, i) for i, value in enumerate(listing.flow.outputs)}
    steps = [_renamed(step, names) for step in memory.steps]
    return Schedule(tuple(_passes(steps, set(names.values())))[::-1], tuple(memory.kinds))


class _Memory:
    """A value of kind C takes a block of C if one is free."""

    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self.steps: list[Sum | Multiplication] = []
        inputs = listing.flow.inputs.items()
        self.places = {value: Buffer(listing.kind(value), False, block) for value, block in inputs}
        self.free_blocks = list(range(len(listing.flow.outputs)))
        self.kinds = [""] * listing.temporaries
        self.free_temporaries = {"": list(range(listing.temporaries))[::-1]}
        """By the kinds that they have held."""
        self.spilled: dict[int, None] = {}
        """The values of kind C that are in temporaries."""

    def take(self, value: int) -> Buffer:
        kind = self.listing.kind(value)
        if kind == "C" and self.free_blocks:
            self.places[value] = Buffer(kind, False, self.free_blocks.pop())
            return self.places[value]
        if not any(self.free_temporaries.values()):
            self.move_into_c(next(iter(self.spilled)))
        # A temporary is as large as its largest kind, so it keeps to those that it has held.
        offered = (kinds for kinds, numbers in self.free_temporaries.items() if numbers)
        held = min(offered, key=lambda kinds: (kind not in kinds, len(kinds)))
        number = self.free_temporaries[held].pop()
        self.kinds[number] = "".join(sorted({*held, kind}))
        if kind == "C":
            self.spilled[value] = None
        self.places[value] = Buffer(kind, True, number)
        return self.places[value]

    def release(self, values: list[int]) -> None:
        for value in reversed(values):
            place = self.places.pop(value)
            if place.temporary:
                self.free_temporaries.setdefault(self.kinds[place.number], []).append(place.number)
            else:
                self.free_blocks.append(place.number)
            self.spilled.pop(value, None)

    def move_into_c(self, value: int) -> None:
        source = self.places[value]
        self.release([value])
        self.steps.append(Sum(self.take(value), ((1, source),)))


def _renamed(step: Sum | Multiplication, names: dict[Buffer, Buffer]) -> Sum | Multiplication:
    target = names.get(step.target, step.target)
    if isinstance(step, Multiplication):
        return step._replace(target=target)
    if target.kind != "C":
        return step
    return Sum(target, tuple([(constant, names.get(source, source)) for constant, source in step.terms]))


def _passes(steps: list[Sum | Multiplication], needed: set[Buffer]) -> Iterator[Step]:
    """From the last to the first, so that it is known which buffers are still `needed`."""
    for _, run in groupby(reversed(steps), lambda step: isinstance(step, Sum) and step.target.kind):
        sums = []
        for step in run:
            if isinstance(step, Sum):
                sums.append(step)
            else:
                needed.discard(step.target)
                needed.update((step.left, step.right))
                yield step
        if sums:
            targets = {each.target for each in sums}
            fused = Pass(tuple(reversed(sums)), tuple(sorted(targets & needed)))
            needed -= targets
            needed.update(fused.loaded)
            yield fused
