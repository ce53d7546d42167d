"""The tables in a text, and what a cell says without its markup."""

import csv
import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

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
    return _markdown(text) if any(map(_RULE.fullmatch, lines)) else _separated(lines)


def plain(cell: str) -> str:
    """Without bold, code, links, footnotes and what is struck out."""
    cell = cell[:_LONGEST_CELL]
    for pattern, replacement in _MARKUP:
        cell = pattern.sub(replacement, cell)
    return " ".join(html.unescape(cell).replace("×", "x").split())


def _markdown(text: str) -> Iterator[Table]:
    from markdown_it import MarkdownIt

    # A cell keeps its markup, and a table may be indented or follow a line of HTML.
    parser = MarkdownIt("zero").enable(["table", "heading"]).disable("inline")
    title, rows = "", list[tuple[int, list[str]]]()
    for before, token in pairwise(parser.parse(text)):
        if token.type == "tr_open" and token.map:
            rows.append((token.map[0] + 1, []))
        elif before.type in ("th_open", "td_open"):
            rows[-1][1].append(token.content)
        elif before.type == "heading_open":
            title = token.content
        elif token.type == "table_close":
            yield Table(*rows[0], title, rows[1:])
            rows = []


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
