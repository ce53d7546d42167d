"""Maple, as in A. Sedoglavic's catalogue: a TriadSet among other lines."""

import re

from prover.errors import InputError
from prover.formats.draft import Draft, Piece
from prover.formats.limits import MAX_SCHEMES, check_limit
from prover.formats.readers.tables.lists import read_lists
from prover.formats.syntax import Source
from prover.formats.syntax.brackets import parse_brackets

_STATEMENT = re.compile(r"TriadSet\s*\([^:;]*", re.IGNORECASE)
_ASSIGNED = re.compile(r"(\w++)\s*+:=\s*+$")


def claims(source: Source) -> bool:
    """By the constructor's name."""
    return any(word in source.bare for word in ("TriadSet", "TRIADSET", "triadset"))


def pieces(source: Source) -> list[Piece]:
    """Each TriadSet, under the name that it is assigned to."""
    text, found = source.bare, []
    line, position = 1, 0
    for statement in _STATEMENT.finditer(text):
        line, position = line + text.count("\n", position, statement.start()), statement.start()
        name = _ASSIGNED.search(text[max(0, position - 80) : position])
        found.append(Piece(statement[0].encode(errors="replace"), line, name[1] if name else "", "maple"))
        check_limit(len(found), MAX_SCHEMES, "the number of schemes in one file")
    is_named = len({each.key for each in found}) == len(found)
    return [each if is_named else each._replace(key="") for each in found] if len(found) > 1 else []


def read(source: Source) -> Draft:
    """The one TriadSet."""
    statements = list(_STATEMENT.finditer(source.bare))
    if len(statements) != 1:
        raise InputError(f"expected one TriadSet, and found {len(statements)}")
    return read_lists(parse_brackets(source.bare, *statements[0].span()), "maple")
