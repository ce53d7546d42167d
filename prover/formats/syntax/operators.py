"""Expressions as C, Python and Verilog write them, whose operators bind alike. Nothing is evaluated here."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from prover.errors import LimitError, OutsideModelError
from prover.formats.limits import MAX_NESTING, check_limit
from prover.formats.syntax.parsing import ParseError
from prover.formats.syntax.text import quoted

_TOKEN = re.compile(
    r"\n|(?:\d++ *+)?'[sS]?[bodhBODH] *+[\w?]++|'[01]|\.?\d[\w.]*+(?:(?<=\d[eE])[-+]\d++)?"
    r"|(?:[^\W\d]|[$`])[\w$]*+|\\\S++|<<<|>>>|[-+]:|[-+*/^&|:<>=!]=|<<|>>|~[\^&|]|\^~|&&|\|\||\*\*|\S"
)
_LEVELS = ("||", "&&", "|", "^ ~^ ^~", "&", "== !=", "< > <= >=", "<< >> <<< >>>", "+ -", "* / %", "**")
_BINDING = {operator: level for level, operators in enumerate(_LEVELS) for operator in operators.split()}
_UNARY = {"+", "-", "~", "!", "^", "&", "|", "~^", "^~", "~&", "~|"}
_GATES = {
    "an AND gate": "& && and",
    "an OR gate": "| || or",
    "a NOT gate": "~ ! not inv",
    "an XNOR gate": "~^ ^~ # xnor",
    "a NAND gate": "~& nand",
    "a NOR gate": "~| nor",
    "a multiplexer": "? if case mux nmux",
    "a comparison": "== != < > <= >=",
    "a shift that drops bits": ">> >>>",
    "a Toffoli gate": "ccx toffoli",
    "a product of two values": "* **",
}
_GATE_OF = {symbol: gate for gate, symbols in _GATES.items() for symbol in symbols.split()}


class Expression(NamedTuple):
    """One node of the tree."""

    kind: str
    """name, number, unary, chain, select, call, join, repeat, cast or choice."""
    text: str = ""
    """The name, the number or the operator; for a select, what stands between its bounds."""
    parts: tuple["Expression", ...] = ()
    operators: tuple[str, ...] = ()
    """Of a chain: those between its parts, which all bind alike."""


def not_an_addition(symbol: str) -> OutsideModelError:
    """The error that names an operator or a gate that no circuit of additions has."""
    gate = _GATE_OF.get(symbol.lower().rstrip("0123456789"), "such an operation")
    return OutsideModelError(f"{quoted(symbol)} is not an addition: {gate} is outside the model")


@contextmanager
def within_the_nesting_limit() -> Iterator[None]:
    """For work that recurses through statements and calls, as well as through brackets."""
    try:
        yield
    except RecursionError:
        raise LimitError(f"the nesting of brackets and blocks is past the limit of {MAX_NESTING}") from None


def is_name(token: str) -> bool:
    """Whether a token is an identifier."""
    return token[:1].isalpha() or (token[:1] in ("_", "$", "\\", "`") and token not in ("$", "\\", "`"))


class Tokens:
    """A text, a token at a time. `next` is "" at its end."""

    def __init__(self, text: str) -> None:
        self._rest = map(re.Match.group, _TOKEN.finditer(text))
        self._depth = 0
        self.line = 1
        self.next = ""
        self.take()

    def take(self) -> str:
        """The next token, which is passed."""
        token, lines = self.next, 0
        while (following := next(self._rest, "")) == "\n":
            lines += 1
        self.next = str(following)
        self.line += lines if following else 0
        return token

    def accept(self, *tokens: str) -> str:
        """Pass the next token if it is one of these."""
        return self.take() if self.next in tokens else ""

    def expect(self, *tokens: str) -> str:
        """Pass the next token, which must be one of these."""
        if self.next not in tokens:
            raise self.surprise()
        return self.take()

    def name(self) -> str:
        """Pass an identifier."""
        if not is_name(self.next):
            raise self.surprise()
        return self.take()

    def surprise(self) -> ParseError:
        """The error for the next token."""
        return ParseError(
            f"did not expect {quoted(self.next)}" if self.next else "ends too soon: is it cut off?"
        )

    def expression(self) -> Expression:
        """Pass a whole expression."""
        condition = self._chain(0)
        if not self.accept("?"):
            return condition
        chosen = self.expression()
        self.expect(":")
        return Expression("choice", "?", (condition, chosen, self.expression()))

    def expressions(self) -> tuple[Expression, ...]:
        """Pass a list of them, between commas."""
        parts = [self.expression()]
        while self.accept(","):
            parts.append(self.expression())
        return tuple(parts)

    def operand(self) -> Expression:
        """Pass a name with its indices, a number, a call, or something in brackets."""
        if self.next in _UNARY:
            return Expression("unary", self.take(), (self.operand(),))
        if self.accept("("):
            return self._closed(self.expression(), ")")
        if self.accept("{"):
            parts = self.expressions()
            if self.next == "{" and len(parts) == 1:
                return self._closed(Expression("repeat", "", (parts[0], self.operand())), "}")
            return self._closed(Expression("join", "", parts), "}")
        if self.next[:1].isdigit() or (self.next[:1] in (".", "'") and len(self.next) > 1):
            node = Expression("number", self.take())
        else:
            node = Expression("name", self.name())
            if self.accept("("):
                return self._closed(Expression("call", node.text, self.expressions()), ")")
            while self.accept("["):
                bounds = self.expressions()
                between = self.accept(":", "+:", "-:") if len(bounds) == 1 else ""
                if between:
                    node = Expression("select", between, (node, *bounds, self.expression()))
                for index in () if between else bounds:
                    node = Expression("select", "", (node, index))
                self.expect("]")
        if self.accept("'"):
            self.expect("(")
            return self._closed(Expression("cast", "'", (node, self.expression())), ")")
        return node

    def _closed(self, node: Expression, bracket: str) -> Expression:
        self.expect(bracket)
        return node

    def _chain(self, loosest: int) -> Expression:
        if not loosest:
            check_limit(self._depth, MAX_NESTING, "the nesting of brackets")
            self._depth += 1
        node = self.operand()
        while (level := _BINDING.get(self.next, -1)) >= loosest:
            parts, operators = [node], []
            while _BINDING.get(self.next) == level:
                operators.append(self.take())
                parts.append(self._chain(level + 1))
            node = Expression("chain", operators[0], tuple(parts), tuple(operators))
        self._depth -= not loosest
        return node
