"""One file a format, behind one table.

A reader is a module with `claims(source)`, which says whether a file is its own, and `read(source)`,
which gives a draft. If its files may hold several schemes, it has `pieces(source)` too. With
`READS_CODE`, its errors stand, whatever symbols the code around the data holds. It is imported
on demand, so that JSON needs neither lark nor NumPy.
"""

from collections.abc import Iterator
from importlib import import_module
from typing import Protocol, cast

from prover.errors import InputError, LimitError, MissingPartError, ProverError
from prover.formats.draft import Draft, Piece
from prover.formats.syntax import Source

READERS = {
    "tables.flip_cpd": ("flip-cpd",),
    "tables.numpy_file": ("numpy",),
    "verilog": ("verilog",),
    "programs.vhdl": ("vhdl",),
    "tables.python_source": ("python",),
    "programs.certificates": ("certificate", "paper-certificate"),
    "tables.bit_strings": ("bit-strings",),
    "tables.perminov": ("json", "reduced-json"),
    "tables.sms": ("sms",),
    "tables.bini": ("bini",),
    "tables.tab": ("tab",),
    "tables.flat": ("flat",),
    "tables.maple": ("maple",),
    "programs.gate_list": ("gates",),
    "tables.arrays": ("array",),
    "tables.printout": ("printout",),
    "tables.hexadecimal": ("hex", "masks", "column-masks"),
    "tables.nested_lists": ("lists", "mathematica"),
    "programs.equations": ("equations", "slp", "program"),
    "programs.exp": ("exp",),
    "tables.unmarked": ("unmarked",),
    "tables.blocks": ("blocks",),
    "tables.matrix": ("matrix", "numbered", "sized", "bits"),
}
"""Each module with the names of its formats, in the order of asking. The last takes what is left."""

FORMAT_NAMES = tuple(name for names in READERS.values() for name in names)
_ARRAY_FORMATS = ("flip-cpd", "numpy")


class Reader(Protocol):
    """What each module of the table has."""

    def claims(self, source: Source) -> bool:
        """Whether the file is in this format. It may still be damaged."""

    def read(self, source: Source) -> Draft:
        """Its content."""


def reader_of(source: Source) -> Reader:
    """The reader of the format that the user named, or else the first that claims the file."""
    return next(reader for reader in _candidates(source) if source.format or reader.claims(source))


def _candidates(source: Source) -> Iterator[Reader]:
    if source.format and source.is_array != (source.format in _ARRAY_FORMATS):
        raise InputError(f"this is {'' if source.is_array else 'not '}a NumPy array; leave out --format")
    modules = (module for module, names in READERS.items() if source.format in (None, *names))
    return (cast(Reader, import_module(f"{__name__}.{module}")) for module in modules)


def pieces_of(source: Source) -> list[Piece]:
    """The schemes of a file that holds several. A fault is left for reading to name."""
    try:
        pieces = getattr(reader_of(source), "pieces", None)
        return pieces(source) if pieces else []
    except (LimitError, MissingPartError):
        raise
    except ProverError:
        return []
