"""Numbers that count the rows or the columns of a matrix, and are no part of it."""

from collections.abc import Sequence
from itertools import pairwise

from prover.errors import InputError
from prover.formats.draft import Draft
from prover.formats.readers.tables.cells import Row, without_first_cell
from prover.formats.syntax import Number

AS_WRITTEN = "--format matrix reads every number as a coefficient"
_FEWEST = 3
_SHORTEST_BIT_STRING = 4


def without_frame(rows: list[Row]) -> list[Row]:
    """A data frame is saved with its columns numbered, and its rows too, below an empty cell."""
    head, *body = rows
    is_a_frame = body and _numbers_the_columns(head) and all(row.width == head.width + 1 for row in body)
    return without_counts(rows) if is_a_frame else rows


def without_counts(rows: list[Row]) -> list[Row]:
    """Without the numbers of the columns, or of the rows, or both. No number may be missing."""
    body = rows[1:] if len(rows) > 1 and _numbers_the_columns(rows[0]) else rows
    firsts = list(map(_first, body))
    if body is not rows and body[0].width == rows[0].width and not _count_up(firsts):
        return body
    for expected, (row, first) in enumerate(zip(body, firsts, strict=True), int(firsts[0] != 0)):
        if first != expected:
            raise InputError(f"line {row.line} is numbered {first}, and not {expected}: is a row missing?")
    return list(map(without_first_cell, body))


def doubt_numbering(rows: list[Row], draft: Draft) -> None:
    """A first row or column that counts is a doubt, unless the count goes on through the whole table."""
    head, *body = rows
    advice = f"--format numbered drops it, and {AS_WRITTEN}"
    if body and head.width >= _FEWEST and _numbers_the_columns(head) and not _counts_on(rows):
        draft.doubts.append(f"line {head.line} may number the columns: {advice}")
    if head.width == 1:
        return
    remark = f"the first column may number the rows: {advice}"
    if any(row.after_first for row in rows) and all(map(_ends_in_bits, rows)):
        raise InputError(remark)
    if _count_up(list(map(_first, rows))):
        draft.doubts.append(remark)


def _counts_on(rows: list[Row]) -> bool:
    numbers = (number for row in rows for number in row.dense())
    return all(number == expected for expected, number in enumerate(numbers, int(_first(rows[0]))))


def _ends_in_bits(row: Row) -> bool:
    words = row.after_first.split() or row.bits.split()[1:]
    return bool(words) and len(words[0]) >= _SHORTEST_BIT_STRING


def _first(row: Row) -> Number:
    return int(row.bits.partition(" ")[0][:9]) if row.bits else dict(row.terms[:1]).get(0, 0)


def _numbers_the_columns(row: Row) -> bool:
    return row.width > 1 and row.dense() in (list(range(row.width)), list(range(1, row.width + 1)))


def _count_up(numbers: Sequence[Number]) -> bool:
    """From 0 or 1, though a line or two may be lost."""
    if len(numbers) < _FEWEST or any(a >= b or b.denominator > 1 for a, b in pairwise(numbers)):
        return False
    return numbers[0] >= 0 and numbers[-1] <= len(numbers) + min(2, len(numbers) // 4)
