"""Words whose bits are the rows, or the columns, of a matrix over GF(2)."""

import math
import re
from collections.abc import Sequence

from prover.algebra import Ring
from prover.errors import InputError
from prover.formats.draft import Draft, Table
from prover.formats.limits import MAX_TERMS, check_limit, check_size
from prover.formats.syntax import Source, line_at, unit_terms

MASKS = ("masks", "column-masks")
_BYTE = 8
_ROWS = re.compile(r"(?i:(?<![a-z])(?<!shift[_ ])rows?)(?![a-z])|(?<!Shift)Rows?(?![a-z])")
_COLUMNS = re.compile(r"(?i)(?<!mix)(?<!mix[_ ])col(?:umn)?s?(?![a-z])|transpos")
_DECIDES = "--format masks reads each as a row, and --format column-masks as a column"


def masks_draft(source: Source, masks: Sequence[int], word_bits: int, *, are_binary: bool = False) -> Draft:
    """A list of words may be rows, columns or a table of constants, so the user or the file must say."""
    used = max(mask.bit_length() for mask in masks)
    is_square = used <= len(masks) <= word_bits and (len(masks) == word_bits or len(masks) == used)
    may_be_bytes = len(masks) > word_bits or (used <= _BYTE and math.isqrt(len(masks)) ** 2 == len(masks) > 1)
    if source.format not in MASKS and not are_binary and not is_square and may_be_bytes:
        raise InputError(
            f"{len(masks)} words may be masks or a table of bytes; {_DECIDES}; "
            "a matrix over GF(2^k) needs its rows and --polynomial"
        )
    columns = len(masks) if is_square and not are_binary else word_bits if are_binary else max(used, 1)
    check_size(len(masks), columns, "the matrix")
    check_limit(sum(mask.bit_count() for mask in masks), MAX_TERMS, "the number of non-zero coefficients")
    table = Table(
        columns, [unit_terms([bit == "1" for bit in f"{mask:0{columns}b}"[::-1]]) for mask in masks]
    )
    is_turned = source.format == "column-masks"
    draft = Draft(MASKS[is_turned], [[table.transposed() if is_turned else table]], are_masks=True)
    if source.format in MASKS or are_binary:
        draft.ring, draft.ring_reason = Ring.GF2, "the words are masks of bits"
    if source.format not in MASKS and list(map(list, table.rows)) != table.transposed().rows:
        if found := _COLUMNS.search(source.text):
            draft.doubts.append(
                f"line {line_at(source.text, found.start())} speaks of columns of masks; {_DECIDES}"
            )
        elif not _ROWS.search(source.text):
            draft.doubts.append(f"the file does not say whether its {len(masks)} words are rows; {_DECIDES}")
    side, other = ("column", "output") if is_turned else ("row", "input")
    draft.notes.append(f"each word is a {side}, and its bit j, from the least significant, is {other} j")
    return draft
