"""A. Perminov's flat text: `n m p r`, then all of U, V and W, in lines of any length.

Over Q each coefficient is a numerator and a denominator.
Several schemes follow one another, and their count may come first.
"""

import math
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from prover.algebra import Shape
from prover.algebra.forms import quotient
from prover.algebra.shapes import shape_text, sizes_of
from prover.errors import InputError
from prover.formats.draft import C_TRANSPOSED, Claims, Draft, Piece, read_shape
from prover.formats.limits import MAX_CELLS, MAX_SCHEMES, check_limit, check_size
from prover.formats.readers.tables.cuts import tables_of
from prover.formats.settle.conventions import multiplies
from prover.formats.syntax import HEAD, Number, Source, line_at, located, parse_number

_GAP = r'[ \t,;"]'
_FIGURE = r"\+?([1-9]\d{0,8}+(?:\.\d{0,20}+)?(?:[eE]\+?0?\d)?)(?![\w./])"
_HEADER = re.compile(rf"{_GAP}*+" + f"{_GAP}++".join([_FIGURE] * 4))
_START = re.compile(rf"\A(?:[^\d\n]*+\n|{_GAP}*+[A-Za-z].*+\n)*+(?:{_GAP}*+(\d{{1,9}}){_GAP}*+\n[\s,;\"]*+)?")
_WORD = re.compile(r'[^\s,;"]++')


class _Header(NamedTuple):
    shape: Shape
    rank: int
    start: int
    end: int

    @property
    def coefficients(self) -> int:
        return self.rank * sum(sizes_of(self.shape))

    @property
    def is_plausible(self) -> bool:
        return 1 < max(sizes_of(self.shape)) <= self.rank <= 2 * math.prod(self.shape)

    def __str__(self) -> str:
        return f"a {shape_text(self.shape)} scheme of rank {self.rank}"


def _header_at(text: str, position: int) -> _Header | None:
    found = _HEADER.match(text, position)
    figures = list(map(parse_number, found.groups())) if found else []
    if not found or any(each.denominator > 1 for each in figures):
        return None
    n, m, p, rank = map(int, figures)
    return _Header((n, m, p), rank, *found.span())


def _first_header(text: str) -> tuple[_Header | None, int | None]:
    """Below any title; and the count of schemes, if one is stated."""
    start = _START.match(text)
    assert start
    return _header_at(text, start.end()), None if start[1] is None else int(start[1])


def claims(source: Source) -> bool:
    """By a shape and a rank that suit each other, where they can't be the first row of a matrix."""
    header, _ = _first_header(source.head)
    if not header or not header.is_plausible:
        return False
    lines = source.head[header.start :].split("\n", 50)[:50]
    widths = [width for line in lines if (width := len(_WORD.findall(line)))]
    if widths[0] == 4:
        # With a form a line, the rows of a 2x2x2 scheme are as long as its header.
        return set(widths) != {4} or (header.shape == (2, 2, 2) and header.rank >= 7)
    if min(header.shape) == 1:
        return widths[0] == 4 + header.coefficients
    return 2 * widths[0] > min(header.coefficients, HEAD // 4) and header.rank > 6


def pieces(source: Source) -> list[Piece]:
    """Each header with the numbers up to the next line that starts with one."""
    text, (header, count) = source.bare, _first_header(source.bare)
    starts = [0]
    while header and (header := _next_header(text, header)):
        starts.append(header.start)
        check_limit(len(starts), MAX_SCHEMES, "the number of schemes in one file")
    first, _ = _first_header(text)
    if len(starts) < 2 or not first or count not in (None, len(starts)):
        return []
    starts[0] = first.start
    lines, found = source.text.split("\n"), []
    line = line_at(text, first.start)
    title = [each for each in lines[: line - 1] if not each.strip().isdigit()]
    for start, end in zip(starts, [*starts[1:], len(text)], strict=True):
        data = "\n".join([*title, text[start:end]]).encode(errors="replace")
        found.append(Piece(data, line - len(title), format="flat"))
        line, title = line + text.count("\n", start, end), []
    return found


def _next_header(text: str, header: _Header) -> _Header | None:
    if header.coefficients > len(text):
        return None
    words = islice(
        _WORD.finditer(text, header.end),
        header.coefficients,
        2 * header.coefficients + 1,
        header.coefficients,
    )
    following = (_header_at(text, word.start()) for word in words)
    return next(
        (
            each
            for each in following
            if each and each.is_plausible and min(each.shape) >= min(2, *header.shape)
        ),
        None,
    )


def read(source: Source) -> Draft:
    """One scheme. Its numbers may also come a product or an entry at a time."""
    text = source.bare
    header, count = _first_header(text)
    if not header:
        raise InputError("the line 'n m p r' is missing")
    line = line_at(text, header.start)
    with located(f"line {line}"):
        shape = read_shape(list(header.shape), "the shape")
        check_size(header.rank, max(sizes_of(shape)), "a map")
    numbers = list(islice(_numbers(text[header.end :], line), 3 * MAX_CELLS + 1))
    if count not in (None, 1):
        raise InputError(
            f"the file gives the number of schemes as {count}, which the numbers after it do not fit"
        )
    if len(numbers) == 2 * header.coefficients and min(numbers[1::2]) > 0:
        numbers = list(map(quotient, numbers[::2], numbers[1::2]))
    if len(numbers) != header.coefficients:
        raise InputError(
            f"line {line} announces {header}, which has {header.coefficients:,} coefficients, but "
            f"{len(numbers):,} follow; if it is the first row of a matrix, pass --format matrix"
        )
    ways = tables_of(numbers, shape, header.rank)
    drafts = (Draft("flat", [tables], layout=C_TRANSPOSED, claims=Claims(shape)) for tables in ways)
    usual = next(drafts)
    return usual if multiplies(usual) else next(filter(multiplies, drafts), usual)


def _numbers(text: str, first_line: int) -> Iterator[Number]:
    for number, line in enumerate(text.split("\n"), first_line):
        with located(f"line {number}"):
            yield from map(parse_number, (word[0] for word in _WORD.finditer(line)))
