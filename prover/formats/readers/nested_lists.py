"""Mathematica's braces, and lists as Python, Sage or JSON print them."""

import re

from prover.algebra import Ring
from prover.formats.draft import Draft
from prover.formats.lists import read_lists
from prover.formats.syntax.brackets import SAGE_RING, parse_brackets
from prover.formats.syntax.source import Source

_CONSTRUCTOR = r"(?:[A-Za-z][\w.]*+\(\s*+(?:\d++\s*+,\s*+\d++\s*+,\s*+)?)?"
_OPENINGS = (
    rf"(?:\(\s*+)?[\[{{]\s*+{_CONSTRUCTOR}[\[{{]"
    r"|(?:[\[{(]\s*+){2,4}[-+\d.]++\s*+,"  # with tuples among them
)
_START = re.compile(
    rf"^[ \t]*+(?:[A-Za-z]\w*+\s*+:?=\s*+)?{_CONSTRUCTOR}(?:{SAGE_RING})?(?:{_OPENINGS})",
    re.MULTILINE,
)


def claims(source: Source) -> bool:
    """By a line that opens two lists."""
    return bool(_START.search(source.head))


def read(source: Source) -> Draft:
    """The lists from that line to the end."""
    found = _START.search(source.head)
    start = found.start() if found else 0
    body = source.bare[start:]
    draft = read_lists(parse_brackets(source.bare, start), "mathematica" if "{" in body else "lists")
    if "GF(2)" in body:
        draft.ring = Ring.GF2
    return draft
