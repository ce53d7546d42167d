"""The syntax of formulas: sums and products of names and numbers. Nothing is evaluated here."""

import re
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer

from prover.errors import InputError
from prover.formats.syntax.numerals import Number, checked, parse_number, whole_if_possible
from prover.formats.syntax.parsing import parse
from prover.formats.syntax.pasted import NAME


class Sum(NamedTuple):
    """Terms with their coefficients. Brackets always make a Sum, even of one term."""

    terms: list[tuple[Number, "Node"]]


class Product(NamedTuple):
    """Factors in their written order; a divisor appears as its reciprocal."""

    factors: list["Node"]


Node = str | Number | Sum | Product

# A bracket of plain signed names is one token, which makes large files several times quicker.
_GRAMMAR = rf"""
sum: SIGN? product (SIGN SIGN? product)*
?product: atom (atom | "*" atom | "*" signed | "/" divisor)*
signed: SIGN atom
divisor: SIGN? NUMBER
?atom: NAME -> name
     | NUMBER -> number
     | PLAIN_SUM -> plain_sum
     | "(" sum ")"
     | "[" sum "]"
PLAIN_SUM.2: /\( *+[+-]? *+{NAME}(?: *+[+-] *+{NAME})*+ *+\)/
NAME: /{NAME}/
NUMBER: /\d+(?:\.\d*[eE]\d+|(?:\.\d*)?(?:[eE][+-]\d+)?)/
SIGN: /[+-]/
%ignore /\s+/
"""
_SIGNED_NAME = re.compile(rf"(-?) *+({NAME})")


class _ToNodes(Transformer[Token, Any]):
    def name(self, tokens: list[Token]) -> str:
        return str(tokens[0])

    def number(self, tokens: list[Token]) -> Number:
        return checked(parse_number(str(tokens[0])))

    def plain_sum(self, tokens: list[Token]) -> Sum:
        return Sum([(-1 if minus else 1, name) for minus, name in _SIGNED_NAME.findall(tokens[0])])

    def product(self, factors: list[Node]) -> Product:
        return Product(factors)

    def divisor(self, tokens: list[Token]) -> Number:
        divisor = parse_number("".join(tokens))
        if not divisor:
            raise InputError("divides by zero")
        return whole_if_possible(Fraction(1) / divisor)

    def sum(self, parts: list[Any]) -> Sum:
        terms: list[tuple[Number, Node]] = []
        sign = 1
        for part in parts:
            if isinstance(part, Token):
                sign *= -1 if part == "-" else 1
            else:
                terms.append((sign, part))
                sign = 1
        return Sum(terms)

    signed = sum


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, start="sum", parser="lalr", transformer=_ToNodes())


def parse_formula(text: str) -> Sum:
    """The tree of one formula."""
    formula: Sum = parse(_parser(), text)
    return formula


def names_in(node: Node) -> list[str]:
    """The names that a formula reads, in order."""
    names, pending = [], [node]
    while pending:
        node = pending.pop()
        if isinstance(node, str):
            names.append(node)
        elif isinstance(node, Sum):
            pending += [term for _, term in reversed(node.terms)]
        elif isinstance(node, Product):
            pending += reversed(node.factors)
    return names
