"""Every output format. A new one is a file in this folder and a line in `TABLE`.

`--help` reads the table, so a writer is imported only when it is used.
"""

from enum import Enum
from typing import NamedTuple

from prover.errors import InputError


class ExportWarning(UserWarning):
    """A file was written, but its format loses something, or another tool will misread it."""


class Use(Enum):
    """What a format is for. All but the last hold circuits."""

    READ = "To read"
    RUN = "To run"
    TOOLS = "For other tools"
    PROVE = "To check"
    COEFFICIENTS = "Coefficients only"


class Kind(Enum):
    """What a subject is."""

    PRODUCT = "a matrix product"
    BILINEAR = "a general bilinear algorithm"
    MAP = "a lone map"


class Format(NamedTuple):
    """One line of the table."""

    name: str
    writer: str
    """module.function in this package. It takes a `Program` and returns the text."""
    use: Use
    kinds: tuple[Kind, ...] = tuple(Kind)
    readable: bool = False
    """Whether `read` takes it back, whatever was written."""
    basis: bool = True
    """Whether it keeps a core apart from its conversions."""
    extension: str = ""
    """Where a file holds one map, the ending of the files that a scheme takes. The writer gets each map."""
    hardware: bool = False
    """Whether its values are words of a given width, which hold no fraction."""
    named: bool = False
    """Whether it has symbols that a caller may name."""


_PRODUCTS = (Kind.PRODUCT,)
_SCHEMES = (Kind.PRODUCT, Kind.BILINEAR)

TABLE = (
    Format("json", "plain_json.plain_json", Use.COEFFICIENTS, _SCHEMES, readable=True, basis=False),
    Format("reduced-json", "reduced_json.reduced_json", Use.TOOLS, _PRODUCTS, readable=True, basis=False),
    Format("blocks", "blocks.blocks", Use.COEFFICIENTS, _SCHEMES, readable=True, basis=False),
    Format("exp", "exp.exp", Use.COEFFICIENTS, _PRODUCTS, readable=True, basis=False),
    Format("mathematica", "mathematica.mathematica", Use.COEFFICIENTS, _PRODUCTS, readable=True, basis=False),
    Format("maple", "maple.maple", Use.COEFFICIENTS, _PRODUCTS, readable=True, basis=False),
    Format("sms", "sms.sms", Use.COEFFICIENTS, readable=True, extension=".sms"),
    Format("slp", "slp.slp", Use.TOOLS, readable=True, extension=".slp"),
    Format("equations", "equations.equations", Use.READ, readable=True),
    Format("matrix", "matrix.matrix", Use.COEFFICIENTS, readable=True, basis=False, extension=".txt"),
    Format("latex", "latex.latex", Use.READ),
    Format("python", "python_code.python_code", Use.RUN),
    Format("c", "c_code.c_code", Use.RUN, named=True),
    Format("dot", "dot.dot", Use.READ),
    Format("svg", "picture.picture", Use.READ),
    Format("verilog", "verilog.verilog", Use.RUN, hardware=True, named=True),
    Format("lean", "lean.lean", Use.PROVE),
)

FORMATS = tuple(each.name for each in TABLE)
READ_BACK = tuple(each.name for each in TABLE if each.readable)


def format_named(name: str) -> Format:
    """The format `name`, in any case."""
    for each in TABLE:
        if each.name == str(name).lower():
            return each
    raise InputError(f"there is no format {name!r}; choose from {', '.join(FORMATS)}")


def formats_by_use() -> dict[str, list[str]]:
    """The names of the formats, under the headings of the help."""
    return {use.value: [each.name for each in TABLE if each.use is use] for use in Use}
