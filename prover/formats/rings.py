"""Which ring a draft is read in, and why."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from prover.algebra import Ring
from prover.errors import OutsideModelError
from prover.formats.draft import Draft
from prover.formats.syntax.numerals import Number
from prover.formats.table import Table


class Choice(NamedTuple):
    """A ring, and the reason for it as a clause."""

    ring: Ring
    reason: str


def choose_ring(draft: Draft, asked: Ring | None) -> Choice:
    """The user's word comes first, then the file's. Fractions in a file over Z make it Q."""
    if asked:
        return Choice(asked, "it was asked for")
    if draft.ring in (None, Ring.Z) and any(value.denominator > 1 for value in coefficients(draft)):
        return Choice(Ring.Q, "the file has fractions")
    if draft.ring:
        return Choice(draft.ring, "the file says so")
    return Choice(Ring.Z, "the coefficients are whole and the file names no ring")


def coefficients(draft: Draft) -> Iterator[Number]:
    """The numbers that the file writes, in its tables and in its programs."""
    sums = [table.rows for reading in draft.readings[:1] for table in reading]
    sums += [part for program in draft.programs for part in (program.steps, program.outputs)]
    return (value for rows in sums for row in rows for _, value in row)


def refuse_fractions(tables: Sequence[Table], ring: Ring, context: str = "") -> None:
    """Z holds no fraction, and GF(2) those with an odd denominator."""
    if ring is Ring.Q:
        return
    for name, table in zip("UVW" if len(tables) > 1 else "F", tables, strict=True):
        for number, row in enumerate(table.rows, 1):
            for _, value in row:
                if value.denominator > 1 and not ring.holds(value):
                    raise OutsideModelError(
                        f"{context}the fraction {value} in {'row' if name == 'F' else 'product'} {number} "
                        f"of {name} is outside the model: no circuit of additions makes it; "
                        "--ring Q allows it"
                    )
