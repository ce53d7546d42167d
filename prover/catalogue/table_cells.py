"""The tables in a text, and what a cell says without its markup."""

import csv
import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from prover.errors import InputError

_RULE = re.compile(r"(?=.*\|)(?=.*-)[\s|:-]+")
_LONGEST_CELL = 2000
_MARKUP = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"~~.*?~~|<(s|del|sup)>.*?</\1>|<!--.*?-->|\[\^[^\]]*\]|\^\{[^}]*\}|\^\d+|[†‡]", ""),
        (r"\[\\?\[[^\]]*\]\]\([^)]*\)", ""),  # a citation that is a link
        (r"\[([^\]]*)\](?:\((?:[^()]|\([^()]*\))*\)|\[[^\]]*\])", r"\1"),
        (r"(?<=\S) ?\\?\[[^\]]*\]", ""),  # a citation after the value
        (r"</?[a-zA-Z][^>]*>", " "),
        (r"\\times", "x"),
        (r"(?<=\d) ?\* ?(?=\d)", "x"),
        (r"[*`$\\]|(?<![^\W_])_+|_+(?![^\W_])", ""),
    )
]


@dataclass
class Table:
    """Its cells as they are written. Each row has the number of its line."""

    line: int
    headings: list[str]
    title: str = ""
    """The heading of the section that it stands in."""
    rows: list[tuple[int, list[str]]] = field(default_factory=list)


def tables_in(text: str) -> Iterator[Table]:
    """The Markdown tables of `text`, or else all of it as one table of separated values."""
    lines = text.split("\n")
    return _markdown(lines) if any(map(_RULE.fullmatch, lines)) else _separated(lines)


def plain(cell: str) -> str:
    """Without bold, code, links, footnotes and what is struck out."""
    cell = cell[:_LONGEST_CELL]
    for pattern, replacement in _MARKUP:
        cell = pattern.sub(replacement, cell)
    return " ".join(html.unescape(cell).replace("×", "x").split())


def _markdown(lines: list[str]) -> Iterator[Table]:
    table, title = None, ""
    for number, line in enumerate([*lines, ""], 1):
        if table and "|" in line:
            table.rows.append((number, _between_bars(line)))
        elif table:
            yield table
            table = None
        elif number > 1 and _RULE.fullmatch(line):
            table = Table(number - 1, _between_bars(lines[number - 2]), title)
        if line.startswith("#"):
            title = line


def _between_bars(line: str) -> list[str]:
    return [cell.strip() for cell in re.split(r"(?<!\\)\|", line.strip().removeprefix("|").removesuffix("|"))]


def _separated(lines: list[str]) -> Iterator[Table]:
    filled = [(number, line) for number, line in enumerate(lines, 1) if line.strip(" \t,;")]
    rows = [(number, line) for number, line in filled if not line.lstrip().startswith("#")]
    if rows and rows[0] != filled[0] and rows[0][1].lstrip()[0].isdigit():
        number, comment = filled[filled.index(rows[0]) - 1]  # the headings are the last comment
        rows.insert(0, (number, comment.lstrip("# ")))
    if rows:
        separator = next((each for each in "\t;," if each in rows[0][1]), None)
        (line, headings), *body = ((number, _cells(number, text, separator)) for number, text in rows)
        yield Table(line, headings, rows=body)


def _cells(number: int, line: str, separator: str | None) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=separator)) if separator else line.split()
    except csv.Error as error:
        raise InputError(f"line {number}: {error}") from None
    return [cell.strip() for cell in cells]
