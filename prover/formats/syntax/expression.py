"""The one parser of formulas, as papers, C and Python write them. Nothing is evaluated here."""

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer

from prover.errors import InputError, OutsideModelError
from prover.formats.syntax.numerals import Number, parse_number, whole_if_possible
from prover.formats.syntax.parsing import parse
from prover.formats.syntax.text import quoted


class Sum(NamedTuple):
    """Terms with their signs. Brackets always make a Sum, even of one term."""

    terms: list[tuple[Number, "Node"]]


class Product(NamedTuple):
    """Factors in their written order. A number that divides appears as its reciprocal."""

    factors: list["Node"]


class Operation(NamedTuple):
    """^, &, <<, a list with commas, a call by its name, or / for the reciprocal of its one part."""

    symbol: str
    parts: list["Node"]


Node = str | Number | Sum | Product | Operation

NAME = r"[^\W\d]\w*+'*+(?:\[[^\[\]=\n]*+\])*+"

# A bracket of plain signed names is one token, which makes large files several times quicker.
_PLAIN = rf" *+[+-]? *+{NAME}(?: *+[+-] *+{NAME})*+ *+"
# A short name before a bracket is a factor, as in a11(b11 + b22).
_GRAMMAR = rf"""
?commas: xor ("," xor)* ","?
?xor: both ("^" both)*
?both: shift ("&" shift)*
?shift: sum ("<<" sum)*
sum: SIGN* product (SIGN+ product)*
?product: atom (atom | "*" atom | "*" signed | "/" divisor)*
signed: SIGN+ atom
divisor: atom | signed
?atom: NAME -> name
     | NUMBER -> number
     | PLAIN_SUM -> plain_sum
     | CALL commas ")" -> call
     | "(" commas ")"
     | "[" commas "]"
PLAIN_SUM.2: /\({_PLAIN}\)/
CALL.2: /(?![A-Za-z][A-Za-z]?[\d_]*+\()[^\W\d][\w.]*+\(/
NAME: /{NAME}/
NUMBER: /\d+(?:\.\d*[eE]\d+|(?:\.\d*)?(?:[eE][+-]\d+)?)|\.\d+(?:[eE][+-]?\d+)?/
SIGN: /[+-]/
%ignore /\s+/
"""
_PLAIN_SUM = re.compile(_PLAIN)
_SIGNED_NAME = re.compile(rf"(-?) *+({NAME})")
_FOREIGN = re.compile(r"~[\^&|]?|\^~|[=!]=|&&|\|\||\*\*|>>>?|(?<!<)<(?!<)=?|>=?|[!|?]")
_GATES = {
    "an AND gate": "& && and",
    "an OR gate": "| || or",
    "a NOT gate": "~ ! not inv",
    "an XNOR gate": "~^ ^~ # xnor",
    "a NAND gate": "~& nand",
    "a NOR gate": "~| nor",
    "a multiplexer": "? mux nmux",
    "a comparison": "== != < > <= >=",
    "a shift that drops bits": ">> >>>",
    "a Toffoli gate": "ccx toffoli",
    "a power": "**",
}
_GATE_OF = {symbol: gate for gate, symbols in _GATES.items() for symbol in symbols.split()}
WRITE_EQUATIONS = (
    "loops, branches, calls and ranges are not read; write equations in their place, "
    "such as m1 = (a11 + a22) * (b11 + b22) and c11 = m1 + m4"
)


def not_an_addition(symbol: str) -> InputError:
    """The error that names an operator, a gate or a call that no circuit of additions has."""
    gate = _GATE_OF.get(symbol.lower().rstrip("0123456789"))
    error, cause = (
        (OutsideModelError, f"{gate} is outside the model") if gate else (InputError, WRITE_EQUATIONS)
    )
    return error(f"{quoted(symbol)} is not an addition: {cause}")


def _plain_sum(text: str) -> Sum:
    return Sum([(-1 if minus else 1, name) for minus, name in _SIGNED_NAME.findall(text)])


def _operation(symbol: str) -> Any:
    return lambda _, parts: Operation(symbol, parts)


class _ToNodes(Transformer[Token, Any]):
    def name(self, tokens: list[Token]) -> str:
        return str(tokens[0])

    def number(self, tokens: list[Token]) -> Number:
        return parse_number(str(tokens[0]))

    def plain_sum(self, tokens: list[Token]) -> Sum:
        return _plain_sum(tokens[0])

    def call(self, parts: list[Any]) -> Operation:
        return Operation(parts[0][:-1], listed(parts[1]))

    def product(self, factors: list[Node]) -> Product:
        return Product(factors)

    def divisor(self, parts: list[Node]) -> Node:
        (node,) = parts
        sign, divisor = node.terms[0] if isinstance(node, Sum) and len(node.terms) == 1 else (1, node)
        return reciprocal(sign * divisor) if isinstance(divisor, int | Fraction) else Operation("/", parts)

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
    commas, xor, both, shift = map(_operation, (",", "^", "&", "<<"))


def reciprocal(value: Number) -> Number:
    """1 over `value`."""
    if not value:
        raise InputError("divides by zero")
    return whole_if_possible(1 / Fraction(value))


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, start="commas", parser="lalr", transformer=_ToNodes())


def parse_formula(text: str) -> Node:
    """The tree of one formula, or of several between commas."""
    if _PLAIN_SUM.fullmatch(text):
        return _plain_sum(text)
    if _PLAIN_SUM.fullmatch(unsigned := text.replace("^", "+")) and not re.search("[-+]", text):
        return Operation("^", [name for _, name in _plain_sum(unsigned).terms])
    if foreign := _FOREIGN.search(text):
        raise not_an_addition(foreign[0])
    formula: Node = parse(_parser(), text)
    return formula


def listed(node: Node) -> list[Node]:
    """The members of a list with commas, in any brackets and row by row; or else `node` alone."""
    inner = node
    while isinstance(inner, Sum) and len(inner.terms) == 1 and inner.terms[0][0] == 1:
        inner = inner.terms[0][1]
    if isinstance(inner, Operation) and inner.symbol == ",":
        return [each for part in inner.parts for each in listed(part)]
    return [node]


def walk(node: Node) -> Iterator[Node]:
    """`node` and all below it, from left to right."""
    pending = [node]
    while pending:
        yield (node := pending.pop())
        if isinstance(node, Sum):
            pending += [term for _, term in reversed(node.terms)]
        elif isinstance(node, Product | Operation):
            pending += reversed(node.factors if isinstance(node, Product) else node.parts)


def names_in(node: Node) -> list[str]:
    """The names that a formula reads, in order."""
    return [each for each in walk(node) if isinstance(each, str)]
