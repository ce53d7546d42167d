"""NumPy's .npy: one matrix, or three with a row an entry, as AlphaTensor stores them."""

from prover.formats.draft import Draft
from prover.formats.lists import read_lists
from prover.formats.syntax.source import Source


def claims(source: Source) -> bool:
    """By NumPy's signature."""
    return source.data.startswith(b"\x93NUMPY")


def read(source: Source) -> Draft:
    """The array's map or scheme."""
    from prover.formats.syntax.npy import array_of

    return read_lists(source.once(array_of), "numpy", row_is_entry=True)
