"""Hold a lone program against the matrix and the count of gates that its file states."""

import re
from dataclasses import replace
from itertools import groupby

from prover.algebra import Ring
from prover.errors import FalseClaimError, InputError
from prover.formats.draft import Draft, Table
from prover.formats.readers.programs.listing import Listing
from prover.formats.readers.tables.cells import read_sheet
from prover.formats.readers.tables.sheets import table_of
from prover.formats.syntax import line_at

_XOR_COUNT = re.compile(
    r"(?im)\bxors?[ _]?(?:count|gates)? *+[=:]? *+(\d{1,9}) *+(?:[,.;]|$)|\b(\d{1,9}) xors?\b"
)


def compare_with_the_file(listing: Listing, head: str, draft: Draft) -> None:
    """A program in place that has lost a line is still a program, and only these show the loss."""
    if stated := _stated_matrices(listing):
        _compare(draft, stated)
        draft.guesses.clear()
    counts = {int(found[1] or found[2]): found.start() for found in _XOR_COUNT.finditer(head)}
    gates = sum(len(step) - 1 for step in draft.programs[0].steps)
    marks = sum(bool(each.mark) for each in listing.statements)
    in_place = (each for each in listing.statements if each.reads_its_target)
    registers = {name for each in in_place for name in each.targets}
    if 0 < marks < len(registers) and not counts and not stated:
        draft.guesses.append(f"{len(registers)} registers are written, and only {marks} marked as outputs")
    if counts and gates not in counts:
        count, place = next(iter(counts.items()))
        remark = f"line {line_at(head, place)} counts {count} XORs, but the program has {gates}"
        (draft.notes if stated else draft.guesses).append(remark)


def _stated_matrices(listing: Listing) -> list[tuple[int, Table]]:
    """The matrices above or below the program, with their lines. Counts and sizes may head the file."""
    matrices = []
    for _, run in groupby(enumerate(listing.rows), lambda each: each[1][0] - each[0]):
        lines = [row for _, row in run]
        text = "\n" * (lines[0][0] - 1) + "\n".join(text for _, text in lines)
        rows = read_sheet(text, text).rows
        widths = [max(row.width, len(row.bits) * (len(row.bits) > 2)) for row in rows]
        rows = rows[next((at for at, width in enumerate(widths) if width > 2), len(rows)) :]
        if rows:
            matrices.append((rows[0].line, table_of(rows, "the matrix", as_bits=True)))
    return matrices


def _compare(draft: Draft, stated: list[tuple[int, Table]]) -> None:
    """The first matrix is the map. Others may be the permutation that is left once it is reduced."""
    (line, table), *others = stated
    for other_line, other in others:
        if other != table and any(len(row) != 1 for row in other.rows):
            raise InputError(f"line {other_line} starts a second matrix beside the program; keep one")
    program = draft.programs[0]
    if program.inputs < table.columns:
        program = program.with_inputs(table.columns)
    for ring in (Ring.GF2,) if draft.ring else (Ring.Z, Ring.GF2) if table.values <= {1} else (Ring.Z,):
        # An output that is an input as it stands gets no line in a program that works in place.
        copies = [[(slot, 1)] for slot in range(program.inputs)]
        wider = replace(program, outputs=[*program.outputs, *copies])
        sums = dict(zip(map(tuple, wider.expanded(ring).rows), wider.outputs, strict=True))
        own = set(map(tuple, program.expanded(ring).rows))
        for is_mirrored in (False, True):
            rows = [
                tuple(sorted((table.columns - 1 - at if is_mirrored else at, value) for at, value in row))
                for row in table.rows
            ]
            if table.columns == program.inputs and own <= set(rows) <= sums.keys():
                draft.programs = [replace(program, outputs=[sums[row] for row in rows])]
                if ring is Ring.GF2 and not draft.ring:
                    draft.ring, draft.ring_reason = ring, "the program computes the file's matrix only mod 2"
                draft.notes.append(f"the program computes the matrix of line {line}")
                return
    error = FalseClaimError if len(table.rows) >= len(program.outputs) else InputError
    raise error(f"the program does not compute the matrix of line {line}")
