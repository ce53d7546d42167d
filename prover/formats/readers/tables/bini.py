"""Tables under a line `Bini n m p r`, with `index ; C ; A ; B` for each product."""

import re
from itertools import accumulate, pairwise

from prover.algebra.shapes import shape_text, sizes_of
from prover.errors import InputError
from prover.formats.draft import Claims, Draft, Piece, Table, pieces_at, read_shape
from prover.formats.limits import MAX_DIMENSION, check_limit
from prover.formats.syntax import NUMERAL, Number, Source, located, parse_number

_HEADER = re.compile(r'^[ \t"]*+bini' + r'[ \t,;x"]++(\d{1,9})' * 4 + r'[ \t,;"]*+$', re.I | re.M)
_CELLS = r"(?:[ \t]*+[-+]?\d[\d./]*+){2,}+[ \t]*+"
_ROW = re.compile(rf"^[ \t]*+\d++[ \t]*+(?:;{_CELLS}){{3}};?[ \t]*+$", re.MULTILINE)
_COLUMNS = {"alpha": "A", "beta": "B", "gamma": "C"}
_COLUMN_NAME = re.compile("|".join(_COLUMNS))


def claims(source: Source) -> bool:
    """By the header, or else by a numbered line of three forms."""
    return bool(_HEADER.search(source.head) or (";" in source.head and _ROW.search(source.head)))


def pieces(source: Source) -> list[Piece]:
    """A table under each header."""
    lines = (number for number, line in enumerate(source.bare.split("\n")) if _HEADER.match(line))
    return pieces_at(source.text, lines)


def read(source: Source) -> Draft:
    """The scheme, with C row-major."""
    draft = Draft("bini", must_be_product=True)
    order = "CAB"
    rows: list[tuple[int, list[list[Number]]]] = []
    for number, line in enumerate(source.bare.split("\n"), 1):
        words = re.sub('[;,|"]', " ", line).split(maxsplit=1)
        with located(f"line {number}"):
            if header := _HEADER.match(line):
                if draft.claims.shape:
                    raise InputError("a second header")
                draft.claims = Claims(read_shape(list(header.groups()[:3]), "the shape"), int(header[4]))
            elif words and NUMERAL.fullmatch(words[0]) and re.search("[;|]", line):
                rows.append((number, _groups(line)))
                check_limit(len(rows), MAX_DIMENSION, "the rank")
            elif groups := _groups_by_size(line, order, draft.claims):
                rows.append((number, groups))
                check_limit(len(rows), MAX_DIMENSION, "the rank")
            elif sorted(named := _COLUMN_NAME.findall(line.lower())) == list(_COLUMNS):
                order = "".join(map(_COLUMNS.__getitem__, named))
            elif words and (rows or NUMERAL.fullmatch(words[0])):
                draft.doubts.append(f"line {number} is not a line 'index ; C ; A ; B'")
    _check_rows(rows, order, draft.claims)
    draft.readings = [
        [Table.from_rows([groups[1 + order.index(name)] for _, groups in rows], name) for name in "ABC"]
    ]
    return draft


def _groups(line: str) -> list[list[Number]]:
    parts = re.split("[;|]", re.sub('[,"]', " ", line).rstrip(" \t;|"), maxsplit=4)
    if len(parts) != 4 or len(parts[0].split()) != 1:
        raise InputError("expected 'index ; C ; A ; B'")
    return [list(map(parse_number, part.split())) for part in parts]


def _groups_by_size(line: str, order: str, stated: Claims) -> list[list[Number]]:
    """A spreadsheet saves the semicolons as it does any other gap between cells."""
    sizes = dict(zip("ABC", sizes_of(stated.shape), strict=True)) if stated.shape else {}
    words = re.sub('[,"]', " ", line).split()
    if not sizes or len(words) != 1 + sum(sizes.values()) or not NUMERAL.fullmatch(words[0]):
        return []
    ends = accumulate((1, *map(sizes.__getitem__, order)), initial=0)
    return [list(map(parse_number, words[start:end])) for start, end in pairwise(ends)]


def _check_rows(rows: list[tuple[int, list[list[Number]]]], order: str, stated: Claims) -> None:
    if not rows:
        raise InputError("found no line 'index ; C ; A ; B'")
    sizes = dict(zip("ABC", sizes_of(stated.shape), strict=True)) if stated.shape else {}
    for expected, (line, (index, *forms)) in enumerate(rows, int(rows[0][1][0] != [0])):
        if index != [expected]:
            raise InputError(f"line {line}: product {index[0]} stands where product {expected} belongs")
        for name, form in zip(order, forms, strict=True):
            if stated.shape and len(form) != sizes[name]:
                raise InputError(
                    f"line {line}: {name} has {len(form)} entries, but {sizes[name]} in a "
                    f"{shape_text(stated.shape)} product"
                )
    if stated.rank not in (None, len(rows)):
        raise InputError(f"the header gives {stated.rank} products, but there are {len(rows)}")
