"""JSON as people save it, and typed access to its fields."""

import json
import re
from typing import Any

from prover.errors import InputError, LimitError
from prover.formats.limits import MAX_DIGITS, MAX_NESTING
from prover.formats.syntax.numerals import parse_number, to_number
from prover.formats.syntax.source import HEAD, Source
from prover.formats.syntax.text import line_at, located, quoted, without_comments

Fields = dict[str, Any]
"""A JSON object, with its keys in lower case."""

_STRING = r'"(?:[^"\\\n]|\\.)*+"?'
_COMMENT = re.compile(rf"({_STRING})|(?:#|%|//)[^\n]*|/\*(?s:.*?)(?:\*/|\Z)")
_SLIP = re.compile(
    rf"({_STRING})|,(?=\s*+(?:[\]}}]|\Z))|(?<![eE])\+(?=\d)|\b((?i:true|false|null))\b|'([^'\"\n]*)'"
)
_OBJECT = re.compile(r"""^[ \t]*+(?:\[\s*+)?\{\s*+["'}]|\A\s*+\{\s*+\Z""", re.MULTILINE)


def json_text(source: Source) -> str | None:
    """The file from its first JSON object on, if it has one. What stands above that is a title."""
    head = source.text[:HEAD]
    if not _OBJECT.match(head):
        head = without_comments(head)
    if not (start := _OBJECT.search(head)):
        return None
    title_lines = line_at(head, start.start()) - 1
    return "\n" * title_lines + source.text.split("\n", title_lines)[-1] if title_lines else source.text


def fields_of(source: Source) -> Fields:
    """The one object of a JSON file."""
    fields = load_json(source.once(json_text) or source.text)
    if isinstance(fields, list) and len(fields) == 1:
        fields = fields[0]
    if not isinstance(fields, dict):
        raise InputError("expected one JSON object")
    return fields


def load_json(text: str) -> Any:
    """Parse JSON that may hold comments, trailing commas, single quotes or `True`."""
    try:
        try:
            return _parse(text)
        except json.JSONDecodeError:
            text = _COMMENT.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text)
            return _parse(_SLIP.sub(_mended, text))
    except json.JSONDecodeError as error:
        ended = error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the JSON is cut off" if ended else f"not valid JSON: {error.msg.removesuffix(' at').lower()}"
        raise InputError(f"line {error.lineno}, column {error.colno}: {cause}") from None
    except RecursionError:
        raise LimitError(f"brackets are nested past the limit of {MAX_NESTING}") from None
    except ValueError:
        raise LimitError(f"a number is past the limit of {MAX_DIGITS} digits") from None


def _mended(slip: re.Match[str]) -> str:
    string, constant, single_quoted = slip.groups()
    return f'"{single_quoted}"' if single_quoted is not None else string or (constant or " ").lower()


def _parse(text: str) -> Any:
    return json.loads(text, parse_float=_decimal, object_pairs_hook=_fields, strict=False)


def _decimal(word: str) -> object:
    try:
        return parse_number(word)
    except LimitError:
        # Commentary may hold any number. As a coefficient, the word is refused when it is read.
        return word


def _fields(pairs: list[tuple[str, Any]]) -> Fields:
    fields = {key.lower(): value for key, value in pairs}
    if len(fields) < len(pairs):
        for key, value in pairs:
            if fields[key.lower()] is not value and fields[key.lower()] != value:
                raise InputError(f"the key {quoted(key)} is given twice, with different values")
    return fields


def field(fields: object, key: str, kind: type = object) -> Any:
    """The value of a key that must be there, and be a `list` or a `dict` if `kind` says so."""
    if not isinstance(fields, dict) or key not in fields:
        raise InputError(f'the key "{key}" is missing')
    if not isinstance(fields[key], kind):
        raise InputError(f'"{key}" must be {"a list" if kind is list else "an object"}')
    return fields[key]


def whole(value: object, what: str) -> int:
    """A whole number that may be written as `3`, `3.0` or `"3"`."""
    if type(value) is int and abs(value) < 10**MAX_DIGITS:
        return value
    with located(what):
        number = to_number(value)
    if not isinstance(number, int) or isinstance(value, bool):
        raise InputError(f"{what} must be a whole number")
    if abs(number) >= 10**MAX_DIGITS:
        raise LimitError(f"{what} is past the limit of {MAX_DIGITS} digits")
    return number


def stated_count(value: object) -> int | None:
    """A figure that is only commentary: anything but a plain count is passed over."""
    try:
        return whole(value, "a count")
    except InputError:
        return None
