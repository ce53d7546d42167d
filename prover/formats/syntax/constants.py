"""Constants as programs and algebra systems write them: `-1.0f/6`, `(0-1*1)`, `Rational(1, 2)`."""

import re
from fractions import Fraction
from functools import lru_cache

from prover.algebra import Ring
from prover.errors import InputError
from prover.formats.syntax.expression import Node, Operation, Product, Sum, parse_formula, reciprocal
from prover.formats.syntax.numerals import NUMERAL, Number, checked, parse_number, whole_if_possible
from prover.formats.syntax.parsing import ParseError
from prover.formats.syntax.text import quoted

Form = dict[str, Number]
"""Coefficients by name. A constant lies under the empty name."""

_LITERAL = re.compile(
    r"(?<![\w.])(?:(0[xX][\da-fA-F]++|0[bB][01]++)|((?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?)[fFdD]?)[uUlL]{0,3}(?![\w.])"
)
_CAST = re.compile(
    r"\((?:const |unsigned |signed |long )*+(?:float|double|half|int|long|short|char|\w+_t|__fp16)\)"
)
_POWER = re.compile(r"(?<![\w.^])(\d++|\(-?\d++(?:/\d++)?\))\^(\d\d?+|\(-?\d\d?\))(?![\d.^])")
SAGE_MATRIX = re.compile(r"([Mm]atrix\()\s*+([A-Za-z_]\w{0,40}+(?:\([\w^*]{1,40}+\))?)\s*+,\s*+(?=[\[\d])")
_RATIONAL = re.compile(r"(?:\w++\.)?(?:Rational|Fraction)[(\[]\s*+([-+]?\d++)\s*+,\s*+(\d++)\s*+[)\]]")


def plain_literals(code: str) -> str:
    """`code` with no casts, and each literal in decimal and without its suffix."""

    def plain(literal: re.Match[str]) -> str:
        return literal[2] or (str(int(literal[1], 0)) if len(literal[1]) < 80 else literal[0])

    return _LITERAL.sub(plain, _CAST.sub("", code))


def plain_rationals(code: str, template: str = "{}/{}") -> str:
    """`code` with `Rational(1, 2)` as `1/2`."""
    if "Rational" not in code and "Fraction" not in code:
        return code
    return _RATIONAL.sub(lambda found: template.format(*found.groups()) + "\n" * found[0].count("\n"), code)


def without_sage_rings(code: str) -> str:
    """`code` with `matrix(F, [[F(5), ...]])` as `matrix([[5, ...]])`."""
    for name in {found[2] for found in SAGE_MATRIX.finditer(code)} if "atrix(" in code else ():
        code = re.sub(rf"(?<![\w.]){re.escape(name)}\((-?\d[\w/]*+)\)", r"\1", code)
    return SAGE_MATRIX.sub(lambda found: found[1] + "\n" * found[0].count("\n"), code)


def sage_ring(code: str) -> Ring | None:
    """The one ring of all the matrices, given by its name or by a variable that is assigned once."""
    names = set()
    for name in {found[2] for found in SAGE_MATRIX.finditer(code)}:
        names.update(re.findall(rf"(?m)^[ \t]*+{re.escape(name)} *+= *+(.*?)[ ;]*+$", code) or [name])
    return {"ZZ": Ring.Z, "QQ": Ring.Q, "GF(2)": Ring.GF2}.get(names.pop()) if len(names) == 1 else None


@lru_cache(maxsize=4096)
def evaluate(text: str) -> Number:
    """The value of sums, products and quotients of numbers."""
    text = _POWER.sub(_power, plain_literals(text).strip())
    if NUMERAL.fullmatch(text) or text.isalpha():
        return parse_number(text)
    try:
        if re.search(r"[\d.)]\s++[\d.(]|[\d.)]\(|\)[\d.]|\.\d*+\.", text):
            raise ParseError("an operator is missing")
        if (form := linear_form(parse_formula(text))).keys() == {""}:
            return checked(whole_if_possible(form[""]))
    except ParseError:
        pass
    raise InputError(f"{quoted(text)} is not a number")


def _power(found: re.Match[str]) -> str:
    base, exponent = (parse_number(part.strip("()")) for part in found.groups())
    return f"({checked(Fraction(base) ** int(exponent))})" if base or exponent > 0 else found[0]


def linear_form(node: Node) -> Form:
    """A formula, multiplied out."""
    if isinstance(node, str):
        return {node: 1}
    if isinstance(node, Sum):
        total: Form = {}
        for sign, term in node.terms:
            for name, value in linear_form(term).items():
                total[name] = total.get(name, 0) + sign * value
        return total
    if isinstance(node, Product):
        result: Form = {"": 1}
        for form in map(linear_form, node.factors):
            constant, other = (result, form) if result.keys() == {""} else (form, result)
            if constant.keys() != {""}:
                raise ParseError("a factor is not linear")
            result = scaled(other, constant[""])
        return result
    if isinstance(node, Operation):
        if node.symbol != "/" or (divisor := linear_form(node.parts[0])).keys() != {""}:
            raise ParseError("a factor is not linear")
        return {"": reciprocal(divisor[""])}
    return {"": node}


def scaled(form: Form, factor: Number) -> Form:
    """Within the limit on coefficients."""
    if factor == 1:
        return form
    return {name: checked(whole_if_possible(value * factor)) for name, value in form.items()}
