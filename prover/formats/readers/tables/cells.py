"""Lines of numbers, however they are separated, and the lines of text around them."""

import re
from collections import Counter
from dataclasses import dataclass, field

from prover.errors import InputError
from prover.formats.limits import MAX_CELLS, MAX_DIMENSION, MAX_TERMS, check_limit, check_size
from prover.formats.syntax import (
    NUMERAL,
    Number,
    Source,
    Terms,
    checked,
    line_at,
    located,
    parse_number,
    quoted,
    unit_terms,
)

_PADDED = re.compile(r"0\d++")
_FLAGS = bytes.maketrans(b"01", b"\0\1")
_LONG_LINE = 64
_LONGEST_NUMBER = 10
"""In digits. A longer word of 0 and 1 can only be a string of bits."""
_DECORATION = re.compile(
    r"\\(?:begin|end)\{\w*+\}(?:\{[lcr| ]*+\})?|\\hline|^\s*+\w++\s*+:?=\s*+(?=\[)|[\[\]()$]"
)
_BLOCK_MARK = re.compile(r"\s*+\"?#[#\s]*+(?:[UVWABC](?:\^?T)?\b[\s:=]*+)?[\s,;\"]*+", re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"(?<!\d)[+-]?\d++,\d++(?:[eE][+-]?\d++)?")
_SPREADSHEET_ERROR = re.compile(r"#(?:DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!)")
_LATEX_FRACTION = re.compile(r"(?<!\d)(?<!\d )\\[dt]?frac\s*+(?:\{(-?\d++)\}|(\d))(?:\{(\d++)\}|(\d))(?!\d)")
_ACCOUNTING = re.compile(r"\(\d++(?:\.\d*+)?\)")
_LABEL = re.compile(r"(?i)(?!(?:xi?|nan?|inf|infinity|null|none)$)[a-z]\w*:?|\d+:")
_DELIMITER = re.compile(r"[,;&|\t]")
_STANDS_FOR_A_NUMBER = re.compile(r"(?i)[+-]?[\d./*]*+x[\di^+*/-]*+|[+-]?(?:nan|inf)|[^a-z]*+")

BLANK, COMMENT, BLOCK_MARK = range(1, 4)
"""What may stand before a row, from the weakest sign of a new block to the strongest."""


@dataclass(frozen=True)
class Row:
    """A line of numbers."""

    line: int
    width: int
    terms: Terms
    gap: int
    """The strongest of BLANK, COMMENT and BLOCK_MARK since the row before, or 0."""
    bits: str = ""
    """The words of the row, where they are all of 0 and 1 and one has several digits."""
    label: str = ""
    filled: tuple[int, ...] = ()
    """The cells that hold something, where some before the last do not."""
    padded: str = ""
    """A word with a leading zero, which a decimal number has no use for."""
    after_first: str = ""
    """What `bits` would be without the first word, which may number the row."""

    def dense(self) -> list[Number]:
        """Its numbers."""
        values = dict(self.terms)
        return [values.get(index, 0) for index in range(self.width)]


@dataclass
class Sheet:
    """A file of numbers."""

    rows: list[Row] = field(default_factory=list)
    prose: list[tuple[int, list[str]]] = field(default_factory=list)
    """(line, words) of the lines that are neither rows nor comments."""
    has_odd_bracket: bool = False


def sheet_of(source: Source) -> Sheet:
    """The rows of a file."""
    return read_sheet(source.text, source.bare)


