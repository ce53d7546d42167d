"""Audit certificates that no checker may pass, each with the exit code that the specification gives it."""

from typing import NamedTuple

from tests.checker.certificates import (
    MODULUS,
    certificate,
    cost,
    encoded,
    lone,
    schoolbook,
    sparse,
    strassen,
    targets,
)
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
from tests.checker.proofs import blocked, branch, candidates, evidence, instance, loose, split, summed, zero

VALID, INVALID, UNREADABLE, TOO_COSTLY = range(4)
STRASSEN = certificate(strassen(), shape=[2, 2, 2])
PAIR = lone([[1, 1, 0], [1, 1, -1], [0, 0, 0]])
TRIPLE, FOUR = [[1, 1, 1]], [[1, 1, 1, 1]]
TWINS = [[1, 1, 1, 0], [1, 1, 0, 1]]  # vectors 4 and 5, which one auxiliary serves
APART = [[1, 1, 1, 0, 0], [1, 0, 0, 1, 1]]  # vectors 5 and 6, which need one each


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
    for text in ("2.0", "2e0", "1e999", "2.0000000000000000001", str(2**64 + 2), "9" * 10**6):
        yield case(f"lower as {text:.30}", spelled(PAIR, ("lower",), text), cause="lower")
    yield case("a member repeated by an escape", whole[:-1] + rb',"\u006cower":2}', cause="occurs twice")
    yield case("__proto__", PAIR | {"__proto__": {}}, cause="unknown member")
    yield case("a ring named constructor", PAIR | {"ring": "constructor"}, cause="ring")
    yield case("control codes in a name", PAIR | {"\x1b[2J\nvalid" * 10**4: 0}, cause="unknown member")
    yield case("version 0", PAIR | {"version": 0}, cause="version")
    yield case("a later version", PAIR | {"version": 99}, UNREADABLE, "unknown version")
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


def false_bound(name, rows, proof, cause, ring="Z", lower=None):
    """A certificate whose bound brute force shows to be false."""
    lower = lower or len(targets(rows, ring)) + proof["excess"]
    assert lower > cost(rows, ring), name
    return case(name, lone(rows, ring, proof, lower), cause=cause)


def true_bound(name, rows, proof, ring="Z"):
    return case(name, lone(rows, ring, proof, cost(rows, ring)), VALID)


def broken_proof(name, rows, proof, cause, exit_code=INVALID):
    """The bound may be true, but this evidence does not prove it."""
    lower = len(targets(rows, "Z")) + max(0, min(proof["excess"], 10))
    return case(name, lone(rows, "Z", proof, lower), exit_code, cause)


def forged_blocked():
    yield true_bound("a chain", APART, evidence(2, blocked(5), blocked(6)))
    yield true_bound(
        "members that only derive each other", [[1, 1, 1, 0], [1, 1, 1, 1]], evidence(1, blocked(4, 5))
    )
    for name, rows, steps, cause in [
        ("a sum", [[1, 1]], [blocked(2)], "triangle"),
        ("a difference", [[1, -1]], [blocked(2)], "triangle"),
        ("a negated sum", [[-1, -1]], [blocked(2)], "triangle"),
        ("a double", [[2]], [blocked(1)], "triangle"),
        ("a second member that is a sum", [[1, 1, 0], [1, 1, 1]], [blocked(4, 3)], "triangle"),
        ("an input", [[1, 1, 0]], [blocked(2)], "input direction"),
        ("a row that is an input", [[1, 1, 0], [0, 0, -1]], [blocked(4)], "input direction"),
        ("a zero row", [[1, 1], [0, 0]], [blocked(3)], "zero or repeated"),
        ("no member", [[1, 1]], [blocked()], "no member"),
        ("a row and its negative", [[1, 1], [-1, -1]], [blocked(2, 3)], "zero or repeated"),
        ("a row past the last", [[1, 1]], [blocked(3)], "from 0 to 2"),
        ("a row counted from the end", [[1, 1]], [blocked(-1)], "from 0 to 2"),
        ("a gain for a zero step", [[1, 1]], [zero(2)], "too little"),
        ("a row rescaled alone", [[2, 0, 0], [2, 1, 0]], [zero(2), blocked(4)], "triangle"),
    ]:
        yield false_bound(name, rows, evidence(1, *steps), cause)
    yield false_bound("one row twice", TRIPLE, evidence(2, blocked(3), blocked(3)), "zero or repeated")
    yield false_bound("a gain for each member", TWINS, evidence(2, blocked(4, 5)), "too little")
    yield false_bound("no quotient between steps", TWINS, evidence(2, blocked(4), blocked(5)), "triangle")
    yield false_bound("a gain without a split", TRIPLE, evidence(2, blocked(3) | {"gain": 2}), "'gain'")
    cycle = [[1, 1, 0, 0], [1, 1, 1, 0], [0, 1, 0, 1], [1, 0, 1, 1]]
    yield true_bound("blocked over Z", cycle, evidence(1, blocked(7)))
    yield false_bound("but not over GF(2)", cycle, evidence(1, blocked(7)), "triangle", "GF2")


