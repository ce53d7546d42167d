"""Dense text: one matrix, unless its gaps make it a scheme."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from prover.errors import InputError
from prover.formats.draft import Draft, Piece, Table, pieces_at
from prover.formats.readers.tables.cells import BLANK, COMMENT, Row, Sheet, read_sheet, sheet_of, split_rows
from prover.formats.readers.tables.disguises import undisguised
from prover.formats.readers.tables.numbering import AS_WRITTEN, doubt_numbering, without_counts, without_frame
from prover.formats.readers.tables.sheets import (
    are_bits,
    doubts_about,
    scheme_by_gaps,
    table_of,
    without_titles,
)
from prover.formats.syntax import HEAD, Source, Terms, quoted

_SHORTEST_SCHEME = 84
_INDEXED_NAME = re.compile(r"([A-Za-z])_?(\d{1,9})", re.ASCII)
_OTHER_LAYOUT = re.compile(
    r"(?i)\b(?:bini|alist|p cnf|satisfiable|coordinate|triplets?|(?:edge|adjacency)[ _]lists?)\b"
    r"|\bgamma\W++alpha\W++beta\b"
    r"|\balpha\W++beta\W++gamma\b|^\W*+(?:u\W++v\W++w|(?:rows?|i)\W++(?:col(?:umn)?s?|j)\W++(?:v|x|val\w*+|data))\W*+$"
)
_SIGNS = re.compile(r"(?m)^[ \t\"',]*+(?:[-+0][ \t\"',;]*+){2,}+$")
_NAMED_BLOCK = re.compile(r"(?i)\W*+(?:matrix\W*+)?[a-z]\w{0,2}+(?:\^?t)?\W*+")


def _of_signs(row: re.Match[str]) -> str:
    """+ is 1 and - is -1, as Hadamard and weighing matrices are kept."""
    return " ".join(sign + "1" * (sign != "0") for sign in row[0] if sign in "+-0")


def claims(source: Source) -> bool:
    """Whatever is left."""
    return True


def pieces(source: Source) -> list[Piece]:
    """Each line, where the first is all of a scheme."""
    rows = [] if source.format or source.holds_bytes else source.once(sheet_of).rows
    is_long = len(rows) > 1 and _SHORTEST_SCHEME <= max(rows[0].width, len(rows[0].bits)) <= HEAD
    if is_long and undisguised(Draft("matrix", [[table_of(rows[:1], "a line")]])).sizes[1:]:
        return pieces_at(source.text, (row.line - 1 for row in rows))
    return []


def read(source: Source) -> Draft:
    """The rows of numbers."""
    has_signs = "+" in "".join(_SIGNS.findall(source.head)) and not re.search(
        r"(?m)^[^A-Za-z\n]*?[1-9]", source.head
    )
    signs = _SIGNS.sub(_of_signs, source.bare) if has_signs else ""
    sheet = read_sheet(source.text, signs) if signs else source.once(sheet_of)
    if source.format or not sheet.rows:
        return lone_matrix(sheet, source.format)
    scheme = scheme_by_gaps(sheet)
    try:
        matrix = lone_matrix(sheet, None, holds_bytes=source.holds_bytes)
    except InputError:
        if scheme is None:
            raise
        return replace(
            scheme, doubts=["the rows differ in length, and no lines of '#' split them into blocks"]
        )
    matrix.doubts += _other_layouts(source.text[:HEAD], sheet)
    return replace(scheme, fallback=matrix) if scheme else matrix


def lone_matrix(sheet: Sheet, format: str | None, *, holds_bytes: bool = False) -> Draft:
    """The one matrix of a sheet. Without a `format`, a second way to read it is a doubt."""
    if not sheet.rows:
        raise InputError("not in any known format: found no matrix, equations or JSON")
    draft = Draft(format or "matrix")
    rows = without_titles(sheet.rows, sheet.rows)
    draft.doubts = doubts_about(sheet, rows)
    rows, stated = _without_size(rows, draft, format)
    if format == "numbered":
        rows = without_counts(rows)
    elif not stated:
        rows = without_frame(rows)
        if not format and not (holds_bytes and len(rows) == rows[0].width):
            doubt_numbering(rows, draft)
    is_sized_as_bits = stated and stated.dense()[1] == len(rows[0].bits.replace(" ", ""))
    is_sized_as_numbers = stated and stated.dense()[1] == rows[0].width and not any(r.padded for r in rows)
    look_like_bits = bool(is_sized_as_bits) or (not is_sized_as_numbers and are_bits(rows))
    as_bits = format == "bits" or (format in (None, "numbered", "sized") and look_like_bits)
    table = table_of(rows, "the matrix", as_bits=as_bits)
    if stated and stated.dense() != [len(table.rows), table.columns]:
        size = "{} by {}".format(*stated.dense())
        raise InputError(
            f"line {stated.line} gives the size as {size}, but it is {len(table.rows)} by {table.columns}"
        )
    if as_bits:
        draft.format = "bits"
    if not format:
        draft.doubts += _other_readings(rows, table, draft, as_bits=as_bits, is_sized=bool(stated))
    draft.readings = [[_in_named_order(table, sheet, rows[0].line)]]
    return draft


def _without_size(rows: list[Row], draft: Draft, format: str | None) -> tuple[list[Row], Row | None]:
    """The rows, and the line `rows cols` above them."""
    if len(rows) > 2 and (rows[0].width, rows[1].width) == (1, 2) and not rows[0].padded:
        if rows[0].dense() != [1]:
            raise InputError(f"line {rows[0].line}: the count of matrices is not 1; put each in its own file")
        return rows[2:], rows[1]
    if len(rows) < 2 or rows[0].width != 2 or rows[0].padded or (format == "hex" and rows[1].width == 2):
        return rows, None
    digits = len(rows[1].bits.replace(" ", "")) if format != "matrix" else 2
    if rows[1].width == 2 and rows[0].dense() not in ([len(rows) - 1, 2], [len(rows) - 1, digits or 2]):
        return rows, None
    # Nobody states the size of one row of two, and many write the rows 1 2 and 3 4.
    if rows[1].width == 2 and (format == "matrix" or (not format and len(rows) == 2 and not rows[1].bits)):
        return rows, None
    if rows[1].width == 2 and not format and rows[0].dense()[1] == 2:
        draft.doubts.append(
            f"line {rows[0].line} may be the size of the matrix or its first row: "
            f"--format sized reads it as the size, and {AS_WRITTEN}"
        )
    return rows[1:], rows[0]


def _other_readings(
    rows: list[Row], table: Table, draft: Draft, *, as_bits: bool, is_sized: bool
) -> list[str]:
    """What else the digits may mean."""
    if as_bits:
        words = {word for row in rows for word in row.bits.split()} if rows[0].width > 1 else set()
        if not is_sized and words and words <= {"00", "01"}:
            return ["each pair of digits may be two bits or one byte; --format bits or --format hex decides"]
        if not is_sized and len(rows) == 1 and rows[0].width > 1:
            return [
                "the groups of bits may make one row or a row each; "
                "--format bits reads one, or write a row a line"
            ]
        return []
    if not is_sized and _looks_like_sms(table.columns, table.rows):
        return [
            f"this looks like .sms without its line 'rows cols M'; if it is dense, start with '{len(rows)} 3'"
        ]
    if padded := next((row for row in rows if row.padded), None):
        if len(padded.padded) == 2 and all(0 <= value < 100 for value in table.values):
            draft.in_hex = True
            return []
        return [
            f"line {padded.line}: {quoted(padded.padded)} has a leading zero, "
            f"but not all digits are bits; {AS_WRITTEN}"
        ]
    if not is_sized and len({tuple(map(len, row.bits.split())) for row in rows}) == 1 and rows[0].bits:
        return [f"the digits may be bits or decimals: --format bits reads each as an entry, and {AS_WRITTEN}"]
    if not is_sized and _looks_like_triples(table):
        return [f"the lines may be 'row column value': for that, save them as .sms; {AS_WRITTEN}"]
    return []


def _looks_like_triples(table: Table) -> bool:
    """Three columns, of which the first two are indices that run in order."""
    if table.columns != 3 or len(table.rows) < 6:
        return False
    entries = [dict(row) for row in table.rows]
    places = [(each.get(0, 0), each.get(1, 0)) for each in entries]
    indices = {index for place in places for index in place}
    are_indices = len(indices) >= 4 and indices <= set(range(len(places) + 1))
    if not are_indices or not all(2 in each for each in entries):
        return False
    return any(all(a[::step] < b[::step] for a, b in pairwise(places)) for step in (1, -1))


def _other_layouts(head: str, sheet: Sheet) -> list[str]:
    """A heading that names another layout, or headings that name several matrices."""
    lines = head.split("\n")
    for number, line in enumerate(lines[: sheet.rows[0].line - 1], 1):
        if found := _OTHER_LAYOUT.search(line):
            return [f"line {number} says {quoted(found[0].strip())}, which is no dense matrix; {AS_WRITTEN}"]
    named = [
        lines[row.line - 2]
        for row in sheet.rows
        if row.gap >= COMMENT and 1 < row.line <= len(lines) and _NAMED_BLOCK.fullmatch(lines[row.line - 2])
    ]
    blocks = split_rows(sheet.rows, BLANK)
    if len(blocks) > 1 and all(len(block) == block[0].width > 1 for block in blocks):
        return [f"line {blocks[1][0].line} may start a second matrix; put one in a file, or {AS_WRITTEN}"]
    if len(names := [re.sub(r"\W", " ", line).split()[-1] for line in named]) > 1:
        return [
            f"the headings name several matrices, {quoted(', '.join(names))}; "
            f"put one in a file, or {AS_WRITTEN}"
        ]
    return []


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


def _looks_like_sms(columns: int, rows: Sequence[Terms]) -> bool:
    """Whether the rows of a dense matrix could be the lines below a header that was lost."""
    if columns != 3 or len(rows) < 3 or rows[-1]:
        return False
    return all(len(row) == 3 and row[0][1] > 0 and row[1][1] > 0 for row in rows[1:-1])
