"""JSON as people save it, and typed access to its fields."""

import re
from typing import Any

import rapidjson

from prover.errors import InputError, LimitError
from prover.formats.limits import MAX_DIGITS, MAX_NESTING
from prover.formats.syntax.numerals import to_number
from prover.formats.syntax.source import HEAD, Source
from prover.formats.syntax.text import line_at, located, quoted, without_comments

Fields = dict[str, Any]
"""A JSON object, with its keys in lower case."""

_OTHER_SPELLING = re.compile(
    r"""(?:[^"'#%+/TFN]++|"(?:[^"\\\n]|\\.)*+"|//.*|/\*(?s:.*?)\*/)++"""  # kept, in long runs
    r"""|([#%].*|(?<![eE])\+(?=\d))|'([^'"\n]*+)'|(True|False|TRUE|FALSE|NULL)"""
)
_NUMBERS = rapidjson.NM_DECIMAL | rapidjson.NM_NAN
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
    text = text.replace("\t", " ").rstrip(", \n")
    if any(mark in text for mark in "#%'+TFN"):
        text = _OTHER_SPELLING.sub(_as_in_json, text)
    try:
        return _Decoder(
            number_mode=_NUMBERS, parse_mode=rapidjson.PM_COMMENTS | rapidjson.PM_TRAILING_COMMAS
        )(text)
    except RecursionError:
        raise LimitError(f"brackets are nested past the limit of {MAX_NESTING}") from None
    except (ValueError, ArithmeticError) as error:
        found = re.search(r"offset (\d++): (.*?)\.?$", str(error))
        if not found or re.search("too big|integer value", found[2]):
            raise LimitError(f"a number is past the limit of {MAX_DIGITS} digits") from None
        before = text.encode()[: int(found[1])].decode(errors="ignore")
        cause = "the JSON is cut off" if before == text else f"not valid JSON: {found[2].lower()}"
        column = len(before) - before.rfind("\n")
        raise InputError(f"line {line_at(text, len(before))}, column {column}: {cause}") from None


def _as_in_json(found: re.Match[str]) -> str:
    dropped, single_quoted, constant = found.groups()
    if single_quoted is not None:
        return f'"{single_quoted}"'
    return " " if dropped else constant.lower() if constant else found[0]


class _Decoder(rapidjson.Decoder):
    def start_object(self) -> list[tuple[str, Any]]:
        return []

    def end_object(self, pairs: list[tuple[str, Any]]) -> Fields:
        fields = {key.lower(): value for key, value in pairs}
        for key, value in pairs if len(fields) < len(pairs) else ():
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
