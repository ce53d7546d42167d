"""The sparse matrices of PLinOpt and LinBox: a header, then `row column value` up to `0 0 0`."""

import re
from collections.abc import Sequence

from prover.errors import InputError
from prover.formats.draft import Draft
from prover.formats.json_text import whole
from prover.formats.limits import MAX_TERMS, check_limit, check_size
from prover.formats.numerals import Number, checked, parse_number
from prover.formats.table import Table, Terms
from prover.formats.text import line_at, located

_SIZE = r'(\d[\d.eE+]{0,39}+)[ \t,;"]++'
HEADER = re.compile(rf'^[ \t"]*+{_SIZE}{_SIZE}[MRIPmrip][ \t,;"]*+$', re.MULTILINE)


def looks_like_sms(columns: int, rows: Sequence[Terms]) -> bool:
    """Whether the rows of a dense matrix could be the lines below a header that was lost."""
    if columns != 3 or len(rows) < 3 or rows[-1]:
        return False
    return all(len(row) == 3 and row[0][1] > 0 and row[1][1] > 0 for row in rows[1:-1])


def read_sms(text: str, header: re.Match[str]) -> Draft:
    """The matrix that starts at `header`."""
    height, width = (whole(size, "the size in the header") for size in header.groups())
    check_size(height, width, "the matrix")
    check_limit(text.count("\n"), MAX_TERMS, "the number of lines")
    rows: list[dict[int, Number]] = [{} for _ in range(height)]
    ended = False
    body = re.sub('[,;"]', " ", text[header.end() :])
    for number, line in enumerate(body.split("\n"), line_at(text, header.end())):
        words = line.split(maxsplit=3)
        if not words or (ended and words[0][0].isalpha()):
            continue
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
    return Draft("sms", [[Table(width, [sorted(term for term in row.items() if term[1]) for row in rows])]])
