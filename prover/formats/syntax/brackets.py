"""Nested lists of numbers, in any brackets and inside constructors such as Matrix(...)."""

import json
import re
from functools import cache, lru_cache
from typing import Any

from lark import Lark, Token, Transformer

from prover.errors import InputError
from prover.formats.limits import MAX_DIMENSION, check_limit
from prover.formats.syntax.constants import evaluate, plain_rationals, without_sage_rings
from prover.formats.syntax.numerals import Number, parse_number
from prover.formats.syntax.parsing import parse
from prover.formats.syntax.text import line_at, located

# A whole matrix of plain integers is one token, or large files would take minutes.
_GRAMMAR = r"""
start: (_label? value _END?)+
_label: _NAME _ASSIGN
?value: NUMBER -> number
      | MATRIX -> matrix
      | "[" _items "]" -> group
      | "{" _items "}" -> group
      | "(" _items ")" -> group
      | _CALL "(" _items ")" -> call
_items: (value ","?)*
MATRIX.2: /\[\s*+(?:\[[-\d,\s.\/]++\],?\s*+)++\]|\{\s*+(?:\{[-\d,\s.\/]++\},?\s*+)++\}/
NUMBER: /["']?(?:[+-]\s*)?\.?\d[\w.]*(?:(?<=[eE])[+-]\d+)?(?:\s*\/\s*\d+)?["']?/
_CALL.2: /[A-Za-z][\w.]*+(?=\s*\()/
_NAME: /[A-Za-z]\w*+(?=\s*(?::?=|:\s*[\[{]))/
_ASSIGN.2: /:?=|(?<=\w):(?=\s*[\[{])/
_END: /[:;,]/
%ignore /\s+/
"""
_LARGE = 2**16
_ROW = re.compile(r"[\[{]([^\[\]{}]*)[\]}]")
_OTHER_ARGUMENT = re.compile(r"dtype *+= *+[\w.]++")
_LOOSE_SIGN = re.compile(r"(-)\s++|(?<!\s)\s*+(/)\s*+")
_ARITHMETIC = re.compile(r"(?<=[,\[{])(?!\s*+-?[\d.]++(?:/\d++)?\s*+[,\]}])[-+*/^().\d\s]++(?=[,\]}])")
_OPERATION = re.compile(r"[\d.)]\s*+[-+*/^]|\(")
_SPACED_ENTRIES = re.compile(r"[\d.)]\s++[-+]?[\d.(]")


@lru_cache(maxsize=4096)
def _row(text: str) -> list[Number]:
    check_limit(text.count(","), MAX_DIMENSION, "the length of a row")
    if re.search(r"(?:^|,)\s*,", text):
        raise InputError("an entry is missing before a comma")
    return [parse_number(word) for word in _LOOSE_SIGN.sub(r"\1\2", text).replace(",", " ").split()]


class _ToLists(Transformer[Token, Any]):
    def start(self, values: list[Any]) -> Any:
        return values[0] if len(values) == 1 else values

    def group(self, values: list[Any]) -> list[Any]:
        return values

    def number(self, tokens: list[Token]) -> Number:
        with located(f"line {tokens[0].line}"):
            return parse_number("".join(tokens[0].split()).strip("\"'"))

    def matrix(self, tokens: list[Token]) -> list[list[Number]]:
        with located(f"line {tokens[0].line}"):
            return [_row(row) for row in _ROW.findall(tokens[0])]

    def call(self, arguments: list[Any]) -> Any:
        """A constructor stands for its list; Maple's Matrix states its sizes first."""
        if len(arguments) not in (1, 3) or not isinstance(arguments[-1], list):
            raise InputError("a constructor must hold one list, as in Matrix(2, 2, [[1,0],[0,1]])")
        *sizes, rows = arguments
        if sizes and not all(isinstance(row, list) and [len(rows), len(row)] == sizes for row in rows):
            raise InputError("a Matrix does not have the number of rows and columns that it states")
        return rows


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", transformer=_ToLists())


def parse_brackets(text: str, start: int = 0, end: int | None = None) -> Any:
    """The nested lists in that stretch of `text`. Several in a row make one more list."""
    body = "\n" * (line_at(text, start) - 1) + text[start:end].replace("\\\n", "")
    if plain := large_plain_matrix(body):
        return plain
    bare = _OTHER_ARGUMENT.sub("", without_sage_rings(body))
    bare = plain_rationals(bare)
    may_compute = any(sign in bare for sign in "+*/^(") or re.search(r"-(?<![,\[{]-)(?<!, -)", bare)
    return parse(_parser(), _ARITHMETIC.sub(_worked_out, bare) if may_compute else bare, name_line=True)


def large_plain_matrix(body: str) -> Any:
    """Rows of whole numbers and nothing else, which the JSON parser reads ten times as fast; or None."""
    brackets = body.encode(errors="replace").translate(None, b"0123456789-, \t\n")
    rows = (len(brackets) - 2) // 2
    if len(body) < _LARGE or brackets not in (b"[" + b"[]" * rows + b"]", b"{" + b"{}" * rows + b"}"):
        return None
    try:
        return json.loads(
            body.replace("{", "[").replace("}", "]").rstrip()[:-1].rstrip().removesuffix(",") + "]"
        )
    except ValueError:
        return None


def _worked_out(entry: re.Match[str]) -> str:
    """An entry such as (0-1*1) as its value. In a row without commas, `1 -1` is two entries."""
    text, whole = entry[0], entry.string
    is_listed = "," in whole[entry.start() - 1] + whole[entry.end()] or not re.search(r"\s", text.strip())
    if not (is_listed and _OPERATION.search(text)) or _SPACED_ENTRIES.search(text):
        return text
    if text.count("(") != text.count(")") or text.find(")") < text.find("("):
        return text
    try:
        return str(evaluate(text)) + "\n" * text.count("\n")
    except InputError as error:
        raise type(error)(f"line {line_at(whole, entry.start())}: {error}") from None
