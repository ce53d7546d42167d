"""How one language spells the statements of a program."""

from collections.abc import Callable
from dataclasses import dataclass

from prover.algebra import Coefficient
from prover.writers.statements import Addition, Product, Scaling, Statement, Term


def multiple(factor: Coefficient, name: str) -> str:
    """2 * x, x / 2 or -3 * x / 2: whole constants only, which are exact in every language."""
    above = {1: name, -1: f"-{name}"}.get(factor.numerator, f"{factor.numerator} * {name}")
    return above if factor.denominator == 1 else f"{above} / {factor.denominator}"


@dataclass(frozen=True)
class Notation:
    """`product` and `zero` are patterns for str.format, given the factors and a value of the right size."""

    plus: str = "+"
    minus: str = "-"
    product: str = "{} * {}"
    zero: str = "0"
    spell: Callable[[str], str] = str
    scale: Callable[[Coefficient, str], str] = multiple

    def value(self, statement: Statement) -> str:
        """The right-hand side of `statement`."""
        if isinstance(statement, Addition):
            operator = self.plus if statement.sign > 0 else self.minus
            return f"{self.spell(statement.left)} {operator} {self.spell(statement.right)}"
        if isinstance(statement, Scaling):
            return self.scale(statement.factor, self.spell(statement.source))
        if isinstance(statement, Product):
            return self.product.format(self._term(statement.left), self._term(statement.right))
        return self._term(statement.source)

    def _term(self, term: Term) -> str:
        name = self.spell(term.name)
        return name if term.sign > 0 else self.minus + name if term.sign else self.zero.format(name)


def _readable_multiple(factor: Coefficient, name: str) -> str:
    return multiple(factor, name).replace("-", "−").replace("*", "×")


READABLE = Notation(minus="−", product="{} × {}", scale=_readable_multiple)
"""For pages and pictures."""
