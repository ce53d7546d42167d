"""Hexadecimal words: a matrix over GF(2^k) as cipher designers print it, or a mask for each row."""

import re

from prover.errors import InputError
from prover.formats.draft import Draft
from prover.formats.limits import MAX_FORMULA_BYTES, check_limit, check_size
from prover.formats.readers.tables import arrays
from prover.formats.readers.tables.cells import read_sheet
from prover.formats.readers.tables.masks import MASKS, masks_draft
from prover.formats.readers.tables.matrix import lone_matrix
from prover.formats.syntax import Source
from prover.formats.syntax.latex import without_latex

_MARKED = re.compile(
    r"(?i)(?:0x|\d*+'h)([\da-f]++)[ul]{0,3}|([\da-f]++)(?:h|_?x|_16)|0b([01]{3,}+)", re.ASCII
)
_BARE = re.compile(r"(?i)[\da-f]++", re.ASCII)
_NAME = re.compile(r"(?i)^ *+[a-z_]\w*+ *+:?= *+(?:[\w.]++\()?(?=[\[{(]|$)")
_SEPARATORS = re.compile("[\\s,;&|$\"\\[\\](){}\u239b-\u23a6]++|(?<!\\d)'|'(?!h)")
_NEXT_ROW = re.compile(r"(?<=[\])]) *+,? *+(?=[\[(])|(?<=\}) *+, *+(?=\{+\w++ *+,)|\\\\|;(?= *+\w++[ ,]++\w)")
_GENERATED = re.compile(r"(?i)\s*+(?:\w++ *+= *+)?(circ(?:ulant)?|had(?:amard)?) *+\(([^()]*+)\)[\s.;]*+")
_LONGEST_ELEMENT = 8


def _lines(bare: str) -> list[list[list[str]]]:
    """The words of each row of each line."""
    bare = re.sub(r"_\{(x|16)\}", r"_\1", bare)
    return [
        [
            list(filter(None, _SEPARATORS.split(without_latex(row))))
            for row in _NEXT_ROW.split(_NAME.sub("", line))
        ]
        for line in bare.split("\n")
    ]


def _is_a_row(words: list[str]) -> bool:
    return bool(words) and all(_BARE.fullmatch(word) or _MARKED.fullmatch(word) for word in words)


def claims(source: Source) -> bool:
    """By 0x, or by words of one even length with letters among their digits. A polynomial makes less do."""
    if source.holds_bytes and _GENERATED.fullmatch(source.head):
        return True
    if not source.holds_bytes and not re.search(r"(?i)\d[a-fhx_']", source.head):
        return False
    lines = _lines(source.head)
    words = [
        word
        for line in lines[: -1 if len(source.bare) > len(source.head) else None]
        for row in line
        if _is_a_row(row)
        for word in row
    ]
    if any(word[:2].lower() in ("0x", "0b") and _MARKED.fullmatch(word) for word in words):
        return True
    if source.holds_bytes:
        return any(not word.isdecimal() or len(word) > 1 for word in words) and _are_hexadecimal(words)
    lengths = {len(word) % 2 or len(word) for word in words}
    has_a_letter = any(
        re.match(r"(?i)\d++[a-f]", word) and not re.fullmatch(r"[1-9]e\d++", word) for word in words
    )
    return len(words) > 1 and len(lengths) == 1 and lengths != {1} and has_a_letter


def _are_hexadecimal(words: list[str]) -> bool:
    """Decimals have no letters and no leading zeros. Where both readings remain, the user must say."""
    if any(not word.isdecimal() or (word[0] == "0" and len(word) > 1) for word in words):
        return True
    if len(set(map(len, words))) == 1 < len(words[0]):
        raise InputError(
            "the entries may be hexadecimal or decimal; "
            "--format hex reads the first, --format matrix the second"
        )
    return False


