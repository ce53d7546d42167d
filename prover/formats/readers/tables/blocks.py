"""The blocks of a scheme between lines of `#` (A. Benson and G. Ballard), with or without substitutions."""

import re
from itertools import combinations

from prover.algebra import Ring
from prover.algebra.fragments import belong_to_a_product
from prover.errors import InputError, ProverError
from prover.formats.draft import Draft, Piece, pieces_at
from prover.formats.readers.tables.cells import BLANK, BLOCK_MARK, COMMENT, Row, Sheet, sheet_of, split_rows
from prover.formats.readers.tables.named_maps import Named, scheme_of
from prover.formats.readers.tables.sheets import blocks_draft, scheme_by_gaps, table_of, without_titles
from prover.formats.readers.tables.substitutions import with_substitutions
from prover.formats.settle.conventions import multiplies
from prover.formats.syntax import HEAD, Source

_SUBSTITUTIONS = re.compile(r"^[ \t]*+#.{0,40}substitution", re.IGNORECASE | re.MULTILINE)
_HEADING = re.compile(r"(?i)\W*+(?:(?:matrix|factor|block|coefficients)\W++(?:of )?)?([UVW])(?: matrix)?\W*+")
_MOST_CELLS_TO_RECOGNISE = 10**6


def claims(source: Source) -> bool:
    """By such a line among the rows; or by other gaps, where the blocks are named or part of a product."""
    if "#" in source.text and len(split_rows(source.once(sheet_of).rows, BLOCK_MARK)) > 1:
        return True
    if len(source.data) > 8 * _MOST_CELLS_TO_RECOGNISE or source.holds_bytes:
        return False
    try:
        blocks = _blocks(source.once(sheet_of))
        if len(blocks) < 2:
            return False
        if _names(source, blocks[1:]):
            return True
        maps = [table_of(without_titles(block, block), "a block").over(Ring.Q) for block in blocks[:3]]
    except ProverError:
        return False
    return any(belong_to_a_product(*pair) for pair in combinations(maps, 2))


def pieces(source: Source) -> list[Piece]:
    """Runs of three blocks, where one of the runs is a matrix product."""
    sheet = source.once(sheet_of)
    for gap in (BLOCK_MARK, COMMENT, BLANK):
        blocks = split_rows(sheet.rows, gap)
        runs = [blocks[start : start + 3] for start in range(0, len(blocks), 3)]
        if len(runs) > 1 and not len(blocks) % 3 and any(_is_a_product(sheet, run) for run in runs[:2]):
            is_one = _SUBSTITUTIONS.search(source.text)
            return [] if is_one else pieces_at(source.text, (run[0][0].line - 1 for run in runs), "blocks")
    return []


def read(source: Source) -> Draft:
    """U, V and W."""
    sheet = source.once(sheet_of)
    marked = split_rows(sheet.rows, BLOCK_MARK)
    commented = split_rows(sheet.rows, COMMENT)
    says_so = bool(_SUBSTITUTIONS.search(source.text))
    if 3 < len(commented) <= 6 and (says_so or len(marked) > 3):
        draft = with_substitutions(commented[:3], commented[3:])
        if draft and (says_so or multiplies(draft)):
            return draft
        if says_so and len(marked) != 3:
            raise InputError(
                "the substitutions do not fit the extra rows of U and V and the extra columns of W"
            )
    if len(commented) == 3 and (draft := _convolution(source, commented)):
        return draft
    if len(marked) == 3:
        return blocks_draft(sheet, marked)
    if scheme := scheme_by_gaps(sheet) if sheet.rows else None:
        return scheme
    blocks = marked if len(marked) > 1 else _blocks(sheet)
    if len(blocks) == 3:
        return blocks_draft(sheet, blocks)
    if len(blocks) == 2:
        names = _names(source, blocks)
        missing = ({*"UVW"} - names).pop() if len(names) == 2 else "W"
        place = ("first", "second", "third")["UVW".index(missing)]
        raise InputError(
            f"a scheme has three blocks, but there are 2: the {place} block, {missing}, is missing"
            f"{'' if len(names) == 2 else ', or another, or a line of # between two'}; "
            "--format matrix reads the rows as one map"
        )
    raise InputError(f"a scheme has three blocks between lines of '#', but there are {len(blocks)}")


def _convolution(source: Source, blocks: list[list[Row]]) -> Draft | None:
    """Blocks under the comments AT, G and BT."""
    lines = ["", *source.text.split("\n")]
    maps = [Named(re.sub(r"[\W_]", "", lines[block[0].line - 1]), block[0].line, "") for block in blocks]
    if sorted(each.name.upper().removesuffix("T") for each in maps) != ["A", "B", "G"]:
        return None
    return scheme_of("blocks", maps, [table_of(block, "a block") for block in blocks], source.text)


def _blocks(sheet: Sheet) -> list[list[Row]]:
    blocks = split_rows(sheet.rows, COMMENT)
    return blocks if len(blocks) > 1 else split_rows(sheet.rows, BLANK)


def _names(source: Source, blocks: list[list[Row]]) -> set[str]:
    """Those of U, V and W that head one of the first blocks."""
    lines = source.text.split("\n")
    above = (line for block in blocks[:3] for line in lines[max(0, block[0].line - 3) : block[0].line - 1])
    return {found[1].upper() for line in above if (found := _HEADING.fullmatch(line[:HEAD]))}


def _is_a_product(sheet: Sheet, blocks: list[list[Row]]) -> bool:
    try:
        return multiplies(blocks_draft(sheet, blocks))
    except ProverError:
        return False
