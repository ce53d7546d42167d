"""Audit certificates that no checker may pass, each with the exit code that the specification gives it."""

from typing import NamedTuple

from tests.checker.certificates import certificate, encoded, lone, schoolbook, strassen
from tests.checker.mutations import (
    REMOVED,
    at,
    one_of_each_kind,
    other_types,
    other_value,
    places,
    replaced,
    with_each_member_repeated,
)

VALID, INVALID, UNREADABLE, TOO_COSTLY = range(4)
STRASSEN = certificate(strassen(), shape=[2, 2, 2])
PAIR = lone([[1, 1, 0], [1, 1, -1], [0, 0, 0]])


class Case(NamedTuple):
    name: str
    data: bytes
    exit_code: int
    cause: str = ""  # part of the Python checker's message, so that a forgery fails for its own reason


def case(name, document, exit_code=INVALID, cause=""):
    return Case(name, document if isinstance(document, bytes) else encoded(document), exit_code, cause)


def spelled(document, path, text):
    """The document with one part written as `text`, which Python's JSON writer would not produce."""
    return encoded(replaced(document, path, "@")).replace(b'"@"', text.encode())


def each_field():
    yield case("unaltered", STRASSEN, VALID)
    for path in places(STRASSEN):
        forged = replaced(STRASSEN, path, other_value(at(STRASSEN, path)))
        yield case(f"{path} altered", forged, UNREADABLE if "format" in path else INVALID)
    for path in one_of_each_kind(STRASSEN):
        for value in [REMOVED, *other_types(at(STRASSEN, path))]:
            if (path, value) != (("shape",), None):  # that only claims less
                name = f"{path} {'removed' if value is REMOVED else f'as {value!r}'}"
                yield case(name, replaced(STRASSEN, path, value), UNREADABLE if "format" in path else INVALID)
    for path, text in with_each_member_repeated(STRASSEN):
        yield case(f"{path} repeated", text, cause="occurs twice")
    yield case("an unknown member", STRASSEN | {"note": ""}, cause="unknown member")


def false_schemes():
    signless = strassen("GF2")
    yield case("a GF(2) scheme", certificate(signless, "GF2", [2, 2, 2]), VALID)
    yield case("a GF(2) scheme said to hold over Z", certificate(signless, "Z", [2, 2, 2]), cause="Brent")
    yield case("-1 over GF(2)", STRASSEN | {"ring": "GF2"}, cause="1 over GF(2)")
    short = {name: rows[:-1] for name, rows in strassen().items()}
    yield case("a product left out", certificate(short, shape=[2, 2, 2]), cause="Brent")
    swapped = strassen() | {"W": [[a, c, b, d] for a, b, c, d in strassen()["W"]]}
    yield case("C column-major", certificate(swapped, shape=[2, 2, 2]), cause="Brent")
    extra = {name: [*rows, rows[index]] for index, (name, rows) in enumerate(schoolbook(2, 2, 2).items())}
    yield case("a term that no product of matrices has", certificate(extra, shape=[2, 2, 2]), cause="Brent")
    yield case("another shape", certificate(schoolbook(1, 2, 3), shape=[3, 2, 1]), cause="do not fit")
    yield case("a shape for a lone map", PAIR | {"shape": [1, 1, 1]}, cause="maps")
    yield case("ranks that differ", certificate(strassen() | {"V": short["V"]}), cause="differ")
    for wrap in (2**32, 2**52):
        scheme = certificate(schoolbook(1, 1, 1), shape=[1, 1, 1])
        scheme = replaced(scheme, ("maps", "V", "rows", 0, 0, 1), wrap + 1)
        scheme["factors"] = {"U": scheme["factors"]["U"]}
        yield case(f"identities that hold mod {wrap}", scheme, cause="Brent")
    two = {name: STRASSEN["factors"][name] for name in "UV"}
    yield case("two factors of three", STRASSEN | {"factors": two, "lower": 10, "upper": 10}, cause="'W'")
    yield case("no factor", STRASSEN | {"factors": {}, "lower": 0, "upper": 0}, cause="factors")
    yield case("totals without the offset", STRASSEN | {"lower": 15, "upper": 15}, cause="must be 18")
    yield case("an open gap called optimal", PAIR | {"verdict": "optimal"}, cause="must be 'open'")


def with_circuit(rows, gates, outputs):
    forged = lone(rows) | {"upper": len(gates)}
    forged["factors"]["F"] |= {"gates": gates, "outputs": outputs, "upper": len(gates)}
    return forged | {"verdict": "optimal" if forged["lower"] == len(gates) else "open"}


def doublings(count):
    return [[1, slot, 1, slot] for slot in range(count)]