def forged_loose():
    for ring in MODULUS:
        yield true_bound(f"a loose input over {ring}", TRIPLE, evidence(1, loose({0: 1})), ring)
        for name, step, cause in [
            ("a triangle that the weights break", loose({2: 1}), "triangle"),
            ("linear weights", loose({0: 1, 2: 1}), "linear"),
            ("a weight of zero", loose({2: 0}), "non-zero"),
            ("a member without a weight", {"loose": [0, 2], "weights": [1]}, "2 entries"),
            ("a member with two weights", {"loose": [0, 2, 2], "weights": [1, 1, 1]}, "repeated"),
            ("blocked and loose at once", loose({2: 1}) | blocked(2), "unknown member"),
        ]:
            yield false_bound(f"{name} over {ring}", [[1, 1]], evidence(1, step), cause, ring)
    multiples = [[2, 0], [3, 0], [0, 2], [3, 2]]
    for name, rows, steps, cause, ring in [
        ("weights that ignore a sign", [[1, -1]], [loose({0: 1, 1: 1, 2: 2})], "triangle", "Z"),
        ("weights that hold only mod 2", [[1, 1]], [loose({0: 1, 1: 1})], "triangle", "Z"),
        ("weights that break a double", [[2]], [loose({0: 1, 1: 3})], "triangle", "Z"),
        ("linear on a negated row", [[-1, -1]], [loose({0: 1, 2: -1})], "linear", "Z"),
        ("linear mod 2", [[1, 1]], [loose({0: 1, 1: 1})], "linear", "GF2"),
        ("a weight on the zero row", [[1, 1], [0, 0]], [loose({3: 1})], "zero or repeated", "Z"),
        ("an even weight", [[1, 1]], [loose({2: 2})], "1 over GF(2)", "GF2"),
        ("linear in halves", multiples, [zero(5), loose({0: 2, 1: -3, 2: 4, 3: 6})], "linear", "Z"),
        ("linear on merged inputs", [[1, 1]], [zero(2), loose({1: 1})], "linear", "Z"),
    ]:
        yield false_bound(name, rows, evidence(1, *steps), cause, ring)


