"""A list of strings of bits, each a row, as JSON and Python write it."""

import re

from prover.errors import InputError
from prover.formats.draft import Draft, Table
from prover.formats.syntax import Source
from prover.formats.syntax.json_text import load_json

_START = re.compile(
    r"""\A\s*+(?:[^\n\[{"']*+\n\s*+)??(?:[A-Za-z_][\w \[\]*]*+=\s*+|(\{)\s*+["']\w++["']\s*+:\s*+)?"""
    r"""[\[({](?=\s*+["'][01][01 _]++["'])"""
)


def claims(source: Source) -> bool:
    """By a list that starts with such a string."""
    return bool(_START.match(source.head))


def read(source: Source) -> Draft:
    """The rows."""
    if not (start := _START.match(source.head)):
        raise InputError('found no list such as ["0110", "1011"]')
    body = re.sub(r"[\])}]" + r"\s*+\}" * bool(start[1]) + r"[\s;]*+\Z", "]", source.bare[start.end() :])
    rows = [re.sub("[ _]", "", str(each)) for each in load_json("\n" * start[0].count("\n") + f"[{body}")]
    for number, row in enumerate(rows, 1):
        if row.strip("01"):
            raise InputError(f"row {number} holds more than bits")
        if len(row) != len(rows[0]):
            raise InputError(f"row {number} has {len(row)} bits, but row 1 has {len(rows[0])}")
    return Draft("bit-strings", [[Table.of((list(map(int, row)) for row in rows), len(rows), "the matrix")]])
