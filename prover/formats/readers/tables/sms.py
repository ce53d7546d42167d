"""The sparse matrices of PLinOpt and LinBox: a header, then `row column value` up to `0 0 0`."""

import re

from prover.errors import InputError
from prover.formats.draft import Draft, Table
from prover.formats.limits import MAX_TERMS, check_limit, check_size
from prover.formats.syntax import HEAD, Number, Source, checked, line_at, located, parse_number
from prover.formats.syntax.json_text import whole

_SIZE = r'(\d[\d.eE+]{0,39}+)[ \t,;"]++'
_HEADER = re.compile(rf'^[ \t"]*+{_SIZE}{_SIZE}[MRIPmrip][ \t,;"]*+$', re.MULTILINE)


def claims(source: Source) -> bool:
    """By the header."""
    return bool(_HEADER.search(source.head))


def read(source: Source) -> Draft:
    """The matrix below the header."""
    text = source.bare
    if not (header := _HEADER.search(text, 0, HEAD)):
        raise InputError("the line 'rows cols M' is missing")
    height, width = (whole(size, "the size in the header") for size in header.groups())
    check_size(height, width, "the matrix")
    check_limit(text.count("\n"), MAX_TERMS, "the number of lines")
    rows: list[dict[int, Number]] = [{} for _ in range(height)]
    ended, notes = False, []
    body = re.sub('[,;"]', " ", text[header.end() :])
    for number, line in enumerate(body.split("\n"), line_at(text, header.end())):
        words = line.split(maxsplit=3)
        if not words or (ended and words[0][0].isalpha()):
            continue
        if ended and _HEADER.match(line):
            notes.append(f"the matrix ends at its '0 0 0', and the spare one of line {number} is not read")
            break
        with located(f"line {number}"):
            if ended or len(words) != 3:
                raise InputError(
                    "numbers follow the closing '0 0 0'" if ended else "expected 'row column value'"
                )
            row, column, value = map(parse_number, words)
            if row == column == value == 0:
                ended = True
            elif not (
                isinstance(row, int) and isinstance(column, int) and 0 < row <= height and 0 < column <= width
            ):
                raise InputError(f"row {row}, column {column} is outside the matrix of {height} by {width}")
            elif column - 1 in rows[row - 1]:
                raise InputError(f"row {row}, column {column} is given twice")
            else:
                rows[row - 1][column - 1] = checked(value)
    if not ended:
        raise InputError("the closing line '0 0 0' is missing: is the file cut off?")
    table = Table(width, [sorted(term for term in row.items() if term[1]) for row in rows])
    return Draft("sms", [[table]], notes=notes)
