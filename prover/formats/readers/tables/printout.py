"""Matrices as SymPy and other algebra systems print them: in tall brackets, or each under its name."""

import re
from itertools import pairwise

from prover.errors import InputError
from prover.formats.draft import Draft, Piece, Table
from prover.formats.limits import MAX_FORMULA_BYTES, MAX_SCHEMES, check_limit
from prover.formats.readers.tables.cells import read_sheet
from prover.formats.readers.tables.named_maps import Named, no_single_map, pieces_named, scheme_of
from prover.formats.readers.tables.sheets import table_of
from prover.formats.syntax import Source, quoted

_TOPS, _BOTTOMS = "\u23a1\u239b\u250c\u256d", "\u23a3\u239d\u2514\u2570"
_LEFT = f"{_TOPS}{_BOTTOMS}\u23a2\u239c\u2502"
_RIGHT = "\u23a4\u23a5\u23a6\u239e\u239f\u23a0\u2510\u2518\u2502\u256e\u256f"
_TALL_ROW = re.compile(rf"([^{_LEFT}]*+)([{_LEFT}])([^{_LEFT}{_RIGHT}]*+)[{_RIGHT}][ ,.;]*+")
_TALL = re.compile(rf"[{_TOPS}{_BOTTOMS}\u23a2\u239c](?!\u2500)")
_HEADING = re.compile(r"[ \t]*+([A-Za-z][\w^.']{0,30}+)[ \t]*+(?::?=|:)[ \t]*+")
_PLAIN_ROW = re.compile(r"[-+\d\s.,;/e\[\]()]*+")
_BAR = re.compile(r"(?<![^\s\[])(?:\u2500++|-++)(?![^\s\]])")
_SPACER = re.compile(r"^ *+\[ {3,}+\] *+$", re.MULTILINE)
_CONSTRUCTOR = re.compile(r"\b(?:[Mm]atrix|array)(?=\()")
_TRANSFORMS = re.compile(r"(?m)^[ \t]*+(A|G|B)(?:[_^.]?[Tt]|')?[ \t]*+(?::?=|:)[ \t]*+(?:$|\[|[Mm]atrix\()")


def claims(source: Source) -> bool:
    """By a tall bracket or its ASCII form, or by the names of a fast convolution's three transforms."""
    head = source.head
    return bool(_TALL.search(head) or _SPACER.search(head)) or len(set(_TRANSFORMS.findall(head))) == 3


def pieces(source: Source) -> list[Piece]:
    """Each of several matrices."""
    return pieces_named([each for each in source.once(_printed) if not _is_symbolic(each)])


def read(source: Source) -> Draft:
    """One matrix, or three. Beside a convolution, matrices of symbols are passed over."""
    printed = source.once(_printed)
    numeric = [each for each in printed if not _is_symbolic(each)]
    if len(numeric) == 3:
        draft = scheme_of("printout", numeric, list(map(_table, numeric)), source.text)
        if draft.is_convolution or len(printed) == 3:
            return draft
    tables = list(map(_table, printed))
    if len(tables) != 1:
        raise no_single_map(printed) if tables else InputError("found no matrix in tall brackets")
    return Draft("printout", [tables])


def _is_symbolic(matrix: Named) -> bool:
    return bool(re.search(r"[a-z]\[?\d", matrix.text.replace("e", "")))


def _table(matrix: Named) -> Table:
    _refuse_lost_rows(matrix)
    text = "\n" * (matrix.line - 1) + _unstacked(matrix)
    sheet = read_sheet(text, text)
    if sheet.prose:
        line, words = sheet.prose[0]
        raise InputError(f"line {line}: {quoted(' '.join(words))} is not a row of numbers")
    if not sheet.rows or sheet.has_odd_bracket:
        raise InputError(f"line {matrix.line}: the matrix is empty, or its brackets do not pair up")
    return table_of(sheet.rows, "the matrix", as_bits=False)


