"""Text, numbers, JSON and formulas. Nothing here knows a format."""

from prover.formats.syntax.numerals import (
    NUMERAL,
    Number,
    Terms,
    checked,
    parse_number,
    to_number,
    unit_terms,
    whole_if_possible,
)
from prover.formats.syntax.source import HEAD, Source
from prover.formats.syntax.text import decode, line_at, located, quoted, some_of, without_comments
