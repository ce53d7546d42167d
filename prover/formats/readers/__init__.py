"""One file a format, behind one table.

A reader is a module with `claims(source)`, which says whether a file is its own, and `read(source)`,
which gives a draft. It is imported on demand, so that JSON needs neither lark nor NumPy.
"""

from importlib import import_module
from typing import Protocol, cast

from prover.formats.draft import Draft
from prover.formats.syntax.source import Source

READERS = {
    "numpy_file": ("numpy",),
    "certificates": ("certificate", "paper-certificate"),
    "perminov": ("json", "reduced-json"),
    "sms": ("sms",),
    "maple": ("maple",),
    "nested_lists": ("lists", "mathematica"),
    "equations": ("equations", "slp"),
    "exp": ("exp",),
    "blocks": ("blocks",),
    "matrix": ("matrix",),
}
"""Each module with the names of its formats, in the order of asking. The last takes anything."""


class Reader(Protocol):
    """What each module of the table has."""

    def claims(self, source: Source) -> bool:
        """Whether the file is in this format. It may still be damaged."""

    def read(self, source: Source) -> Draft:
        """Its content."""


def reader_of(source: Source) -> Reader:
    """The first reader that claims the file."""
    readers = (cast(Reader, import_module(f"{__name__}.{module}")) for module in READERS)
    return next(reader for reader in readers if reader.claims(source))
