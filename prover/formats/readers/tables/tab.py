"""Tables of a square product with a ruled box for each product: its three matrices side by side."""

import re

from prover.errors import InputError
from prover.formats.draft import C_TRANSPOSED, Draft, Table
from prover.formats.limits import MAX_DIMENSION, MAX_ENTRIES, check_limit
from prover.formats.syntax import Source, located, parse_number

_CELLS = r"(?:[ \t]*+[-+]?\d[\d./]*+){2,}+[ \t]*+"
_ROW = re.compile(rf"[ \t]*+\|?({_CELLS})\|({_CELLS})\|({_CELLS})\|?[ \t]*+")
_RULE = re.compile(r"[-+=| \t]*+")

_Box = list[tuple[int, list[list[str]]]]
"""The number of each line, and its words in the three matrices."""


def claims(source: Source) -> bool:
    """By more boxes than a matrix has entries, most of them square. Fewer may be a matrix in blocks."""
    boxes = _boxes(source.head)[0] if "|" in source.head else []
    side = len(boxes[0][0][1][0]) if boxes else 0
    return len(boxes) > side * side and 2 * sum(_is_square(box, side) for box in boxes) > len(boxes)


def read(source: Source) -> Draft:
    """The scheme, with C transposed."""
    boxes, others = _boxes(source.bare)
    if not boxes:
        raise InputError("found no line with three rows of numbers between bars")
    side = len(boxes[0][0][1][0])
    check_limit(side * side, MAX_ENTRIES, "the size of a matrix")
    forms = []
    for box in boxes:
        with located(f"line {box[0][0]}"):
            if not _is_square(box, side):
                raise InputError(f"a product is three matrices of {side} by {side}: is a line missing?")
            forms.append([[parse_number(word) for _, row in box for word in row[at]] for at in range(3)])
    tables = [Table.from_rows(rows, name) for name, rows in zip("ABC", zip(*forms, strict=True), strict=True)]
    doubts = [f"line {line} is not three rows of numbers between bars" for line in others]
    return Draft("tab", [tables], layout=C_TRANSPOSED, doubts=doubts)


def _boxes(text: str) -> tuple[list[_Box], list[int]]:
    """The runs of rows, and the other lines that are no rules."""
    boxes: list[_Box] = []
    others = []
    for number, line in enumerate(text.split("\n"), 1):
        if row := _ROW.fullmatch(line):
            if not boxes or boxes[-1][-1][0] != number - 1:
                boxes.append([])
                check_limit(len(boxes), MAX_DIMENSION, "the rank")
            boxes[-1].append((number, [part.split() for part in row.groups()]))
        elif not _RULE.fullmatch(line):
            others.append(number)
    return boxes, others


def _is_square(box: _Box, side: int) -> bool:
    return len(box) == side and all(len(part) == side for _, row in box for part in row)
