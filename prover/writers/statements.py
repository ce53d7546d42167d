"""One circuit as named statements. Signs are carried forward, so only an output is ever negated."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from prover.algebra import Circuit, Coefficient
from prover.algebra.names import Names, numbered
from prover.scheduling import signs, statements
from prover.writers.steps import steps_of


class Term(NamedTuple):
    """sign * name, for a sign of 1 or -1. With sign 0, `name` only lends its block size to the zero."""

    sign: Coefficient
    name: str


class Addition(NamedTuple):
    """name = left + sign * right."""

    name: str
    left: str
    sign: Coefficient
    right: str


class Scaling(NamedTuple):
    """name = factor * source, for a constant other than 0, 1 and -1."""

    name: str
    factor: Coefficient
    source: str


class Product(NamedTuple):
    """name = left * right, in that order. Neither factor is negative."""

    name: str
    left: Term
    right: Term


class Copy(NamedTuple):
    """An output that no step writes: name = source."""

    name: str
    source: Term


Statement = Addition | Scaling | Product | Copy


@dataclass(frozen=True)
class Stage:
    """One circuit."""

    names: Names
    steps: tuple[Addition | Scaling, ...]
    results: tuple[Term, ...]
    """Where each row ends up."""
    copies: tuple[Copy, ...]

    @property
    def additions(self) -> tuple[Addition, ...]:
        """One for each gate."""
        return tuple(step for step in self.steps if isinstance(step, Addition))

    @property
    def scalings(self) -> tuple[Scaling, ...]:
        """One for each scaled value."""
        return tuple(step for step in self.steps if isinstance(step, Scaling))

    @property
    def statements(self) -> tuple[Statement, ...]:
        """All that it runs, in order."""
        return (*self.steps, *self.copies)


def operands(statement: Statement) -> tuple[Term, ...]:
    """The values that `statement` reads."""
    if isinstance(statement, Addition):
        return Term(1, statement.left), Term(statement.sign, statement.right)
    if isinstance(statement, Scaling):
        return (Term(1, statement.source),)
    terms = (statement.source,) if isinstance(statement, Copy) else (statement.left, statement.right)
    return tuple(term for term in terms if term.sign)


def make_stage(
    circuit: Circuit, names: Names, letter: str, input_signs: Sequence[Coefficient], *, writes_outputs: bool
) -> Stage:
    """The inputs are held with `input_signs`, and the values on the way are named after `letter`."""
    steps = steps_of(circuit, circuit.scaled_values)
    additions = [statements.Addition(*each) for each in steps.operands.items()]
    wished = {slot: sign for sign, slot in reversed(steps.outputs) if sign}
    stored = signs.scales(additions, dict(enumerate(input_signs)), wished)
    labels = dict(enumerate(names.inputs))
    if writes_outputs:
        for name, (sign, slot) in zip(names.rows, steps.outputs, strict=True):
            if sign == stored[slot]:
                labels.setdefault(slot, name)
    unnamed = [slot for slot in range(len(stored)) if slot not in labels]
    labels.update(zip(unnamed, numbered(letter, len(unnamed)), strict=True))

    made: list[Addition | Scaling] = []
    for slot, wires in steps.operands.items():
        terms = [Term(sign * stored[source] * stored[slot], labels[source]) for sign, source in wires]
        if len(terms) == 1:
            made.append(Scaling(labels[slot], *terms[0]))
        else:
            left, right = terms if terms[0].sign > 0 else reversed(terms)
            made.append(Addition(labels[slot], left.name, *right))
    results = tuple(Term(sign * stored[slot], labels[slot]) for sign, slot in steps.outputs)
    copies = (Copy(name, term) for name, term in zip(names.rows, results, strict=True) if name != term.name)
    return Stage(names, tuple(made), results, tuple(copies) if writes_outputs else ())