def read(source: Source) -> Draft:
    """The words as numbers, or as masks if they are a list."""
    if source.format in MASKS and arrays.claims(source):
        return arrays.read(source)
    check_limit(len(source.bare), MAX_FORMULA_BYTES, "the size in bytes of a hexadecimal table")
    generated = _GENERATED.fullmatch(source.bare)
    lines = _lines(generated[2] if generated else source.bare)
    rows = [(number, row) for number, line in enumerate(lines, 1) for row in line if _is_a_row(row)]
    if not rows:
        raise InputError("found no row of hexadecimal words")
    _refuse_a_heading(*rows[0])
    words = [word for _, row in rows for word in row]
    # Beside 0x1b, a bare 10 is ten.
    has_prefixes = any(word[:2].lower() == "0x" for word in words)
    is_a_list = (
        len(rows) == 1 or all(len(row) == 1 for _, row in rows) or max(map(len, words)) > 2 + _LONGEST_ELEMENT
    )
    is_binary = all(re.fullmatch(r"0[bB][01]{3,}", word) for word in words)
    if source.format in MASKS or (
        (is_a_list or is_binary) and not source.holds_bytes and source.format != "hex"
    ):
        for number, line in enumerate(lines, 1):
            if any(row and not _is_a_row(row) for row in line) and _lies_among(number, rows, line):
                raise InputError(
                    f"line {number} is not a list of masks; start it with '#' if it is a comment"
                )
        _refuse_odd_brackets(source.bare)
        values = [_value(word, has_prefixes, is_binary) for word in words]
        return masks_draft(
            source, [value for value, _ in values], max(bits for _, bits in values), are_binary=is_binary
        )

    def decimal(word: str) -> str:
        check_limit(len(word), 4 * _LONGEST_ELEMENT, "the length of an entry")
        return str(_value(word, has_prefixes, is_binary)[0])

    if generated:
        if len(rows) != sum(bool(row) for line in lines for row in line):
            raise InputError(f"the entries of {generated[1]}(...) must be numbers")
        is_decimal = source.format != "hex" and not _are_hexadecimal(words)
        text = _generated(generated[1].lower(), words if is_decimal else list(map(decimal, words)))
    else:
        _refuse_odd_brackets(source.bare)
        size = rows[0][1] if len(rows) > 1 and len(rows[0][1]) == 2 != len(rows[1][1]) else None
        text = "[]" + "\n".join(
            " ; ".join(
                " ".join(map(decimal, row) if _is_a_row(row) and row is not size else row)
                for row in line
                if row
            )
            for line in lines
        )
    draft = lone_matrix(read_sheet(text, text), "hex")
    draft.in_hex = True
    return draft


def _lies_among(number: int, rows: list[tuple[int, list[str]]], line: list[list[str]]) -> bool:
    return rows[0][0] <= number <= rows[-1][0] or any(word[:2] == "0x" for row in line for word in row)


def _refuse_odd_brackets(bare: str) -> None:
    if any(bare.count(left) != bare.count(right) for left, right in ("[]", "{}")):
        raise InputError("the brackets around the numbers do not pair up: is the file cut off?")


def _refuse_a_heading(line: int, row: list[str]) -> None:
    """`a b c d` and `a0 a1 a2 a3` are hexadecimal too."""
    if len(row) > 1 and all(re.fullmatch(r"(?i)[a-f]\d?", word) for word in row):
        values = [int(word, 16) for word in row]
        if values == list(range(values[0], values[0] + len(row))):
            raise InputError(
                f"line {line} may be a row or name the columns; delete it, or write entries with 0x"
            )


def _value(word: str, has_prefixes: bool, is_binary: bool) -> tuple[int, int]:
    """With the bits that its digits stand for."""
    if is_binary:
        return int(word, 2), len(word) - 2
    if has_prefixes and word.isdecimal() and len(word) < 40:
        return int(word), int(word).bit_length()
    marked = _MARKED.fullmatch(word)
    digits = (marked and (marked[1] or marked[2])) or word
    return int(digits, 16), 4 * len(digits)


def _generated(kind: str, first: list[str]) -> str:
    """A circulant turns its first row to the right. A Hadamard matrix has entry i XOR j of it at (i, j)."""
    side = len(first)
    check_size(side, side, "the matrix")
    if kind.startswith("had") and side & side - 1:
        raise InputError(f"the side of a Hadamard matrix is a power of 2, and not {side}")
    rows = ([first[i ^ j if kind.startswith("had") else j - i] for j in range(side)] for i in range(side))
    return "\n".join(map(" ".join, rows))
