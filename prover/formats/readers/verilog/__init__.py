"""Verilog: a network of XOR gates or of adders, or a bilinear algorithm between two groups of ports.

slang elaborates the file. `unrolling` turns its typed tree into a netlist, whatever the logic, and
`xors` or `adders` confirms that the outputs are linear.
"""

import re
from importlib import import_module

from prover.errors import MissingPartError
from prover.formats.draft import Draft, Piece
from prover.formats.syntax import HEAD, Source
from prover.workers.isolation import isolated

READS_CODE = True
_RUNAWAY = "a macro, a constant or an expression is past the limit of what slang works out"
_COMMENT = re.compile(r"//.*|(?s:/\*.*?(?:\*/|\Z))")
_START = re.compile(
    r"(?m)^[ \t]*+(?:\(\*.*?\*\)\s*+)?(?:module\s++(?:[^\W\d][\w$]*+|\\\S++)\s*+(?:#\s*+\(|\(|;|`|import\b)"
    r"|(?:input|output)\b[ \t\w]*+\[[^\]\n]*+\][ \t\w,]++;|`include\s)"
)


def claims(source: Source) -> bool:
    """By the head of a module, the declaration of a port, or an include."""
    head = source.text[:HEAD]
    return any(word in head for word in ("module", "put", "`")) and bool(
        _START.search(_COMMENT.sub(" ", head))
    )


def pieces(source: Source) -> list[Piece]:
    """Each module that no other uses, under its name. It leaves the files that are included in `source`."""
    if "`" not in source.text and source.text.count("endmodule") < 2:
        return []
    _require_slang()
    from prover.formats.readers.verilog.parsing import designs_of

    found, source.included = isolated(
        lambda: (designs_of(source), source.included), len(source.data), _RUNAWAY
    )
    return found


def read(source: Source) -> Draft:
    """The map from the inputs and the registers to the outputs and the next values of the registers."""
    _require_slang()
    from prover.formats.readers.verilog.drafting import draft_of

    size = len(source.data) + sum(map(len, source.included.values()))
    return isolated(lambda: draft_of(source), size, _RUNAWAY)


def _require_slang() -> None:
    try:
        import_module("pyslang")
    except ImportError:
        raise MissingPartError(
            "reading Verilog needs pyslang, which is not installed; 'pip install pyslang' adds it, "
            "and builds it with a C++20 compiler where it has no wheel"
        ) from None
