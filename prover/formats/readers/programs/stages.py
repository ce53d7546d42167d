"""Sort the operations of equations into the stages of a bilinear algorithm.

Sums of one family of inputs belong to that family's stage, and sums of products to the last.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from prover.errors import InputError, OutsideModelError
from prover.formats.draft import Program
from prover.formats.readers.programs.netlist import Definition
from prover.formats.syntax import Number, Terms, checked, located, quoted, whole_if_possible
from prover.formats.syntax.expression import Node, Operation, Product, Sum, not_an_addition, reciprocal

LEFT, RIGHT, PRODUCTS = range(3)
_LONGEST_SHIFT = 30


class Linear(NamedTuple):
    """`scale` times a value of one stage: step `source`, or input `~source` if that is negative."""

    stage: int | None
    source: int
    scale: Number


ZERO_FORM = Linear(None, 0, 0)
"""Written (0). As a factor it makes a product, which the bare number 0 does not."""

Value = Linear | Number


class Stages:
    """The steps and products of the definitions so far."""

    def __init__(self, inputs: Mapping[str, Linear]) -> None:
        self._inputs = inputs
        self._steps: list[list[Terms]] = [[], [], []]
        self.values: dict[Definition, Value] = {}
        self.products: list[tuple[Definition, Linear, Linear]] = []
        self.operators: dict[str, int] = {}
        """Those of ^, &, + and - that were applied to data, each with its first line. They tell the ring."""

    def define(self, definition: Definition, *, as_step: bool = False) -> None:
        """Add an equation, after those that it reads. With `as_step`, even a copy gets a slot of its own."""
        with located(f"line {definition.line}, in {quoted(definition.name)}"):
            value = self._value(definition.formula, definition)
            if isinstance(value, Linear) and value.scale and (as_step or abs(value.scale) != 1):
                # A named multiple is computed once, however often it is read.
                value = self._step([value])
            self.values[definition] = value

    def program(
        self, stage: int, inputs: int, position: Callable[[int], int], outputs: Sequence[Linear]
    ) -> Program:
        """One stage, with its input k in slot `position(k)`."""

        def slots(terms: Terms) -> Terms:
            return [(position(~source) if source < 0 else inputs + source, scale) for source, scale in terms]

        rows = [slots([(output.source, output.scale)] if output.scale else []) for output in outputs]
        return Program(inputs, [slots(step) for step in self._steps[stage]], rows)

    def _value(self, node: Node, within: Definition) -> Value:
        if isinstance(node, str):
            return self.values[within.sources[node]] if node in within.sources else self._inputs[node]
        if isinstance(node, Sum):
            terms = [_times(self._value(term, within), sign) for sign, term in node.terms]
            for place, (sign, _) in enumerate(node.terms):
                if (place or sign < 0) and isinstance(terms[place], Linear):
                    self.operators.setdefault("-" if sign < 0 else "+", within.line)
            return self._sum(terms)
        if isinstance(node, Product):
            return self._product([self._value(factor, within) for factor in node.factors], within)
        return self._operation(node, within) if isinstance(node, Operation) else node

    def _operation(self, node: Operation, within: Definition) -> Value:
        symbol = {"xor": "^", "and": "&"}.get(node.symbol.lower().rstrip("234"), node.symbol)
        if symbol not in ("^", "&", "/", "<<"):
            raise not_an_addition(symbol)
        first, *others = parts = [self._value(part, within) for part in node.parts]
        if symbol == "/" and not isinstance(first, Linear):
            return reciprocal(first)
        if symbol == "<<" and isinstance(node.parts[0], Sum) and len(node.parts[0].terms) > 1:
            raise InputError("C shifts the whole sum before '<<', and Go its last term; add brackets")
        if symbol == "<<" and len(others) == 1 and others[0] in range(_LONGEST_SHIFT + 1):
            self.operators.setdefault("+", within.line)
            return _times(first, 1 << int(others[0]))  # type: ignore[arg-type]
        if symbol in ("/", "<<"):
            raise OutsideModelError(f"what follows {symbol!r} must be a number that gives a coefficient")
        if any(
            part.scale not in (0, 1) if isinstance(part, Linear) else part or symbol == "&" for part in parts
        ):
            raise OutsideModelError(f"{symbol!r} takes a constant or a multiple, which is outside the model")
        self.operators.setdefault(symbol, within.line)
        return self._sum(parts) if symbol == "^" else self._product(parts, within)

    def _sum(self, terms: list[Value]) -> Value:
        forms = [term for term in terms if isinstance(term, Linear) and term.stage is not None]
        constant = checked(whole_if_possible(sum(term for term in terms if not isinstance(term, Linear))))
        if not forms:
            return constant or ZERO_FORM
        if constant:
            raise OutsideModelError("adds a constant, which no circuit of additions of the inputs does")
        return forms[0] if len(forms) == 1 else self._step(forms)

    def _step(self, terms: list[Linear]) -> Linear:
        stage = terms[0].stage
        if stage is None or any(term.stage != stage for term in terms):
            raise OutsideModelError("one sum mixes entries of A, entries of B or products")
        self._steps[stage].append([(term.source, term.scale) for term in terms])
        return Linear(stage, len(self._steps[stage]) - 1, 1)

    def _product(self, factors: list[Value], within: Definition) -> Value:
        forms: list[Value] = []
        pending: Number = 1
        for factor in factors:
            if isinstance(factor, Linear):
                forms.append(_times(factor, pending))
                pending = 1
            else:
                pending = checked(whole_if_possible(pending * factor))
        if len(forms) < 2:
            return _times(forms[0], pending) if forms else pending
        left, right, *others = (form for form in forms if isinstance(form, Linear))
        if left.stage == RIGHT or right.stage == LEFT:
            left, right = right, left
        if others or left.stage not in (LEFT, None) or right.stage not in (RIGHT, None):
            raise InputError("a product must be of a form in A and a form in B")
        self.products.append((within, left, right))
        return Linear(PRODUCTS, ~(len(self.products) - 1), pending)


def _times(value: Value, factor: Number) -> Value:
    if factor == 1:
        return value
    if isinstance(value, Linear):
        return Linear(value.stage, value.source, checked(whole_if_possible(value.scale * factor)))
    return value * factor
