"""Dense text: one matrix, or the three blocks of a scheme (Benson and Ballard)."""

import re
from collections import Counter
from dataclasses import replace

from prover.errors import InputError
from prover.formats.cells import BLANK, BLOCK_MARK, COMMENT, Row, Sheet
from prover.formats.draft import Draft, readings_of
from prover.formats.limits import MAX_TERMS, check_limit, check_size
from prover.formats.numerals import NUMERAL, checked, parse_number
from prover.formats.sms import looks_like_sms
from prover.formats.table import Table
from prover.formats.text import located

_SHORTEST_BIT_STRING = 4
_RULE = re.compile(r"[-=_+*:~\u2500-\u257f]+")
_ELLIPSIS = re.compile(r"\.{2,}|[\u22ee-\u22f1]|\\[vcdl]?dots")
_INDEXED_NAME = re.compile(r"([A-Za-z])_?(\d{1,9})", re.ASCII)
_COLUMN_NAME = re.compile(r"[A-Za-z]_?\d*")


def read_dense(sheet: Sheet) -> Draft:
    """Blocks where `#` lines split the rows; otherwise a matrix, unless its gaps make it a scheme."""
    if not sheet.rows:
        raise InputError("not in any known format: found no matrix, equations or JSON")
    blocks = _split(sheet.rows, BLOCK_MARK)
    if len(blocks) == 3:
        return _blocks(sheet, blocks)
    scheme = None
    for gap in (COMMENT, BLANK):
        if len(parts := _split(_without_strays(sheet.rows), gap)) == 3:
            try:
                scheme = _blocks(sheet, parts)
                break
            except InputError:
                continue
    if len(blocks) > 1 and scheme:
        return scheme
    if len(blocks) > 1:
        raise InputError(f"a scheme has three blocks between lines of '#', but there are {len(blocks)}")
    try:
        matrix = _matrix(sheet)
    except InputError:
        if scheme is None:
            raise
        return replace(
            scheme, doubts=["the rows differ in length, and no lines of '#' split them into blocks"]
        )
    return replace(scheme, fallback=matrix) if scheme else matrix


def _split(rows: list[Row], gap: int) -> list[list[Row]]:
    blocks: list[list[Row]] = []
    for row in rows:
        if row.gap >= gap or not blocks:
            blocks.append([])
        blocks[-1].append(row)
    return blocks


def _is_stray(row: Row, usual_width: int) -> bool:
    """A page number, or a heading such as "Table 2"."""
    return row.width == 1 and usual_width > 2


def _usual_width(rows: list[Row]) -> int:
    return Counter(row.width for row in rows).most_common(1)[0][0]


def _without_strays(rows: list[Row]) -> list[Row]:
    width = _usual_width(rows)
    return [row for row in rows if not _is_stray(row, width)]


def _blocks(sheet: Sheet, blocks: list[list[Row]]) -> Draft:
    blocks = [_without_titles(block, sheet.rows) for block in blocks]
    tables = [_table(_without_strays(block), name) for name, block in zip("UVW", blocks, strict=True)]
    draft = Draft("blocks", readings_of(tables, first="entry"))
    for block in blocks:
        width = _usual_width(block)
        draft.doubts += [
            f"line {row.line} has one number, not {width}" for row in block if _is_stray(row, width)
        ]
    draft.doubts += _doubts(sheet, [row for block in blocks for row in block])
    return draft


def _without_titles(rows: list[Row], everything: list[Row]) -> list[Row]:
    """A line such as "Table 2" looks like a labelled row, but the rows have no labels."""
    head, last = rows[0], everything[-1]
    is_title = head.label and not last.label and len(rows) > 1 and last.width - head.width not in (0, 1)
    return rows[1:] if is_title else rows


def _matrix(sheet: Sheet) -> Draft:
    draft = Draft("matrix")
    rows = _without_titles(sheet.rows, sheet.rows)
    draft.doubts = _doubts(sheet, rows)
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
    table = _table(_without_numbering(rows, draft), "the matrix")
    if stated and stated.dense() != [len(table.rows), table.columns]:
        size = "{} by {}".format(*stated.dense())
        raise InputError(
            f"line {stated.line} gives the size as {size}, but it is {len(table.rows)} by {table.columns}"
        )
    if not stated and looks_like_sms(table.columns, table.rows):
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


def _table(rows: list[Row], what: str) -> Table:
    if all(row.bits for row in rows) and any(
        len(row.bits) >= _SHORTEST_BIT_STRING or row.bits[0] == "0" for row in rows
    ):
        check_size(len(rows), len(rows[0].bits), what)
        check_limit(
            sum(row.bits.count("1") for row in rows), MAX_TERMS, "the number of non-zero coefficients"
        )
        rows = [_of_bits(row) for row in rows]
    else:
        rows = [_of_one_number(row) if row.bits else row for row in rows]
    first = rows[0]
    check_size(len(rows), first.width, what)
    for row in rows:
        if row.filled != first.filled:
            raise InputError(
                f"line {(row if row.filled else first).line} has an empty cell; write a zero as 0"
            )
        if row.width != first.width:
            raise InputError(
                f"line {row.line} has {row.width} numbers, but line {first.line} has {first.width}"
            )
        if bool(row.label) != bool(first.label):
            culprit = row if row.label else first
            with located(f"line {culprit.line}"):
                parse_number(culprit.label)
    return Table(first.width, [row.terms for row in rows])


def _of_bits(row: Row) -> Row:
    return replace(
        row, width=len(row.bits), terms=[(place, 1) for place, bit in enumerate(row.bits) if bit == "1"]
    )


def _of_one_number(row: Row) -> Row:
    with located(f"line {row.line}"):
        value = checked(parse_number(row.bits))
    return replace(row, terms=[(0, value)] if value else [])


def _doubts(sheet: Sheet, rows: list[Row]) -> list[str]:
    """Text that may be a damaged row: it lies among the rows, or has numbers and the right length."""
    doubts = ["the brackets around the numbers do not pair up: is the file cut off?"] * sheet.has_odd_bracket
    for line, words in sheet.prose:
        has_numbers = any(map(NUMERAL.fullmatch, words)) or all(map(NUMERAL.match, words))
        is_rule = all(map(_RULE.fullmatch, words))
        among_rows = rows[0].line <= line <= rows[-1].line and not is_rule
        if all(map(_ELLIPSIS.fullmatch, words)):
            doubts.append(f"line {line} stands for rows that are left out; write them all")
        elif among_rows or (has_numbers and (len(words) == rows[-1].width or words[-1] in ("M", "R"))):
            doubts.append(f"line {line} is not a row of numbers; start it with '#' if it is a comment")
        elif (
            line == rows[0].line - 1
            and all(map(_COLUMN_NAME.fullmatch, words))
            and len(words) > rows[0].width + bool(rows[0].label)
        ):
            doubts.append(f"line {line} names {len(words)} columns, but the rows have {rows[0].width}")
    return doubts