def _unstacked(matrix: Named) -> str:
    """The text, with each fraction that is printed over three lines on the line of its bar."""
    lines = ["", *matrix.text.split("\n"), ""]
    for at in range(1, len(lines) - 1):
        for bar in reversed(list(_BAR.finditer(lines[at]))):
            start, end = bar.span()
            above, below = (lines[at + step][start:end].strip() for step in (-1, 1))
            if not (re.fullmatch(r"-?\d++", above) and below.isdecimal()):
                if bar[0] == "-":
                    continue
                raise InputError(
                    f"line {matrix.line + at - 1}: a bar has no whole numbers above and below it"
                )
            lines[at] = f"{lines[at][:start]}{above}/{below}{lines[at][end:]}"
            for step in (-1, 1):
                lines[at + step] = lines[at + step][:start] + " " * (end - start) + lines[at + step][end:]
    return "\n".join(lines[1:-1])


def _printed(source: Source) -> list[Named]:
    check_limit(len(source.bare), MAX_FORMULA_BYTES, "the size in bytes of a printout")
    lines = source.bare.split("\n")
    return _in_tall_brackets(lines) if _TALL.search(source.head) else _under_names(lines)


def _in_tall_brackets(lines: list[str]) -> list[Named]:
    matrices: list[Named] = []
    name = ""
    rows: list[str] = []
    for number, line in enumerate(lines, 1):
        row = _TALL_ROW.fullmatch(line)
        heading = _HEADING.fullmatch(row[1] if row else line)
        if not row and not rows and not re.search(f"[{_LEFT}{_RIGHT}]", line):
            if re.search(r"\d", line) and _PLAIN_ROW.fullmatch(line):
                if not re.fullmatch(r" *+\[[^\[\]]*+\] *+", line):
                    raise InputError(f"line {number} has numbers outside the brackets")
                matrices.append(Named(name, number, line))
            name = heading[1] if heading else name if not line.strip() else ""
        elif not row and not line.strip():
            rows.append("")
        elif not row or (row[1].strip() and not heading):
            raise InputError(
                f"line {number} is not one row between brackets; print one matrix at a time, "
                "with no factor before it and no wrapped lines"
            )
        elif (row[2] in _TOPS) == bool(rows):
            raise InputError(f"line {number}: the {'last' if rows else 'first'} row of a matrix is missing")
        else:
            name = heading[1] if heading else name
            rows.append(row[3])
            if row[2] in _BOTTOMS:
                matrices.append(Named(name, number - len(rows) + 1, "\n".join(rows)))
                check_limit(len(matrices), MAX_SCHEMES, "the number of matrices")
                name, rows = "", []
    if rows:
        raise InputError("the last row of a matrix is missing: is the file cut off?")
    return matrices


def _refuse_lost_rows(matrix: Named) -> None:
    """SymPy puts one empty row between any two rows."""
    rows = [(number, row) for number, row in enumerate(matrix.text.split("\n"), matrix.line) if len(row) > 2]
    is_empty = [(number, not row.strip("[] ")) for number, row in rows]
    for (_, first), (number, second) in pairwise(is_empty):
        if first and second:
            raise InputError(f"line {number} is a second empty row: is a row missing?")
    for number, row in rows[:1] + rows[-1:]:
        if _SPACER.match(row):
            raise InputError(f"line {number} is an empty row at the edge of the matrix: is a row missing?")


def _under_names(lines: list[str]) -> list[Named]:
    found: list[tuple[str, int, list[str]]] = []
    is_open = False
    for number, line in enumerate(lines, 1):
        line = _CONSTRUCTOR.sub("", line) if line.strip() else ""
        heading = _HEADING.match(line)
        if heading and line[heading.end() :][:1] in "[(":
            found.append((heading[1], number, [line[heading.end() :]]))
            is_open = True
        elif _PLAIN_ROW.fullmatch(line) or re.fullmatch(r" *+\[.*\] *+", line):
            if line and not is_open:
                found.append(("", number, []))
                is_open = True
            if is_open:
                found[-1][2].append(line)
        elif is_open and not re.search("[A-Za-z]{2}", line):
            raise InputError(f"line {number}: {quoted(line.strip())} is not a row of numbers")
        else:
            is_open = False
        check_limit(len(found), MAX_SCHEMES, "the number of matrices")
    texts = ((name, line, re.sub(r"\] *+,? *+\[", "; ", "\n".join(rows))) for name, line, rows in found)
    return [Named(*each) for each in texts if re.search(r"\d", each[2])]
