"""The three blocks of a scheme between lines of `#` (A. Benson and G. Ballard)."""

from prover.errors import InputError
from prover.formats.draft import Draft
from prover.formats.sheets import blocks_draft, scheme_by_gaps
from prover.formats.syntax.cells import BLOCK_MARK, sheet_of, split_rows
from prover.formats.syntax.source import Source


def claims(source: Source) -> bool:
    """By such a line among the rows."""
    return "#" in source.text and len(split_rows(source.once(sheet_of).rows, BLOCK_MARK)) > 1


def read(source: Source) -> Draft:
    """U, V and W."""
    sheet = source.once(sheet_of)
    blocks = split_rows(sheet.rows, BLOCK_MARK)
    if len(blocks) == 3:
        return blocks_draft(sheet, blocks)
    if scheme := scheme_by_gaps(sheet):
        return scheme
    raise InputError(f"a scheme has three blocks between lines of '#', but there are {len(blocks)}")
