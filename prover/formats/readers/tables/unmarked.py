"""The numbers of U, V and W with no header and no marks between them. Only the identities tell."""

from prover.errors import InputError, ProverError
from prover.formats.draft import Draft
from prover.formats.readers.tables.cells import BLANK, sheet_of, split_rows
from prover.formats.readers.tables.cuts import is_too_dense, product_in
from prover.formats.syntax import Source

_MOST_BYTES = 2**20


def claims(source: Source) -> bool:
    """Where the rows of numbers are a matrix product, and no gaps show its three blocks."""
    if len(source.data) > _MOST_BYTES or source.holds_bytes:
        return False
    try:
        return len(split_rows(source.once(sheet_of).rows, BLANK)) != 3 and bool(source.once(_scheme))
    except ProverError:
        return False


def read(source: Source) -> Draft:
    """That product."""
    draft = source.once(_scheme)
    if not draft:
        raise InputError("no cut of these numbers into U, V and W multiplies matrices")
    draft.notes.append(
        "the numbers are U, V and W of a matrix product; --format matrix reads them as one map"
    )
    return draft


def _scheme(source: Source) -> Draft | None:
    rows = source.once(sheet_of).rows
    if is_too_dense(sum(row.width for row in rows), sum(len(row.terms) for row in rows)):
        return None
    numbers = [number for row in rows for number in row.dense()]
    return product_in(numbers, "unmarked", {row.width for row in rows})
