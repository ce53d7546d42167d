"""VHDL: one entity whose architecture assigns each bit an XOR of other bits."""

import re

from prover.errors import InputError
from prover.formats.draft import Draft
from prover.formats.limits import MAX_DIMENSION, MAX_FORMULA_BYTES, check_limit
from prover.formats.readers.programs.assembly import assemble
from prover.formats.readers.programs.listing import Listing, Statement
from prover.formats.syntax import HEAD, Source, quoted

READS_CODE = True
_START = re.compile(r"(?im)^[ \t]*+(?:library ieee *+;|(?:entity|package) \w++ is\b|architecture \w++ of\b)")
_TYPE = r"(?:std_u?logic|bit)(?:_vector ?\( ?(\d{1,9}) (?:down)?to (\d{1,9}) ?\))?"
_PORT = re.compile(rf"(?:entity \w++ is port ?\( ?)?([\w, ]++): ?(in|out) {_TYPE}(?: ?\))?")
_BIT = r"[a-z]\w*+(?: ?\( ?\d{1,9} ?\))?"
_ASSIGNMENT = re.compile(rf"({_BIT}) ?<=((?: |xor\b|[()]|'0'|(?!(?:not|n?and|x?n?or|when)\b){_BIT})++)")
_FRAME = re.compile(r"(?:architecture \w++ of \w++ is\b ?)?(?:begin\b ?)?")
_DECLARATION = re.compile(rf"library \w++|use [\w.]++|signal [\w, ]++: ?{_TYPE}|end(?: \w++){{0,2}}|")


def claims(source: Source) -> bool:
    """By the head of a library clause, an entity, a package or an architecture."""
    return bool(_START.search(source.text, 0, HEAD))


def read(source: Source) -> Draft:
    """The map from the input ports to the output ports, each from its lowest index."""
    check_limit(len(source.text), MAX_FORMULA_BYTES, "the size in bytes of a file of formulas")
    listing, line = Listing(is_gate_level=True, is_concurrent=True), 1
    for written in re.sub("--.*", "", source.text).lower().split(";"):
        start, line = line + written[: -len(written.lstrip()) or None].count("\n"), line + written.count("\n")
        statement = _FRAME.sub("", " ".join(written.split()), count=1)
        if port := _PORT.fullmatch(statement):
            low, high = sorted((int(port[3]), int(port[4]))) if port[3] else (0, 0)
            check_limit(high - low, MAX_DIMENSION, f"line {start}: the width of a port")
            indices = [f"[{index}]" for index in range(low, high + 1)] if port[3] else [""]
            names = listing.inputs if port[2] == "in" else listing.outputs
            names += [name + index for name in port[1].replace(",", " ").split() for index in indices]
        elif assignment := _ASSIGNMENT.fullmatch(statement):
            target, formula = (re.sub(r" ?\( ?0*(\d++) ?\)", r"[\1]", each) for each in assignment.groups())
            listing.add(Statement(start, [target], re.sub(r"\bxor\b", "^", formula).replace("'", "")))
        elif not _DECLARATION.fullmatch(statement):
            raise InputError(
                f"line {start}: {quoted(statement)} is not read: of VHDL, only an entity is that assigns "
                "each bit an XOR of others; keep those lines alone, or give the design in Verilog"
            )
    return assemble(listing, "vhdl")
