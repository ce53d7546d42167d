"""How one language spells the statements of a program."""

from collections.abc import Callable
from dataclasses import dataclass

from prover.writers.program import Addition, Product, Statement, Term


@dataclass(frozen=True)
class Notation:
    """`product` and `zero` are patterns for str.format, given the factors and a value of the right size."""

    plus: str = "+"
    minus: str = "-"
    product: str = "{} * {}"
    zero: str = "0"
    spell: Callable[[str], str] = str

    def value(self, statement: Statement) -> str:
        """The right-hand side of `statement`."""
        if isinstance(statement, Addition):
            operator = self.plus if statement.sign > 0 else self.minus
            return f"{self.spell(statement.left)} {operator} {self.spell(statement.right)}"
        if isinstance(statement, Product):
            return self.product.format(self._term(statement.left), self._term(statement.right))
        return self._term(statement.source)

    def _term(self, term: Term) -> str:
        name = self.spell(term.name)
        return name if term.sign > 0 else self.minus + name if term.sign else self.zero.format(name)


READABLE = Notation(minus="−", product="{} × {}")
"""For pages and pictures."""