def read_sheet(text: str, bare: str) -> Sheet:
    """The rows of `text`, whose comments are blanked in `bare`."""
    check_limit(bare.count("\n"), MAX_TERMS, "the number of lines")
    if error := _SPREADSHEET_ERROR.search(text):
        raise InputError(f"line {line_at(text, error.start())}: {error[0]} is not a number")
    sheet = Sheet()
    lines = bare.split("\n")
    _refuse_a_large_table(lines)
    semicolon_ends_row = "[" in bare or sum(";" in line for line in lines) == 1
    gap = cells = terms = 0
    for number, (line, original) in enumerate(zip(lines, text.split("\n"), strict=True), 1):
        if not re.search(r"[^\s,;\"]", line):
            gap = max(
                gap, BLOCK_MARK if _BLOCK_MARK.fullmatch(original) else BLANK if line == original else COMMENT
            )
            continue
        with located(f"line {number}"):
            if len(line) > MAX_DIMENSION:
                check_limit(len(line), 64 * MAX_DIMENSION, "the length of a line")
            flags = _flags(line)
            if flags:
                check_limit(len(flags), MAX_DIMENSION, "the length of a row")
                sheet.rows.append(Row(number, len(flags), unit_terms(flags), gap))
                gap, cells, terms = 0, cells + len(flags), terms + len(sheet.rows[-1].terms)
            plain = None if flags else _plain_words(line)
            for words, filled in (
                [] if flags else [(plain, ())] if plain else _split(line, semicolon_ends_row)
            ):
                label = "" if plain else _label(words)
                if label is None:
                    sheet.prose.append((number, words))
                    gap = max(gap, COMMENT)
                    continue
                sheet.rows.append(_row(number, words[1:] if label else words, gap, label, filled))
                gap, cells, terms = 0, cells + len(words), terms + len(sheet.rows[-1].terms)
            check_limit(len(sheet.rows), 3 * MAX_DIMENSION, "the number of rows")
            check_limit(cells, 3 * MAX_CELLS, "the number of cells")
            check_limit(terms, MAX_TERMS, "the number of non-zero coefficients")
    if sheet.prose or _has_odd_bracket(bare):
        prose = {number for number, _ in sheet.prose}
        sheet.has_odd_bracket = _has_odd_bracket(
            "".join(line for number, line in enumerate(lines, 1) if number not in prose)
        )
    return sheet


def _refuse_a_large_table(lines: list[str]) -> None:
    """Lines of one length have as many cells, so the first of them tells the size."""
    length, height = Counter(map(len, lines)).most_common(1)[0]
    if length * height > MAX_TERMS and length < 64 * MAX_DIMENSION:
        alike = [line for line in lines if len(line) == length]
        is_string = not alike[0].strip("01")
        width = length if is_string else len(_flags(alike[0]) or _plain_words(alike[0]) or ())
        # The three blocks of a scheme are three maps.
        below = lines[lines.index(alike[0]) :]
        if sum(not line.strip() for line in below) <= 1:
            check_size(height, width, "the matrix")
        if is_string or _flags(alike[0]):
            check_limit(
                sum(line.count("1") for line in alike), MAX_TERMS, "the number of non-zero coefficients"
            )


def _flags(line: str) -> bytes:
    """The cells of a long row of 0 and 1 with one separator between them, as most large tables are."""
    if len(line) < _LONG_LINE or not line.isascii():
        return b""
    data = line.strip(" ").encode()
    for gap in (b" ", b",", b"\t", b", "):
        cells = data[:: len(gap) + 1]
        if data.startswith(gap, 1) and data.count(gap) == len(cells) - 1 and not cells.translate(None, b"01"):
            return cells.translate(_FLAGS) if len(data) == len(cells) + len(gap) * (len(cells) - 1) else b""
    return b""


def _plain_words(line: str) -> list[str] | None:
    """The words of a line that holds numbers and one kind of separator, and nothing else."""
    words = line.split("\t" if "\t" in line else None)
    if len(line) > _LONG_LINE and "," in line:
        words = line.replace(", ", ",").strip(" ").split(",")
    return words if all(map(NUMERAL.fullmatch, set(words))) else None


def _has_odd_bracket(text: str) -> bool:
    return any(text.count(left) != text.count(right) for left, right in zip("([{", ")]}", strict=True))


