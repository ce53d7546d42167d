"""NumPy's .npy: one matrix, or three with a row an entry, as AlphaTensor stores them."""

from prover.formats.draft import Draft, Piece
from prover.formats.limits import MAX_SCHEMES, check_limit
from prover.formats.readers.tables.lists import read_lists
from prover.formats.settle.conventions import multiplies
from prover.formats.settle.decimals import without_rounding
from prover.formats.syntax import Source


def claims(source: Source) -> bool:
    """By NumPy's signature."""
    return source.data.startswith(b"\x93NUMPY")


def pieces(source: Source) -> list[Piece]:
    """The members of a stack of schemes."""
    from prover.formats.syntax.npy import array_of, saved

    stack = source.once(array_of)
    if getattr(stack, "ndim", 0) < 4 or len(stack) < 2:
        return []
    members = (without_rounding(read_lists(each, "numpy", row_is_entry=True)) for each in stack[:2])
    if stack.ndim == 4 and not (
        stack.shape[1] == 3 and max(stack.shape[2:]) > 6 and any(map(multiplies, members))
    ):
        return []
    check_limit(len(stack), MAX_SCHEMES, "the number of schemes in one file")
    return [Piece(saved(each), format="numpy") for each in stack]


def read(source: Source) -> Draft:
    """The array's map or scheme."""
    from prover.formats.syntax.npy import array_of

    return read_lists(source.once(array_of), "numpy", row_is_entry=True)
