"""Benson's shared sums: each is an extra row of U or V, or an extra column of W, defined in a later block."""

from collections.abc import Sequence
from itertools import combinations

from prover.formats.draft import Draft, Program, Table
from prover.formats.readers.tables.cells import Row
from prover.formats.readers.tables.sheets import table_of
from prover.formats.settle.conventions import multiplies


def with_substitutions(blocks: Sequence[list[Row]], definitions: Sequence[list[Row]]) -> Draft | None:
    """The program, if the definitions fit. A factor that shares no sum has an empty block, or none."""
    u, v, w = (table_of(block, name) for name, block in zip("UVW", blocks, strict=True))
    stages = (u.transposed(), v.transposed(), w)
    drafts = []
    for owners in combinations(range(3), len(definitions)):
        owned = dict(zip(owners, definitions, strict=True))
        programs = [each for at, stage in enumerate(stages) if (each := _program(stage, owned.get(at, [])))]
        if len(programs) == 3 and u.columns == v.columns == programs[2].inputs:
            drafts.append(Draft("blocks", programs=programs, must_be_product=True))
    drafts.sort(key=lambda draft: not draft.may_fit_a_product)
    return next(filter(multiplies, drafts), drafts[0] if drafts else None)


def _program(stage: Table, definitions: list[Row]) -> Program | None:
    inputs = stage.columns - len(definitions)
    for slot, row in enumerate(definitions, inputs):
        if not 0 < inputs <= row.width <= stage.columns or any(index >= slot for index, _ in row.terms):
            return None
    return Program(inputs, [row.terms for row in definitions], stage.rows)