def _row(line: int, words: list[str], gap: int, label: str, filled: tuple[int, ...]) -> Row:
    check_limit(len(words), MAX_DIMENSION, "the length of a row")
    distinct = dict.fromkeys(words)
    longest = max(map(len, distinct))
    bits = " ".join(words) if longest > 1 and not "".join(distinct).strip("01") else ""
    padded = next(filter(_PADDED.fullmatch, distinct), "")
    if bits and longest > _LONGEST_NUMBER:
        return Row(line, len(words), (), gap, bits, label, filled, padded)
    has_a_number = longest > 1 and not bits and all(not word.strip("01") for word in words[1:])
    after_first = " ".join(words[1:]) if has_a_number else ""
    if has_a_number and longest > _LONGEST_NUMBER > len(words[0]):
        number = [(0, checked(parse_number(words[0])))]
        return Row(line, len(words), number, gap, bits, label, filled, padded, after_first)
    values = {word: checked(parse_number(word)) for word in distinct}
    if len(words) > _LONG_LINE and set(values.values()) <= {0, 1}:
        terms = unit_terms(list(map(values.__getitem__, words)))
    else:
        terms = [(index, value) for index, word in enumerate(words) if (value := values[word])]
    return Row(line, len(words), terms, gap, bits, label, filled, padded, after_first)


def without_first_cell(row: Row) -> Row:
    """The row after its number."""
    if row.width < 2:
        raise InputError(f"line {row.line} has nothing after its number")
    words = row.bits.split() or [str(value) for value in row.dense()]
    rest = row.after_first.split() or words[1:]
    return _row(row.line, rest, row.gap, row.label, tuple(place - 1 for place in row.filled[1:]))


def _label(words: list[str]) -> str | None:
    """The name before a row's numbers, "" if it has none, and None for a line of prose."""
    numerals = [bool(NUMERAL.fullmatch(word)) for word in words]
    if all(numerals):
        return ""
    if all(numerals[1:]) and len(words) > 1 and _LABEL.fullmatch(words[0]):
        return words[0]
    others = [word for word, is_numeral in zip(words, numerals, strict=True) if not is_numeral]
    # Mostly numbers: a row, whose other words will be refused by name.
    if any(numerals) and (2 * len(others) < len(words) or all(map(_STANDS_FOR_A_NUMBER.fullmatch, others))):
        return ""
    return None


def _split(line: str, semicolon_ends_row: bool) -> list[tuple[list[str], tuple[int, ...]]]:
    """The rows in one line: their words, and the cells that are filled."""
    if (bracketed := _ACCOUNTING.search(line)) and not re.search("[A-Za-z]{2}", line):
        raise InputError(f"{quoted(bracketed[0])} may mean a negative number; write it with a sign or bare")
    line = _LATEX_FRACTION.sub(r"\1\2/\3\4", line)
    line = re.sub(r"(?<![^\s,;&])([+-]) (?=\d)", r"\1", _DECORATION.sub(" ", line))
    line = re.sub(r'"([+-]?\d++,\d++)"', lambda cell: _decimal_point(cell[1]), line)
    line = line.replace('"', " ").replace("'", " ").rstrip(" \t,;")
    pieces = line.split("\\\\")
    if semicolon_ends_row and re.search(r"\d[\s,]++[+-]?\d", line):
        pieces = [part for piece in pieces for part in piece.split(";")]
    rows = []
    for piece in pieces:
        words = re.sub(r"[;&|]", " ", piece).split()
        if len(words) > 1 and all(
            _DECIMAL_COMMA.fullmatch(word) or NUMERAL.fullmatch(word) for word in words
        ):
            piece = _DECIMAL_COMMA.sub(lambda cell: _decimal_point(cell[0]), piece)
        cells = _DELIMITER.split(piece.replace(",\t", ",").replace(";\t", ";").rstrip(" \t,;&|"))
        filled = tuple(place for place, cell in enumerate(cells) if cell.strip())
        if words := " ".join(cells).split():
            rows.append((words, filled if len(filled) < len(cells) else ()))
    return rows


def _decimal_point(word: str) -> str:
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", word):
        raise InputError(f"the comma in {quoted(word)} may mark decimals or thousands; write it without")
    return word.replace(",", ".")


def split_rows(rows: list[Row], gap: int) -> list[list[Row]]:
    """The runs of rows between gaps of at least that strength."""
    blocks: list[list[Row]] = []
    for row in rows:
        if row.gap >= gap or not blocks:
            blocks.append([])
        blocks[-1].append(row)
    return blocks
