"""Constants as programs and algebra systems write them: `-1.0f/6`, `(0-1*1)`, `Rational(1, 2)`."""

import re
from fractions import Fraction
from functools import lru_cache

from prover.errors import InputError
from prover.formats.syntax.expression import Node, Product, Sum, parse_formula
from prover.formats.syntax.numerals import NUMERAL, Number, checked, parse_number, whole_if_possible
from prover.formats.syntax.parsing import ParseError
from prover.formats.syntax.text import quoted

_LITERAL = re.compile(
    r"(?<![\w.])(?:(0[xX][\da-fA-F]++|0[bB][01]++)|((?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?)[fFdD]?)[uUlL]{0,3}(?![\w.])"
)
_CAST = re.compile(
    r"\((?:const |unsigned |signed |long )*+(?:float|double|half|int|long|short|char|\w++_t|__fp16)\)"
)
_POWER = re.compile(r"(?<![\w.^])(\d++|\(-?\d++(?:/\d++)?\))\^(\d\d?+|\(-?\d\d?\))(?![\d.^])")
_RATIONAL = re.compile(r"(?:\w++\.)?(?:Rational|Fraction)[(\[]\s*+([-+]?\d++)\s*+,\s*+(\d++)\s*+[)\]]")


def plain_literals(code: str) -> str:
    """`code` with no casts, and each literal in decimal and without its suffix."""

    def plain(literal: re.Match[str]) -> str:
        return literal[2] or (str(int(literal[1], 0)) if len(literal[1]) < 80 else literal[0])

    return _LITERAL.sub(plain, _CAST.sub("", code))


def plain_rationals(code: str) -> str:
    """`code` with `Rational(1, 2)` as `1/2`."""
    return _RATIONAL.sub(lambda found: f"{found[1]}/{found[2]}" + "\n" * found[0].count("\n"), code)


@lru_cache(maxsize=4096)
def evaluate(text: str) -> Number:
    """The value of sums, products and quotients of numbers."""
    text = _POWER.sub(_power, plain_literals(text).strip())
    if NUMERAL.fullmatch(text) or text.isalpha():
        return parse_number(text)
    try:
        if re.search(r"[\d.)]\s++[\d.(]|[\d.)]\(|\)[\d.]|\.\d*+\.", text):
            raise ParseError("an operator is missing")
        return _value(parse_formula(text))
    except ParseError:
        raise InputError(f"{quoted(text)} is not a number") from None


def _power(found: re.Match[str]) -> str:
    base, exponent = (parse_number(part.strip("()")) for part in found.groups())
    return f"({checked(Fraction(base) ** int(exponent))})" if base or exponent > 0 else found[0]


def _value(node: Node) -> Number:
    if isinstance(node, str):
        raise ParseError("a name")
    if isinstance(node, Sum):
        return checked(whole_if_possible(sum(sign * _value(term) for sign, term in node.terms)))
    if isinstance(node, Product):
        value: Number = 1
        for factor in node.factors:
            value = checked(whole_if_possible(value * _value(factor)))
        return value
    return node
