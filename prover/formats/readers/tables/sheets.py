"""From lines of numbers to tables, for the readers of dense text."""

import re
from collections import Counter
from dataclasses import replace

from prover.errors import InputError
from prover.formats.draft import Draft, Table, readings_of
from prover.formats.limits import MAX_TERMS, check_limit, check_size
from prover.formats.readers.tables.cells import BLANK, COMMENT, Row, Sheet, split_rows
from prover.formats.syntax import NUMERAL, checked, located, parse_number, unit_terms

_SHORTEST_BIT_STRING = 4
_FLAGS = bytes.maketrans(b"01", b"\0\1")
_RULE = re.compile(r"[-=_+*:~\u2500-\u257f]+")
_ELLIPSIS = re.compile(r"\.{2,}|[\u22ee-\u22f1]|\\[vcdl]?dots")
_JULIA = re.compile(r"(\d++)[*x](\d++) \w*(?:Matrix|Array)")
_COLUMN_NAME = re.compile(r"[A-Za-z]_?\d*")


def scheme_by_gaps(sheet: Sheet) -> Draft | None:
    """The scheme that the rows may be, where comments or else blank lines split them in three."""
    for gap in (COMMENT, BLANK):
        if len(parts := split_rows(_without_strays(sheet.rows), gap)) == 3:
            try:
                return blocks_draft(sheet, parts)
            except InputError:
                continue
    return None


def _is_stray(row: Row, usual_width: int) -> bool:
    """A page number, or a heading such as "Table 2"."""
    return row.width == 1 and usual_width > 2


def _usual_width(rows: list[Row]) -> int:
    return Counter(row.width for row in rows).most_common(1)[0][0]


def _without_strays(rows: list[Row]) -> list[Row]:
    width = _usual_width(rows)
    return [row for row in rows if not _is_stray(row, width)]


def blocks_draft(sheet: Sheet, blocks: list[list[Row]]) -> Draft:
    """The scheme of three blocks."""
    blocks = [without_titles(block, sheet.rows) for block in blocks]
    tables = [table_of(_without_strays(block), name) for name, block in zip("UVW", blocks, strict=True)]
    draft = Draft("blocks", readings_of(tables, first="entry"))
    for block in blocks:
        width = _usual_width(block)
        draft.doubts += [
            f"line {row.line} has one number, not {width}" for row in block if _is_stray(row, width)
        ]
    draft.doubts += doubts_about(sheet, [row for block in blocks for row in block])
    return draft


def without_titles(rows: list[Row], everything: list[Row]) -> list[Row]:
    """A line such as "Table 2" looks like a labelled row, but the rows have no labels."""
    head, last = rows[0], everything[-1]
    is_title = head.label and not last.label and len(rows) > 1 and last.width - head.width not in (0, 1)
    return rows[1:] if is_title else rows


def table_of(rows: list[Row], what: str, *, as_bits: bool | None = None) -> Table:
    """The table of equally long rows. Unless `as_bits` says, the rows show whether their digits are bits."""
    if are_bits(rows) if as_bits is None else as_bits and any(row.bits for row in rows):
        check_size(len(rows), len(rows[0].bits.replace(" ", "")), what)
        check_limit(
            sum(row.bits.count("1") for row in rows), MAX_TERMS, "the number of non-zero coefficients"
        )
        rows = [_of_bits(row) for row in rows]
    else:
        rows = [_of_numbers(row) if row.bits or row.after_first else row for row in rows]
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


def are_bits(rows: list[Row]) -> bool:
    """Strings or groups of 0 and 1 that no decimals would be: they have leading zeros, or are long."""
    if not all(row.bits for row in rows):
        return False
    is_long = (len(row.bits) >= _SHORTEST_BIT_STRING if row.width == 1 else not row.terms for row in rows)
    return any(row.padded for row in rows) or any(is_long)


def _of_bits(row: Row) -> Row:
    if row.after_first or (not row.bits and any(value != 1 for _, value in row.terms)):
        raise InputError(f"line {row.line} has digits other than 0 and 1")
    flags = row.bits.encode().translate(_FLAGS, b" ")
    return replace(row, width=len(flags), terms=unit_terms(flags), filled=()) if flags else row


def _of_numbers(row: Row) -> Row:
    with located(f"line {row.line}"):
        values = [checked(parse_number(word)) for word in (row.bits or row.after_first).split()]
    if row.after_first:
        values.insert(0, dict(row.terms[:1]).get(0, 0))
    return replace(row, terms=[term for term in enumerate(values) if term[1]])


def doubts_about(sheet: Sheet, rows: list[Row]) -> list[str]:
    """Text that may be a damaged row: it lies among the rows, or has numbers and the right length."""
    doubts = ["the brackets around the numbers do not pair up: is the file cut off?"] * sheet.has_odd_bracket
    for line, words in sheet.prose:
        has_numbers = any(map(NUMERAL.fullmatch, words)) or all(map(NUMERAL.match, words))
        is_rule = all(map(_RULE.fullmatch, words))
        runs = "".join("n" if NUMERAL.fullmatch(word.lstrip("{").rstrip("}")) else " " for word in words)
        holds_a_row = "n" * max(2, rows[-1].width) in runs
        among_rows = rows[0].line <= line <= rows[-1].line and not is_rule
        if all(map(_ELLIPSIS.fullmatch, words)):
            doubts.append(f"line {line} stands for rows that are left out; write them all")
        elif (
            among_rows
            or holds_a_row
            or (has_numbers and (len(words) == rows[-1].width or words[-1] in ("M", "R")))
        ):
            doubts.append(f"line {line} is not a row of numbers; start it with '#' if it is a comment")
        elif (size := _JULIA.match(" ".join(words))) and size.groups() != (
            str(len(rows)),
            str(rows[0].width),
        ):
            doubts.append(f"line {line} gives the size as {size[1]} by {size[2]}, which the rows do not have")
        elif (
            line == rows[0].line - 1
            and all(map(_COLUMN_NAME.fullmatch, words))
            and len(words) > rows[0].width + bool(rows[0].label)
        ):
            doubts.append(f"line {line} names {len(words)} columns, but the rows have {rows[0].width}")
    return doubts
