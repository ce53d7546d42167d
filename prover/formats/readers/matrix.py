"""Dense text: one matrix, unless its gaps make it a scheme."""

import re
from collections.abc import Sequence
from dataclasses import replace

from prover.errors import InputError
from prover.formats.draft import Draft
from prover.formats.sheets import doubts_about, scheme_by_gaps, table_of, without_titles
from prover.formats.syntax.cells import Row, Sheet, sheet_of
from prover.formats.syntax.numerals import Terms
from prover.formats.syntax.source import Source
from prover.formats.table import Table

_INDEXED_NAME = re.compile(r"([A-Za-z])_?(\d{1,9})", re.ASCII)


def claims(source: Source) -> bool:
    """Whatever is left."""
    return True


def read(source: Source) -> Draft:
    """The rows of numbers."""
    sheet = source.once(sheet_of)
    if not sheet.rows:
        raise InputError("not in any known format: found no matrix, equations or JSON")
    scheme = scheme_by_gaps(sheet)
    try:
        matrix = _matrix(sheet)
    except InputError:
        if scheme is None:
            raise
        return replace(
            scheme, doubts=["the rows differ in length, and no lines of '#' split them into blocks"]
        )
    return replace(scheme, fallback=matrix) if scheme else matrix


def _matrix(sheet: Sheet) -> Draft:
    draft = Draft("matrix")
    rows = without_titles(sheet.rows, sheet.rows)
    draft.doubts = doubts_about(sheet, rows)
    stated = None
    if len(rows) > 2 and (rows[0].width, rows[1].width) == (1, 2):
        if rows[0].dense() != [1]:
            raise InputError(f"line {rows[0].line}: the count of matrices is not 1; put each in its own file")
        rows, stated = rows[2:], rows[1]
    elif (
        len(rows) > 1 and rows[0].width == 2 and (rows[1].width != 2 or rows[0].dense() == [len(rows) - 1, 2])
    ):
        rows, stated = rows[1:], rows[0]
        if rows[0].width == 2:
            draft.notes.append(f"line {stated.line} is read as the size of the matrix, not as its first row")
    table = table_of(_without_numbering(rows, draft), "the matrix")
    if stated and stated.dense() != [len(table.rows), table.columns]:
        size = "{} by {}".format(*stated.dense())
        raise InputError(
            f"line {stated.line} gives the size as {size}, but it is {len(table.rows)} by {table.columns}"
        )
    if not stated and _looks_like_sms(table.columns, table.rows):
        draft.doubts.append(
            f"this looks like .sms without its line 'rows cols M'; if it is dense, start with '{len(rows)} 3'"
        )
    firsts = [value for row in table.rows for index, value in row[:1] if index == 0]
    if len(firsts) >= max(3, len(table.rows) - 1) and firsts == list(range(1, len(firsts) + 1)):
        draft.notes.append("the first column is read as coefficients; delete it if it only numbers the rows")
    if all(row.bits for row in rows) and table.columns == 1:
        draft.notes.append("each line is read as one number; put spaces between the digits if they are bits")
    draft.readings = [[_in_named_order(table, sheet, rows[0].line)]]
    return draft


def _in_named_order(table: Table, sheet: Sheet, first_line: int) -> Table:
    """Under a heading such as `x2 x1 x3`, each column is the input that it names."""
    above = [words for line, words in sheet.prose if line < first_line]
    names = [_INDEXED_NAME.fullmatch(word) for word in above[-1][-table.columns :]] if above else []
    found = {(name[1].lower(), int(name[2])): place for place, name in enumerate(names) if name}
    if len(found) != table.columns or len({family for family, _ in found}) != 1:
        return table
    column = {found[name]: number for number, name in enumerate(sorted(found))}
    return Table(
        table.columns, [sorted((column[place], value) for place, value in row) for row in table.rows]
    )


def _without_numbering(rows: list[Row], draft: Draft) -> list[Row]:
    """A data frame is saved with its columns numbered, and its rows too if the first cell is empty."""
    head, *body = rows
    if not body or head.dense() not in (list(range(head.width)), list(range(1, head.width + 1))):
        return rows
    if head.filled[:1] == (1,) and all(row.width == head.width + 1 for row in body):
        return [
            replace(row, width=head.width, terms=[(index - 1, value) for index, value in row.terms if index])
            for row in body
        ]
    if head.width > 2:
        draft.notes.append(f"line {head.line} is read as a row; delete it if it only numbers the columns")
    return rows


def _looks_like_sms(columns: int, rows: Sequence[Terms]) -> bool:
    """Whether the rows of a dense matrix could be the lines below a header that was lost."""
    if columns != 3 or len(rows) < 3 or rows[-1]:
        return False
    return all(len(row) == 3 and row[0][1] > 0 and row[1][1] > 0 for row in rows[1:-1])
