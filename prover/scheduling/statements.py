"""The statements that an order of the products implies, on values that have no buffers yet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from prover.algebra import Coefficient
from prover.scheduling.dataflow import Dataflow, Product, Terms


class Addition(NamedTuple):
    """value = one or two terms."""

    value: int
    terms: Terms


Statement = Addition | Product


def sources(statement: Statement) -> tuple[int, ...]:
    """The values that `statement` reads."""
    if isinstance(statement, Product):
        return statement.left, statement.right
    return statement.terms[0][1], statement.terms[-1][1]


@dataclass(frozen=True)
class Listing:
    """A straight line of statements. Values past those of the graph are partial sums, of kind C."""

    flow: Dataflow
    statements: Sequence[Statement]

    def kind(self, value: int) -> str:
        """A, B or C."""
        return self.flow.kinds[value : value + 1] or "C"

    @cached_property
    def dying(self) -> list[list[int]]:
        """The values that each statement is the last to read, other than inputs and outputs."""
        kept = {*self.flow.inputs, *self.flow.outputs}
        dying: list[list[int]] = []
        for statement in reversed(self.statements):
            dying.append([])
            for value in sources(statement):
                if value not in kept:
                    kept.add(value)
                    dying[-1].append(value)
        return dying[::-1]

    @cached_property
    def temporaries(self) -> int:
        """The most values alive at once that C's blocks can't hold. An addition works in place."""
        first_result, blocks = self.flow.kinds.index("C"), len(self.flow.outputs)
        # From the end back, a value comes to life where it is first read, and dies where it is made.
        seen = {*self.flow.inputs, *self.flow.outputs}
        operands, results, peak = 0, blocks, 0
        for statement in reversed(self.statements):
            left, right = sources(statement)
            read = (left not in seen) + (right != left and right not in seen)
            seen.add(left)
            seen.add(right)
            if type(statement) is Product:
                operands += read
                read = 0
            alive = operands + results - blocks if results > blocks else operands
            if alive > peak:
                peak = alive
            if statement.value < first_result:
                operands += read - 1
            else:
                results += read - 1
        return peak


def listing(flow: Dataflow, order: Sequence[Product]) -> Listing:
    """Form each product's operands just before it, and add each result to its sums as soon as it exists."""
    statements: list[Statement] = []
    depths, formed, outputs = flow.depths, set(flow.inputs), _OutputStage(flow)
    for product in order:
        pending = [product.right, product.left]
        while pending:
            if pending[-1] in formed:
                pending.pop()
                continue
            (_, left), (_, right) = terms = flow.gates[pending[-1]]
            if left in formed and right in formed:
                formed.add(pending[-1])
                statements.append(Addition(pending.pop(), terms))
            else:
                # The deeper operand is formed first, while the other takes no room yet.
                pending += (left, right) if depths[left] < depths[right] else (right, left)
        statements += (product, *outputs.additions_after(product.value))
    return Listing(flow, statements)


class _OutputStage:
    """The sums, while their terms arrive."""

    def __init__(self, flow: Dataflow) -> None:
        self.readers = flow.readers
        self.missing = {value: len(terms) for value, terms in flow.sums.items()}
        self.so_far: dict[int, tuple[Coefficient, int]] = {}
        self.next_value = len(flow.kinds)

    def additions_after(self, product: int) -> Iterator[Addition]:
        arrived = [product]
        while arrived:
            source = arrived.pop()
            # The sums that are under way come first, as they take no new buffer.
            readers = self.readers.get(source, ())
            for constant, total in sorted(readers, key=self._takes_a_buffer) if readers[1:] else readers:
                self.missing[total] -= 1
                term = constant, source
                terms = (self.so_far.pop(total), term) if total in self.so_far else (term,)
                if not self.missing[total]:
                    arrived.append(total)
                    yield Addition(total, terms)
                elif len(terms) == 1:
                    self.so_far[total] = term
                else:
                    self.so_far[total] = 1, self.next_value
                    self.next_value += 1
                    yield Addition(self.next_value - 1, terms)

    def _takes_a_buffer(self, reader: tuple[Coefficient, int]) -> bool:
        return reader[1] not in self.so_far or self.so_far[reader[1]][1] in self.readers


def with_sums_delayed(plain: Listing) -> Listing:
    """Let the additions of the output stage wait, and so run together, while that takes no more room."""
    statements: list[Statement] = []
    waiting: list[Statement] = []
    forming: list[Statement] = []
    operands = most_operands = results = settled = 0
    for statement, dying in zip(plain.statements, plain.dying, strict=True):
        if isinstance(statement, Product):
            if max(most_operands, operands + 1) + results - len(plain.flow.outputs) > plain.temporaries:
                statements += waiting
                waiting, results = [], settled
            statements += (*forming, statement)
            forming, results, settled = [], results + 1, settled + 1
            most_operands = operands = operands - len(dying)
        elif plain.kind(statement.value) == "C":
            waiting.append(statement)
            settled += 1 - len(dying)
        else:
            forming.append(statement)
            operands += 1 - len(dying)
            most_operands = max(most_operands, operands)
    return replace(plain, statements=statements + waiting)