def false_circuits():
    yield case("a doubling", with_circuit([[2]], doublings(1), [[1, 1]]), VALID)
    for name, rows, gates, outputs, cause in [
        ("a gate that reads itself", [[2]], [[1, 1, 1, 0]], [[1, 1]], "gates[0]"),
        ("gates in a cycle", [[2]], [[1, 2, 1, 0], [1, 1, -1, 0]], [[1, 1]], "gates[0]"),
        ("a slot counted from the end", [[2]], doublings(1), [[1, -1]], "outputs[0]"),
        ("a gate that scales", [[3]], [[2, 0, 1, 0]], [[1, 1]], "a sign"),
        ("an output that scales", [[4]], doublings(1), [[2, 1]], "a sign"),
        ("a gate of three terms", [[3]], [[1, 0, 1, 0, 1, 0]], [[1, 1]], "4 entries"),
        ("zero with a slot", [[2], [0]], doublings(1), [[1, 1], [0, 1]], "a sign"),
        ("zero for a row", [[2]], doublings(1), [[0, 0]], "does not compute"),
        ("a row without an output", [[2], [-2]], doublings(1), [[1, 1]], "2 entries"),
    ]:
        yield case(name, with_circuit(rows, gates, outputs), cause=cause)
    for bits in (32, 53, 64, 128):
        forged = with_circuit([[1]], [*doublings(bits), [1, bits, 1, 0]], [[1, bits + 1]])
        yield case(f"a circuit that is right mod 2^{bits}", forged, cause="does not compute")
    for name, rows in [
        ("repeated", [[1, 1]] * 2),
        ("negated", [[1, 1], [-1, -1]]),
        ("unit", [[1, 1], [-1, 0]]),
    ]:
        forged = replaced(lone(rows, lower=2), ("factors", "F", "floor"), 2)
        yield case(f"a floor that counts a {name} row", forged, cause="floor: must be 1")
    yield case("a bound without evidence", lone([[1, 1, 1]], lower=2), cause="lower: must be 1")


def hostile_files():
    whole, row = encoded(PAIR), ("maps", "F", "rows", 0)
    for name, data in [
        ("empty", b""),
        ("cut off", whole[:-20]),
        ("two documents", whole + whole),
        ("a list", b"[]"),
        ("null", b"null"),
        ("no text", bytes(range(128, 256))),
        ("a broken character", whole.replace(b"open", b"op\xffn")),
        ("open lists", b"[" * 10**6),
        ("deep lists", spelled(PAIR, ("shape",), "[" * 10**6 + "]" * 10**6)),
        ("deep objects", spelled(PAIR, ("shape",), '{"a":' * 10**5 + "0" + "}" * 10**5)),
        *((text, spelled(PAIR, ("lower",), text)) for text in ("NaN", "-Infinity", "02", "+2", "0x2")),
    ]:
        yield case(name, data, UNREADABLE)
    for text in ("2.0", "2e0", "1e999", "2.0000000000000000001", str(2**64 + 2), "9" * 1000):
        yield case(f"lower as {text:.30}", spelled(PAIR, ("lower",), text), cause="lower")
    yield case("a member repeated by an escape", whole[:-1] + rb',"\u006cower":2}', cause="occurs twice")
    yield case("__proto__", PAIR | {"__proto__": {}}, cause="unknown member")
    yield case("a ring named constructor", PAIR | {"ring": "constructor"}, cause="ring")
    yield case("control codes in a name", PAIR | {"\x1b[2J\nvalid" * 10**4: 0}, cause="unknown member")
    yield case("version 0", PAIR | {"version": 0}, cause="version")
    yield case("a later version", PAIR | {"version": 2}, UNREADABLE, "version")
    yield case("inputs that repeat", replaced(PAIR, row, [[0, 1], [1, 5], [1, 1]]), cause="rows[0]")
    yield case("inputs that descend", replaced(PAIR, row, [[1, 1], [0, 1]]), cause="rows[0]")
    yield case("a coefficient of zero", replaced(PAIR, row, [[0, 1], [1, 1], [2, 0]]), cause="rows[0]")
    for name, forged in [
        ("10^15 inputs", replaced(PAIR, ("maps", "F", "inputs"), 10**15)),
        ("too many rows", replaced(PAIR, row[:-1], [[]] * 100_001)),
        ("a coefficient of 2^53", replaced(PAIR, row, [[0, 2**53]])),
        ("endless doubling", with_circuit([[2]], doublings(10**4), [[1, 1]])),
    ]:
        yield case(name, forged, TOO_COSTLY, "past the limit")


GROUPS = [each_field, false_schemes, false_circuits, hostile_files]