def forged_splits():
    top = blocked(5)
    yield true_bound("a split", APART, evidence(2, split(top, 2, blocked(6))))
    yield true_bound("a shared case", APART, evidence(2, split(top, 2, 0, shared=[blocked(6)])))
    for name, step, cause in [
        ("no part", blocked(4) | {"gain": 2, "split": []}, "in no part"),
        ("no case", split(blocked(4), 2), "no case serves"),
        ("a case that a landing revives", split(blocked(4), 2, blocked(5)), "landing of 1"),
        ("a case that is gone", split(blocked(4), 2, blocked(4)), "zero or repeated"),
        ("a zero step as a case", split(blocked(4), 2, zero(5)), "lacks the member"),
        ("a case of no shared step", split(blocked(4), 2, 0), "not an earlier step"),
        (
            "a shared step counted from the end",
            split(blocked(4), 2, -1, shared=[blocked(5)]),
            "not an earlier",
        ),
    ]:
        for ring in MODULUS:
            yield false_bound(f"{name} over {ring}", TWINS, evidence(2, step), cause, ring)
    yield false_bound(
        "a case that gains too little", APART, evidence(3, split(top, 3, blocked(6))), "no case"
    )
    again = evidence(3, split(top, 2, blocked(6)), blocked(6))
    yield false_bound("a case used again as a step", APART, again, "zero or repeated")
    again = evidence(3, split(top, 2, 0, shared=[blocked(6)]), blocked(6))
    yield false_bound("a shared case used again as a step", APART, again, "zero or repeated")
    three = [[int(i // 3 == r) for i in range(9)] for r in range(3)]
    wide = blocked(9) | {"gain": 2, "split": [{"zero": [9, 11], "cases": [blocked(10)]}]}
    yield broken_proof("a part's zero used again", three, evidence(3, wide, blocked(11)), "zero or repeated")
    own = evidence(2, split(blocked(5), 2, blocked(6)))
    yield false_bound("a member that is a sum", [[1, 1, 0, 0, 0], [0, 0, 1, 1, 1]], own, "triangle")
    yield false_bound(
        "a case whose triangle was there before", [[1, 1, 1, 0, 0], [0, 0, 0, 1, 1]], own, "triangle"
    )
    inner = split(blocked(4), 2, blocked(5))
    nested = evidence(3, split(loose({1: 1}), 3, inner, blocked(4)))
    yield false_bound("one landing counted twice", [[1, -1, 1, 1], [1, 1, 0, -1]], nested, "no case serves")
    stale = evidence(3, split(top, 3, 0, split(blocked(6), 2, 0), shared=[blocked(6)]))
    yield false_bound("a shared step remembered from another quotient", APART, stale, "zero or repeated")
    for name, step, cause in [
        (
            "a member left out",
            split(blocked(5, 6), 2) | {"split": [{"zero": [5], "cases": [blocked(6)]}]},
            "no part",
        ),
        ("a split of gain 1", split(top, 1, blocked(6)), "from 2"),
        ("a bad case that no landing picks", split(top, 2, blocked(6), blocked(0)), "input direction"),
        ("an unused shared step", split(top, 2, blocked(6), shared=[blocked(6)]), "never used"),
        ("a number as a shared step", split(top, 2, 1, shared=[blocked(6), 0]), "must be an object"),
        ("shared steps without a split", top | {"shared": []}, "unknown member"),
        ("shared steps in a case", split(top, 2, split(blocked(6), 2, shared=[])), "unknown member"),
        (
            "a shared step that uses itself",
            split(top, 2, 0, shared=[split(blocked(6), 2, 0)]),
            "not an earlier",
        ),
        (
            "shared steps in a cycle",
            split(top, 2, 0, shared=[split(top, 2, 1), split(top, 2, 0)]),
            "not an earlier",
        ),
    ]:
        yield broken_proof(name, APART, evidence(1, step), cause)


def forged_landings():
    """Each split lacks a case for just one kind of landing, and holds once a spare case is added."""
    sums = ["abc", "def", "ghi", "abcuv", "abcuu", "abu", "bcv", "abcdefu"]

    def both(name, used, step):
        rows = [[word.count(letter) * (word in used) for letter in "abcdefghiuv"] for word in sums]
        yield broken_proof(name, rows, evidence(1, step()), "no case serves")
        mended = lone(rows, "Z", evidence(1, step(ghi)), len(used) + 1)
        yield case(f"{name}, with a spare case", mended, VALID)

    abc, def_, ghi, u_plus_v, two_u, abu, bcv, _ = (blocked(11 + r) for r in range(len(sums)))
    yield from both(
        "two lone corners of two cases",
        ["abc", "ghi", "abu", "bcv"],
        lambda *spare: split(abc, 3, split(abu, 2, ghi), split(bcv, 2, ghi), *spare),
    )
    yield from both(
        "two corners, neither lone",
        ["abc", "def", "ghi", "abcuv"],
        lambda *spare: split(abc, 2, split(def_, 3, split(u_plus_v, 2, ghi), *spare), ghi),
    )
    yield from both(
        "the two equal corners of a double",
        ["abc", "def", "ghi", "abcuu"],
        lambda *spare: split(abc, 2, split(def_, 2, two_u, *spare), ghi),
    )
    yield from both(
        "a corner that is lone for one pair of two",
        ["abc", "def", "ghi", "abcuv", "abcdefu"],
        lambda *spare: split(abc, 2, split(def_, 2, u_plus_v, *spare), ghi),
    )


def forged_branches():
    for ring in MODULUS:
        full = branch(instance(FOUR), ring, 2)
        yield true_bound(f"two auxiliaries over {ring}", FOUR, evidence(2, branch=full), ring)
        yield false_bound(
            f"leaves that prove nothing over {ring}", FOUR, evidence(3, branch=full), "too little", ring
        )
        deeper = evidence(2, branch=branch(instance(TRIPLE), ring, 2))
        yield false_bound(f"a case that solves the map over {ring}", TRIPLE, deeper, "is free", ring)
        solved = evidence(1, branch=branch(instance([[1, 1, 0]]), ring, 1))
        yield false_bound(f"a map that closure solves over {ring}", [[1, 1, 0]], solved, "is free", ring)
    cases = branch(instance(TRIPLE), "Z", 1, [blocked(3)])
    useless = [each for each in cases if each["sum"][1] == -1 or each["sum"][0] == each["sum"][2]]
    yield false_bound("every case", TRIPLE, evidence(2, branch=cases), "triangle")
    yield false_bound("the useful cases left out", TRIPLE, evidence(2, branch=useless), "has no case")
    padded = evidence(2, branch=(useless * 2)[: len(cases)])
    yield false_bound("the right number of cases", TRIPLE, padded, "has no case")
    rows = [[1, 1, 0, 0], [1, 1, 1, 0], [1, 1, 1, 1], [2, 2, 2, 3]]
    early = [each for each in branch(instance(rows), "Z", 1, [blocked(7)]) if max(each["sum"]) < 4]
    yield false_bound("only sums of inputs", rows, evidence(2, branch=early), "has no case")

    cases, full = branch(instance(TRIPLE), "Z", 1), branch(instance(FOUR), "Z", 2)
    for name, terms in [("repeated", cases[0]["sum"]), ("zero", [0, -1, 0]), ("not free", [3, 1, 0])]:
        extra = evidence(1, branch=[*cases, {"sum": terms, "steps": []}])
        yield broken_proof(f"a case that is {name}", TRIPLE, extra, "repeated or no candidate")
    for name, terms, cause in [("itself", [4, 1, 0], "from 0 to 3"), ("a multiple", [0, 2, 1], "a sign")]:
        yield broken_proof(
            f"a case made of {name}", TRIPLE, evidence(1, branch=[{"sum": terms, "steps": []}]), cause
        )
    yield broken_proof(
        "a sign of true", TRIPLE, evidence(1, branch=replaced(cases, (0, "sum", 1), True)), "a sign"
    )
    yield case("nothing left to prove", lone(TRIPLE, "Z", evidence(0, branch=cases), 1), cause="nothing left")
    yield broken_proof("a branch of null", TRIPLE, evidence(1, blocked(3), branch=None), "branch")
    yield broken_proof("later cases forbidden", FOUR, evidence(2, branch=full[::-1]), "case")
    start = instance(FOUR)
    first = candidates(start, "Z")
    rest = [branch([*start, summed(start, *terms)], "Z", 1, forbidden=first) for terms in first.values()]
    short = [each | {"branch": inner} for each, inner in zip(full, rest, strict=True)]
    yield broken_proof("all other cases forbidden", FOUR, evidence(2, branch=short), "has no case")
    yield false_bound("no case for a double", [[4]], evidence(2, branch=[]), "has no case")
    kept = evidence(2, branch=[each | {"steps": [zero()]} for each in full])
    yield broken_proof("directions still forbidden after a step", FOUR, kept, "has no case")


def forged_claims():
    rows, chain = [[1, 1], [1, -1], [1, 2]], evidence(2, blocked(3), blocked(4), transposed=True)
    yield true_bound("transposed", rows, chain)
    yield false_bound("no shift", rows, chain, "lower: must be 3", lower=4)
    yield false_bound("a proof about the transpose", rows, chain | {"transposed": False}, "triangle")
    yield true_bound("a negative shift", TRIPLE, evidence(0, transposed=True))
    wide = evidence(0, transposed=True)
    yield false_bound("a zero column counted", [[1, 1, 1, 0]], wide, "lower: must be 2", lower=3)
    step = evidence(1, blocked(3), transposed=True)
    yield false_bound("repeated rows kept", [[1, 1], [-1, -1], [1, 1]], step, "input direction")
    yield false_bound("unit rows kept", [[1, 0], [1, 1], [-1, 0]], step, "input direction")
    yield true_bound(
        "repeated and unit rows set aside", [[1, 1, 1], [-1, -1, -1], [1, 1, 1], [0, -1, 0]], wide
    )
    yield true_bound("mod 2", [[1, -1, 1]], evidence(1, blocked(3), modulo2=True))
    odd = evidence(1, blocked(3), modulo2=True)
    yield broken_proof("an even coefficient kept", [[1, 2, 1]], odd, "triangle")
    yield case("mod 2 over GF(2)", lone(TRIPLE, "GF2", odd, 2), cause="not allowed")
    yield case("less than is proved", lone(TRIPLE, "Z", evidence(1, blocked(3)), 1), cause="must be 2")
    yield case("below the floor", lone([[2]], "Z", evidence(0, modulo2=True), 0), cause="must be 1")
    near = [[1, 1, 1, 0, 0], [1, 1, 0, 1, 0]]
    yield false_bound("a proof about another matrix", near, evidence(2, blocked(5), blocked(6)), "triangle")
    carried = evidence(2, blocked(5), blocked(6), map=sparse(APART))
    yield false_bound("a proof that brings its own matrix", near, carried, "unknown member")
    proofs = {"U": (evidence(1, blocked(3)), 2), "V": (evidence(1, blocked(3)), 2)}
    mixed = certificate({"U": TRIPLE, "V": [[1, 1, 0]], "W": TRIPLE}, proofs=proofs)
    yield case("U's proof given for V", mixed, cause="factors.V.evidence")


def not_rules():
    # No map is known that is small enough for brute force and cheaper than its independent blocks together.
    pair = [[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1]]
    yield broken_proof("one block's proof counted for both", pair, evidence(2, blocked(6)), "too little")
    blocks = {"blocks": [[blocked(4)], [blocked(5)]]}
    yield false_bound("the costs of blocks added", TWINS, evidence(2, blocks), "lacks the member")
    helped = [[1, 1, 0], [1, 1, 1]]
    yield false_bound("a target overlooked", helped, evidence(1, blocked(4)), "triangle")
    yield false_bound("a target dropped", helped, evidence(1, {"drop": [3]}, blocked(4)), "lacks the member")
    yield false_bound("a target dropped by a zero step", helped, evidence(1, zero(3), blocked(4)), "input")
    small = [each for each in branch(instance([[4, 0]]), "Z", 1, [blocked(2)]) if each["sum"] != [0, 1, 0]]
    yield false_bound("only small coefficients tried", [[4, 0]], evidence(2, branch=small), "has no case")
    yield false_bound(
        "a stated bound on coefficients", [[4]], evidence(2, branch=[], largest=1), "unknown member"
    )
    cut = branch(instance(TRIPLE), "Z", 1, [blocked(3)])[:1]
    yield false_bound("a search cut short", TRIPLE, evidence(2, branch=cut), "has no case")
    yield false_bound("a search that never began", TRIPLE, evidence(2, branch=[]), "has no case")
    yield false_bound(
        "a search taken on trust", TRIPLE, evidence(2, blocked(3), searched=2), "unknown member"
    )
    yield false_bound("a bare claim", TRIPLE, evidence(2), "too little")


def each_field_of_evidence():
    """Many a changed number leaves a proof, so only the types and members are forged here."""
    cases = branch(instance(FOUR), "GF2", 2)
    step = split(blocked(5), 2, 0, shared=[loose({3: 1})])
    for ring, rows, proof in [
        ("Z", APART, evidence(2, step, zero(0))),
        ("GF2", FOUR, evidence(2, branch=cases)),
    ]:
        whole, root = lone(rows, ring, proof, cost(rows, ring)), ("factors", "F", "evidence")
        yield case("unaltered", whole, VALID)
        for path in one_of_each_kind(proof):
            value = at(proof, path)
            for other in [REMOVED, *other_types(value), *[other_value(value)] * isinstance(value, dict)]:
                yield case(f"{path} as {other!r:.20}", replaced(whole, root + path, other))


def hostile_evidence():
    size = 50
    rows = [[int(i // 3 == r) for i in range(3 * size)] for r in range(size)]
    chain = [blocked(4 * size - 1)]
    chain += [split(blocked(4 * size - 1 - k), 2, k - 1, k - 1) for k in range(1, size)]
    doubling = evidence(2, chain[-1] | {"shared": chain[:-1]})
    inline = blocked(4 * size - 1)
    for k in range(1, 41):
        inline = split(blocked(4 * size - 1 - k), 2, inline)
    yield case("splits 40 deep", lone(rows, "Z", evidence(1, inline), size + 1), VALID)
    yield broken_proof(
        "splits 41 deep", rows, evidence(1, split(blocked(3 * size), 2, inline)), "depth", TOO_COSTLY
    )
    yield broken_proof("shared steps 49 deep", rows, doubling, "depth", TOO_COSTLY)
    doubling = evidence(1, chain[35] | {"shared": chain[:35]})
    yield case("2^35 paths through shared steps", lone(rows, "Z", doubling, size + 1), VALID)
    yield broken_proof("a huge weight", APART, evidence(1, loose({5: 2**64})), "past the limit", TOO_COSTLY)
    yield broken_proof("a huge number", APART, evidence(1, blocked(2**64 + 5)), "from 0 to 6")
    yield broken_proof("a negative excess", APART, evidence(-1), "from 0")
    wide = lone(TRIPLE, "Z", evidence(1, blocked(10**5)), 2)
    wide["maps"]["F"]["inputs"] = 10**5
    wide["factors"]["F"] |= {"gates": [[1, 0, 1, 1], [1, 10**5, 1, 2]], "outputs": [[1, 10**5 + 1]]}
    yield case("a proof about 100,000 inputs", wide, TOO_COSTLY, "vectors")
    bare = replaced(wide, ("factors", "F", "evidence"), evidence(0, transposed=True))
    yield case("a transposition of 100,000 inputs", bare, VALID)


GROUPS = [each_field, false_schemes, false_circuits, hostile_files]
GROUPS += [forged_blocked, forged_loose, forged_splits, forged_landings, forged_branches, forged_claims]
GROUPS += [not_rules, each_field_of_evidence, hostile_evidence]
