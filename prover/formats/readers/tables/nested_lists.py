"""Mathematica's braces, and lists as Python, Sage or JSON print them."""

import re

from prover.errors import InputError
from prover.formats.draft import Draft, Piece
from prover.formats.limits import MAX_SCHEMES, check_limit
from prover.formats.readers.programs.spelling import has_a_program
from prover.formats.readers.tables.lists import read_lists
from prover.formats.settle.conventions import multiplies
from prover.formats.syntax import Source, line_at
from prover.formats.syntax.brackets import parse_brackets
from prover.formats.syntax.constants import sage_ring

_CONSTRUCTOR = r"(?:[A-Za-z][\w.]*+\(\s*+(?:\d++\s*+,\s*+\d++\s*+,\s*+)?)?"
_OPENINGS = (
    rf"(?:\(\s*+)?[\[{{]\s*+{_CONSTRUCTOR}[\[{{]"
    r"|(?:[\[{(]\s*+){2,4}[-+\d.]++\s*+,"  # with tuples among them
)
_START = re.compile(
    rf"^[ \t]*+(?:[A-Za-z]\w*+\s*+:?=\s*+)?(?:\((?=array))?{_CONSTRUCTOR}"
    rf"(?:[A-Za-z_][\w()^]*+\s*+,\s*+)?(?:{_OPENINGS})",
    re.MULTILINE,
)
_ROW_OF_NUMBERS = re.compile(r"^[ \t\[{]*+(?:[-+]?\d[\d./]*+[ \t,;\]}]*+){3,}+$", re.MULTILINE)
_OPENING = re.compile(r"(?:[\[{]\s*+)++")
_BETWEEN = re.compile(r"[\s,;:]*+(?:(\w++)\s*+:?=\s*+)?[\[{]?\s*+")


def claims(source: Source) -> bool:
    """By a line that opens two lists. Beside a program they may be its input, unless they multiply."""
    if not _START.search(source.head):
        return False
    try:
        return not has_a_program(source.head) or multiplies(read(source))
    except InputError:
        return False


def pieces(source: Source) -> list[Piece]:
    """Lists of three or four levels, in a row or in one more list, where one is a matrix product."""
    text = source.bare
    opening = _OPENING.search(text)
    levels = min(4, len("".join(opening[0].split()))) if opening else 0
    if levels < 3:
        return []
    found = []
    line, position = 1, 0
    for end in re.finditer(rf"[\d.]\s*+(?:[\]}}][\s,]*+){{{levels - 1}}}[\]}}]", text):
        start = re.compile(rf"(?:[\[{{]\s*+){{{levels}}}[-+\d.]").search(text, position, end.end())
        if not start or not (gap := _BETWEEN.fullmatch(text, position, start.start())):
            return []
        line += text.count("\n", position, start.start())
        found.append(
            Piece(text[start.start() : end.end()].encode(errors="replace"), line, gap[1] or "", "lists")
        )
        check_limit(len(found), MAX_SCHEMES, "the number of schemes in one file")
        line, position = line + text.count("\n", start.start(), end.end()), end.end()
    if len(found) < 2 or text[position:].strip(" \t\n,;:]}"):
        return []
    return found if any(multiplies(read(Source(each.data))) for each in found[:2]) else []


def read(source: Source) -> Draft:
    """The lists from that line to the end."""
    found = _START.search(source.head)
    start = found.start() if found else 0
    body = source.bare[start:]
    draft = read_lists(parse_brackets(source.bare, start), "mathematica" if "{" in body else "lists")
    if row := _ROW_OF_NUMBERS.search(source.bare, 0, start):
        line = line_at(source.bare, row.start())
        draft.doubts.append(f"line {line} has numbers above the lists; start it with '#' if it is a comment")
    draft.ring = sage_ring(source.bare)
    return draft
