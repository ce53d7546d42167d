"""Lists of gates: NIST's circuit files, `XOR t1 x1 x2`, and the Bristol format, `2 1 0 1 8 XOR`."""

import re

from prover.errors import InputError, OutsideModelError
from prover.formats.draft import Draft
from prover.formats.limits import MAX_DIMENSION, MAX_FORMULA_BYTES, check_limit
from prover.formats.readers.programs.assembly import assemble
from prover.formats.readers.programs.listing import Listing, Statement, port_names
from prover.formats.syntax import Source, located, quoted
from prover.formats.syntax.expression import not_an_addition

_NAME = r"[^\W\d]\w*+(?:\[\d++\])?"
_GATE = re.compile(rf"^[ \t]*+(?i:X?N?OR|N?AND)\d?(?:[ \t,]++{_NAME}){{3,}}[ \t;]*+$", re.M)
_SYNTAX = re.compile(r"(?im)^[ \t]*+(?:GateSyntax[ \t]*+:|begin[ \t]++SLP\b)")
_ASSIGNMENT = re.compile(rf"(?m)^[ \t]*+{_NAME}[ \t]*+[:^+]?=")
_BRISTOL = re.compile(r"^[ \t]*+(?:\d{1,9}[ \t]++){4,}(?:XOR|AND|INV|EQW?)[ \t]*+$", re.M)
_FIELD = re.compile(r"(?i) *+(inputs|outputs|internal|gatesyntax) *+:(.*)")
_COPIES = ("BUF", "ID", "COPY", "MOV", "EQW", "EQUAL")
_ORDERS = {"gatename output inputs": 0, "gatename inputs output": -1}


def claims(source: Source) -> bool:
    """By the header, or by gates among which one has a numbered wire."""
    gates = [gate for gate in _GATE.findall(source.head) if re.search(r"\s.*\d", gate.strip())]
    is_named = (len(gates) > 1 or _SYNTAX.search(source.head)) and not _ASSIGNMENT.search(source.head)
    return bool(is_named or _BRISTOL.search(source.head))


def read(source: Source) -> Draft:
    """The map of the XOR gates, or the bilinear algorithm of XOR and AND. Other gates are refused."""
    check_limit(len(source.bare), MAX_FORMULA_BYTES, "the size in bytes of a file of formulas")
    lines = [(number, line) for number, line in enumerate(source.bare.split("\n"), 1) if line.strip()]
    listing = Listing(is_gate_level=True)
    (_read_bristol if _BRISTOL.search(source.head) else _read_named)(lines, listing)
    return assemble(listing, "gates")


def _add(listing: Listing, line: int, gate: str, output: str, inputs: list[str]) -> None:
    kind = re.fullmatch(r"XOR([2-9]?)|AND(2?)", gate.upper())
    if gate.upper() == "EQ" or not all(name.strip("01") for name in inputs):
        raise OutsideModelError("a constant is outside the model")
    if not kind and gate.upper() not in _COPIES:
        raise not_an_addition(gate)
    wanted = int(kind[1] or kind[2] or max(2, len(inputs))) if kind else 1
    if len(inputs) != wanted or not all(re.fullmatch(_NAME, name) for name in (output, *inputs)):
        raise InputError(f"{gate} takes the names of its output and of {wanted} inputs")
    listing.add(Statement(line, [output], (" & " if gate[0] in "Aa" else " ^ ").join(inputs)))


def _read_named(lines: list[tuple[int, str]], listing: Listing) -> None:
    fields: dict[str, list[str]] = {}
    blocks: list[str] = []
    last_field, output_at = "", 0
    for number, line in lines:
        first, *others = re.sub("[,;]", " ", line).split() or [""]
        with located(f"line {number}"):
            if first.lower() == "begin":
                if listing.statements:
                    raise InputError("a second circuit starts; put each in a file of its own")
                blocks.append(" ".join(others[:1]).lower())
                last_field = ""
            elif first.lower() == "end":
                del blocks[-1:]
            elif field := _FIELD.fullmatch(line.replace("\t", " ")):
                last_field = field[1].lower()
                if last_field != "gatesyntax":
                    fields.setdefault(last_field, []).extend(port_names(field[2]))
                elif (order := " ".join(field[2].lower().split())) in _ORDERS:
                    output_at = _ORDERS[order]
                else:
                    raise InputError("the gate syntax must be 'GateName Output Inputs'")
            elif (
                _GATE.match(line)
                or (first.isupper() and first.isalpha() and re.search(r"[a-z]\[?\d", line))
                or "slp" in blocks
            ):
                if len(others) < 2:
                    raise InputError(
                        f"expected a gate, its output and its inputs, and found {quoted(line.strip())}"
                    )
                _add(listing, number, first, others.pop(output_at), others)
            elif listing.statements and first:
                raise InputError(f"{quoted(line.strip())} is not a gate such as XOR t1 x1 x2")
            elif last_field in fields and not re.search(r": ", line):
                fields[last_field] += port_names(line)
            elif not re.search(r": ", line):
                listing.strays.append((number, line))
    if blocks:
        raise InputError(f"the line {quoted('end ' + blocks[-1])} is missing: is the file cut off?")
    listing.inputs, listing.outputs = fields.get("inputs", []), fields.get("outputs", [])


def _read_bristol(lines: list[tuple[int, str]], listing: Listing) -> None:
    """Counts of gates and wires, then the sizes of the inputs and the outputs, which are the last wires."""
    header = [
        line.split() for _, line in lines[:3] if re.fullmatch(r"(?:\s*+\d{1,9}\b)++\s*+", line, re.ASCII)
    ]
    counts = [list(map(int, words)) for words in header]
    if len(counts) == 3 and len(counts[0]) == 2 and all(each[0] == len(each) - 1 for each in counts[1:]):
        inputs, outputs = sum(counts[1][1:]), sum(counts[2][1:])
    elif list(map(len, counts)) == [2, 3]:
        inputs, outputs = sum(counts[1][:2]), counts[1][2]
    else:
        raise InputError("the lines that count the gates, wires, inputs and outputs are missing or damaged")
    check_limit(max(inputs, outputs), MAX_DIMENSION, "the number of inputs or outputs")
    gates, wires = counts[0]
    for number, line in lines[len(counts) :]:
        *numbers, gate = line.split()
        with located(f"line {number}"):
            if (
                len(numbers) < 4
                or numbers[0] != str(len(numbers) - 3)
                or not all(map(str.isdecimal, numbers))
            ):
                raise InputError("expected a gate with one output, such as 2 1 0 1 8 XOR")
            *sources, output = (f"w{each}" for each in numbers[2:])
            _add(listing, number, gate, output, sources)
    if len(listing.statements) != gates:
        raise InputError(f"the file counts {gates} gates, and lists {len(listing.statements)}")
    listing.inputs = [f"w{each}" for each in range(inputs)]
    listing.outputs = [f"w{each}" for each in range(wires - outputs, wires)]
