"""Honest uses and forgeries of what version 2 adds and of counts, with the exit codes that are specified."""

import json
from fractions import Fraction

from tests.checker.certificates import schoolbook, strassen, units
from tests.checker.forgeries import APART, PAIR, TOO_COSTLY, TRIPLE, TWINS, UNREADABLE, VALID, case
from tests.checker.forgeries import spelled as with_text
from tests.checker.models import MODELS, certificate, proved, times
from tests.checker.mutations import (
    REMOVED,
    at,
    one_of_each_kind,
    other_types,
    other_value,
    places,
    replaced,
)
from tests.checker.proofs import blocked, branch, evidence, instance, loose, split, zero

HALF, THIRD = Fraction(1, 2), Fraction(1, 3)
RINGS, F = ("Z", "GF2", "Q"), ("factors", "F")
SHEAR = [[1, 1, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 1, 0, 1]]
UNSHEAR = [[1, -1, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, -1, 0, 1]]


def circle(k):
    """The inputs and their sum, which takes k - 1 gates in any basis."""
    return [*map(list, units(k)), [1] * k]


def sheared(ring):
    """Strassen's scheme, each map in another basis."""
    maps, inverse = strassen(ring), times(UNSHEAR, units(4), ring)
    cores = {name: times(rows, inverse, ring) for name, rows in maps.items()}
    return certificate(
        maps, ring, "free", [2, 2, 2], cores=cores, bases=dict.fromkeys(maps, (SHEAR, inverse))
    )


def rescaled(maps, **scales):
    """The first product's rows times these."""
    return {name: [[scales.get(name, 1) * x for x in rows[0]], *rows[1:]] for name, rows in maps.items()}


def with_floor(document, floor):
    """A lone map without evidence whose figures all follow from this floor."""
    factor = document["factors"]["F"] | {"floor": floor, "lower": floor}
    verdict = "optimal" if floor == document["upper"] else "open"
    return document | {"factors": {"F": factor}, "lower": floor, "verdict": verdict}


def settled_points():
    text = json.dumps(PAIR)
    for encoding in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"):
        for mark in ("", "\ufeff"):
            code = UNREADABLE if "32" in encoding else VALID
            yield case(f"{encoding} {mark!a}", (mark + text).encode(encoding), code)
    for version in ("2.0", "1.0", "2e0", '"2"', "true", "-1", "99.0"):
        yield case(f"version {version}", with_text(PAIR, ("version",), version), cause="version")
    yield case("a later version", {"format": PAIR["format"], "version": 99}, UNREADABLE, "unknown version")
    yield case("-0", with_text(PAIR, (*F, "gates", 0, 1), "-0"), VALID)
    yield case("Q in version 1", PAIR | {"ring": "Q"}, cause="ring")
    yield case("a basis in version 1", PAIR | {"basis": "fixed"}, cause="unknown member")
    yield case("scalings in version 1", replaced(PAIR, (*F, "scalings"), 0), cause="unknown member")
    yield case("version 2 without its members", PAIR | {"version": 2}, cause="lacks")
    costly = loose({5: 2**64})
    for size in (2**31 + 1, 10**30):
        for name, proof in [
            ("excess", evidence(size, blocked(5))),
            ("gain", evidence(1, split(blocked(5), size, blocked(6)))),
            ("gain after a costly step", evidence(1, costly, split(blocked(5), 2, split(blocked(6), size)))),
        ]:
            yield case(f"a huge {name}", proved(APART, "Z", "fixed", proof), cause="to 2147483648")


def each_field_of_version_2():
    for ring, basis in MODELS:
        yield case(f"{ring} {basis}", certificate(strassen(ring), ring, basis, [2, 2, 2]), VALID)
    forward, inverse = [[1, 1], [1, -1]], [[HALF, HALF], [HALF, -HALF]]
    rows = [[1, 1], [1, -1], [HALF, 0]]
    whole = certificate(
        {"F": rows}, "Q", "free", cores={"F": times(rows, inverse)}, bases={"F": (forward, inverse)}
    )
    yield case("unaltered", whole, VALID)
    for path in places(whole):
        if path not in [("format",), ("version",), (*F, "conversion", "gates")]:  # a spare gate there is free
            yield case(f"{path} altered", replaced(whole, path, other_value(at(whole, path))))
    for path in one_of_each_kind(whole):
        for value in [REMOVED, *other_types(at(whole, path))] * (path != ("format",)):
            yield case(f"{path} as {value!r:.20}", replaced(whole, path, value))


def forged_fractions():
    entry, sign = ("maps", "F", "rows", 0, 0, 1), (*F, "outputs", 0, 0)
    for x in (HALF, -HALF, 3, 2**53 - 1, 2**53, -(2**1024), Fraction(1, 2**1024)):
        yield case(f"the multiple {x}"[:40], certificate({"F": [[x]]}), VALID)
    yield case("a numerator past the limit", certificate({"F": [[2**1024 + 1]]}), TOO_COSTLY)
    long = certificate({"F": [[-(2**1024)]]})
    long["factors"]["F"]["outputs"][0][0] = f"{1 - 2**1024}/1"
    yield case("the longest numbers, which differ in the last digit", long)
    texts = [
        "2/4",
        "01/2",
        "1/02",
        "+1/2",
        "-1/-2",
        " 1/2",
        "1/2\n",
        "1 / 2",
        "0.5",
        0.5,
        "1/2/1",
        "\u0661/2",
    ]
    for x, wrong in [(HALF, texts), (3, ["3/1", "3", "6/2", "3/0", "0/1"]), (2**53 - 1, [f"{2**53 - 1}/1"])]:
        for text in wrong:
            for path in (entry, sign):
                yield case(f"{text!a} in {path[0]}", replaced(certificate({"F": [[x]]}), path, text))
    yield case(
        "2^53 as a bare sign", replaced(certificate({"F": [[2**53]]}), sign, 2**53), cause="below 2^53"
    )
    near = replaced(certificate({"F": [[THIRD]]}), sign, f"{2**80}/{3 * 2**80 + 1}")
    yield case("a sign that is right in floating point", near, cause="does not compute")
    yield case(
        "a gate's sign of 0", replaced(certificate({"F": [[1, 1]]}), (*F, "gates", 0, 0), 0), cause="non-zero"
    )
    for ring in ("Z", "GF2"):
        yield case(f"a fraction over {ring}", certificate({"F": [[HALF]]}) | {"ring": ring}, cause="maps.F")
    yield case("a long string over Z", certificate({"F": [[2**53]]}) | {"ring": "Z"}, cause="maps.F")
    yield case("a scaling over Z", certificate({"F": [[2]]}) | {"ring": "Z"}, cause="a sign")
    yield case("a gate that scales over Z", certificate({"F": [[1, 2]]}) | {"ring": "Z"}, cause="a sign")
    multiples = certificate({"F": [[2, 0], [1, 1], [-HALF, -HALF]]})
    yield case("multiples are no targets", multiples, VALID)
    yield case(
        "the floor of Z over Q", with_floor(certificate({"F": [[1, 1], [2, 2]]}), 2), cause="floor: must be 1"
    )
    for scales, code in [
        ({"U": HALF, "V": 6, "W": THIRD}, VALID),
        ({"U": HALF}, 1),
        ({"V": 2, "W": THIRD}, 1),
    ]:
        scheme = certificate(rescaled(strassen(), **scales), shape=[2, 2, 2])
        yield case(f"a product times {scales}", scheme, code, "Brent" * code)
    halved = strassen() | {"W": [[HALF * x for x in row] for row in strassen()["W"]]}
    yield case("half of the product", certificate(halved, shape=[2, 2, 2]), cause="Brent")


def forged_scalings():
    counted = certificate({"F": [[2, 1], [-2, 3], [HALF, 0], [0, 2], [0, -1]]})
    yield case("each slot and size once", counted | {"scalings": 4}, VALID)
    for count in (0, 3, 5):
        forged = replaced(counted, (*F, "scalings"), count) | {"scalings": count}
        yield case(f"{count} scalings", forged, cause="F.scalings: must be 4")
    yield case("a wrong total", counted | {"scalings": 3}, cause="scalings: must be 4")
    converted = certificate({"F": [[2]]}, "Q", "free", cores={"F": [[1]]}, bases={"F": ([[2]], [[HALF]])})
    yield case("a conversion's are not counted", converted | {"scalings": 0}, VALID)


def forged_scaled_rows():
    def scheme(maps, rows="scaled", basis="fixed", **scales):
        return certificate(maps, "Q", basis, cores=rescaled(maps, **scales), rows=rows)

    maps = strassen()
    for basis in ("fixed", "free"):
        yield case("scale moved", scheme(maps, "scaled", basis, U=-2, V=THIRD, W=-3 * HALF), VALID)
        for scales in ({"U": 2}, {"W": -1}, {"U": 2, "V": 2}, {"U": 2, "V": HALF, "W": 3}):
            yield case(f"scales {scales}", scheme(maps, "scaled", basis, **scales), cause="multiply to 1")
    yield case("scale moved in exact rows", scheme(maps, "exact", U=2, V=HALF), cause="does not compute")
    yield case("a scale of zero", scheme(maps, U=0), cause="does not compute")
    bent = certificate(maps, cores={"U": [[1, 0, 0, 2], *maps["U"][1:]]}, rows="scaled")
    yield case("a row that is no multiple", bent, cause="does not compute")
    apart = certificate(
        maps,
        cores={"U": rescaled(maps, U=2)["U"], "V": rescaled({"V": maps["V"][::-1]}, V=HALF)["V"][::-1]},
        rows="scaled",
    )
    yield case("scale moved to another product", apart, cause="multiply to 1")
    empty = rescaled(schoolbook(1, 2, 1), W=0)
    yield case("scale moved beside a zero row", scheme(empty, U=2, V=HALF), VALID)
    yield case("scale moved into a zero row", scheme(empty, U=2), cause="multiply to 1")
    filled = certificate(empty, cores=schoolbook(1, 2, 1), rows="scaled")
    yield case("something for a zero row", filled, cause="does not compute")
    yield case("scaled over Z", certificate(maps, "Z", rows="scaled"), cause="rows")
    yield case("a scaled lone map", certificate({"F": TRIPLE}, rows="scaled"), cause="rows")
    alone = scheme(maps)
    alone |= {"factors": {"U": alone["factors"]["U"]}, "lower": 5, "upper": 5}
    yield case("one exact factor", alone | {"rows": "exact"}, VALID)
    yield case("one scaled factor", alone, cause="rows")


def forged_bases():
    def converted(ring, core, forward, inverse):
        rows = times(core, forward, ring)
        return certificate({"F": rows}, ring, "free", cores={"F": core}, bases={"F": (forward, inverse)})

    for ring in RINGS:
        honest = sheared(ring)
        yield case(f"a basis for each map over {ring}", honest, VALID)
        for name in "UW":
            path, other = ("factors", name, "conversion"), "W" if name == "U" else "U"
            turned = replaced(honest, path, honest["factors"][other]["conversion"])
            yield case(f"{name}'s conversion transposed", turned, cause="not the inverse")
            plain = certificate(strassen(ring), ring, "free")["factors"][name]["conversion"]
            yield case(
                f"{name}'s conversion left out", replaced(honest, path, plain), cause="does not compute"
            )
            yield case("no conversion", replaced(honest, path, None), cause="conversion")
        yield case("a conversion with a fixed basis", honest | {"basis": "fixed"}, cause="must be null")
        for inverse in (units(2), [[1, 0], [0, 0]], [[0, 0], [0, 0]]):
            singular = converted(ring, units(2), [[1, 1], [1, 1]], inverse)
            yield case(f"a singular basis over {ring}", singular, cause="not the inverse")
        yield case(
            "a wrong inverse", converted(ring, units(2), [[1, 1], [0, 1]], units(2)), cause="not the inverse"
        )
        wide = converted(ring, units(2), units(2), [[1, 0, 0], [0, 1, 0]])
        yield case("an inverse that is not square", wide, cause="2 by 2")
        yield case(
            "more outputs than inputs", converted(ring, [[1, 0]], [[1, 0]] * 2, [[1, 0]]), cause="2 by 2"
        )
        thin = certificate(dict.fromkeys("UVW", ((1, 1, 1), (1, 1, 1), (0, 0, 0))), ring, "free")
        yield case("an offset from the rank", thin | {"lower": 1}, VALID)
        upper = thin["factors"]["W"]["upper"] + 2
        yield case(
            "an offset from the columns", replaced(thin, ("factors", "W", "upper"), upper), cause="upper"
        )
        rows = [[1, 1, 0], [0, 1, 1], [1, 0, 1]]
        ranked, least = certificate({"F": rows}, ring, "free"), int(ring == "GF2")
        yield case(f"the rank over {ring}", ranked | {"lower": least}, VALID)
        for wrong in (1 - least, 3):
            yield case("another floor", with_floor(ranked, wrong), cause=f"floor: must be {least}")
    forward, halves = [[1, 1], [1, -1]], [[HALF, HALF], [HALF, -HALF]]
    yield case("determinant 2 over Q", converted("Q", units(2), forward, halves), VALID)
    yield case("determinant 2 over Z", converted("Z", units(2), forward, halves), cause="whole number")
    yield case("the adjugate over Z", converted("Z", units(2), forward, forward), cause="not the inverse")
    yield case("an inverse mod 2 over Z", converted("Z", [[1]], [[3]], [[1]]), cause="not the inverse")
    large = certificate({"F": [[0, 1]]}, "Z", "free", bases={"F": (units(2), [[1, -(2**60)], [0, 1]])})
    gates = [[1, slot, 1, slot] for slot in range(1, 61)] + [[1, 0, 1, 61]]
    large["factors"]["F"]["conversion"] |= {"gates": gates, "outputs": [[1, 62], [1, 1]]}
    yield case("a long string in an inverse over Z", large, VALID)


def claim(name, rows, model, proof, cause=None, lower=None):
    """Valid unless there is a cause."""
    document = proved(rows, *model, proof, lower)
    return case(f"{name} in {model}", document, VALID if cause is None else 1, cause or "")


def forbidden_rules():
    """Each rule in each model, in a use that holds wherever the table allows it."""
    rows = [[int(i // 5 == r // 6 and r % 6 in (i % 5, 5)) for i in range(15)] for r in range(18)]
    first, second, third = 20, 26, 32  # the sums of three separate circles

    for model in MODELS:
        ring, free = model[0], model[1] == "free"
        uses = [
            ("loose", True, evidence(1, loose({first: 1}))),
            ("shared", True, evidence(2, split(loose({first: 1}), 2, 0, shared=[loose({second: 1})]))),
            ("transposed", not free, evidence(0, transposed=True)),
            ("modulo2", ring == "Z", evidence(1, loose({first: 1}), modulo2=True)),
            ("rivals", free, evidence(1, {"rivals": [[number] for number in range(15, 21)]})),
            ("exhaust", free, evidence(1, {"exhaust": 1})),
        ]
        top, inner = loose({first: 1}), loose({second: 1})
        uses += [
            ("blocked", not free, proof)
            for proof in (
                evidence(1, blocked(first)),
                evidence(1, top, blocked(second)),
                evidence(2, split(blocked(first), 2, inner)),
                evidence(2, split(top, 2, blocked(second))),
                evidence(2, split(top, 2, inner, blocked(second))),
                evidence(2, split(top, 2, 0, shared=[blocked(second)])),
                evidence(2, split(top, 2, split(inner, 2, blocked(third)))),
            )
        ]
        for rule, allowed, proof in uses:
            yield claim(
                rule,
                rows,
                model,
                proof,
                None if allowed else f"`{rule}` is not allowed",
                12 if rule == "transposed" else None,
            )
        cause = "`transposed` is not allowed" if free else None
        yield claim("a transposed sum", TRIPLE, model, evidence(0, transposed=True), cause, 2)
        yield claim(
            "a transposition that gains nothing", units(2), model, evidence(0, transposed=True), cause
        )
        cause = None if ring != "Q" and not free else "`branch` is not allowed"
        yield claim("branch", TRIPLE, model, evidence(1, branch=branch(instance(TRIPLE), ring, 1)), cause)
        if cause:
            yield claim("an empty branch", TRIPLE, model, evidence(1, branch=[]), cause)
        cause = None if model == ("Z", "free") else "`prime` is not allowed"
        yield claim("prime", [[1, 1, 0], [0, 1, 1], [1, 0, 1]], model, evidence(1, {"prime": 2}), cause)
    for rule, step in [("prime", {"prime": 3}), ("blocked", blocked(first))]:
        proof = evidence(1, step, modulo2=True)
        yield claim(f"{rule} after mod 2", rows, ("Z", "free"), proof, f"`{rule}` is not allowed")
    for step in ({"rivals": [[3], [4], [5], [6]]}, {"exhaust": 1}, {"prime": 2}):
        inside = evidence(1, split(loose({6: 1}), 2, step))
        yield claim(f"{step} as a case", circle(3), ("Z", "free"), inside, "lacks the member")
        cases = branch(instance(TRIPLE), "Z", 1, [step])
        yield claim(f"{step} in a branch", TRIPLE, ("Z", "fixed"), evidence(1, branch=cases), "not allowed")


def forged_over_q():
    q, two = ("Q", "fixed"), [[HALF, 1, 0, 0], [1, 0, 1, 1]]
    yield claim("blocked", [[1, 2, THIRD]], q, evidence(1, blocked(3)))
    yield claim("loose", [[1, 2, 1, 0], [1, 2, 0, 1]], q, evidence(1, loose({0: 1})))
    yield claim("weights of whole rows", two, q, evidence(1, loose({0: 1, 4: 1})))
    yield claim("a scaled sum", [[1, 3]], ("Z", "fixed"), evidence(1, blocked(2)))
    yield claim("a chain", APART, q, evidence(2, blocked(5), blocked(6)))
    yield claim("a split", APART, q, evidence(2, split(blocked(5), 2, blocked(6))))
    yield claim("transposed", [[HALF, 1, 3], [1, 2, 6], [0, 5, 0]], q, evidence(0, transposed=True), lower=2)
    scaled = [[1, 2, 0, 0, 0], [2, 0, 1, 1, 0], [0, 0, 0, 0, 1]]
    yield claim("an input that is twice a member", scaled, q, evidence(1, zero(4), loose({0: 1, 5: 1})))
    merged = [[1, 2, 0, 0], [1, 0, 1, 1]]  # with row 0 at zero, input 0 is -2 times input 1
    yield claim(
        "a member that is a multiple",
        [[1, 2, 0, 0, 0], [1, 0, 1, 1, 1]],
        q,
        evidence(1, zero(5), loose({0: 1})),
    )
    for name, rows, steps, cause in [
        ("linear weights", two, [loose({1: 1, 4: 2})], "linear"),
        ("weights of the rows as given", two, [loose({0: 2, 4: 1})], "triangle"),
        ("a scaled sum", [[1, 3]], [blocked(2)], "triangle"),
        ("a line of rows", [[1, 1, 1], [1, 2, 3], [5, 7, 9]], [blocked(3)], "triangle"),
        ("a line of four", [[1, 1, 1], [1, 2, 3], [2, 3, 4], [3, 4, 5]], [blocked(3, 4)], "triangle"),
        ("its other end", [[1, 1, 1], [1, 2, 3], [2, 3, 4], [3, 4, 5]], [blocked(5, 6)], "triangle"),
        ("a multiple of an input", [[2, 0]], [blocked(2)], "input direction"),
        ("two multiples", [[1, 1, 1], [2, 2, 2]], [blocked(3, 4)], "zero or repeated"),
        ("a multiple overlooked", [[1, 1, 0], [2, 2, 1]], [blocked(4)], "triangle"),
        ("weights that ignore a scale", [[1, 3]], [loose({1: 1, 2: 1})], "triangle"),
        ("a fraction as a weight", TRIPLE, [loose({0: "1/2"})], "integer"),
        ("linear on merged inputs", merged, [zero(4), loose({0: 1, 5: 1})], "linear"),
        ("linear on the other merged input", merged, [zero(4), loose({1: 1, 5: -2})], "linear"),
    ]:
        yield claim(name, rows, q, evidence(1, *steps), cause)
    for name, rows, cause in [
        ("a lone corner", [[1, 2, 1, 0], [3, 6, 0, 1]], "no case serves"),
        ("a triangle from before", [[1, 1, 1, 0, 0], [0, 0, 0, 2, 3]], "triangle"),
        ("a triangle from before, with merged corners", [[1, 2, 3, 0], [0, 5, 0, 7]], "triangle"),
    ]:
        n = len(rows[0])
        yield claim(name, rows, q, evidence(2, split(blocked(n), 2, blocked(n + 1))), cause)
    rows = [[1, 1, 1, 0, 0, 0, 0, 0], [0, 0, 0, 2, 3, 0, 0, 0], [0, 0, 0, 0, 0, 1, 1, 1]]
    spare = evidence(2, split(blocked(8), 2, blocked(9), blocked(10)))
    yield claim("a triangle from before, taken for a new one", rows, q, spare, "triangle")
    yield claim("no quotient between steps", TWINS, q, evidence(2, blocked(4), blocked(5)), "triangle")


def forged_with_a_free_basis():
    def rivals(*lists):
        return {"rivals": list(map(list, lists))}

    four, dense = rivals([3], [4], [5], [6]), times(circle(3), [[1, 1, 0], [0, 1, 1], [0, 0, 1]], "Z")
    for model in MODELS[3:]:
        turned = times(dense, units(3), model[0])
        for rows in (circle(3), turned):
            for step in (loose({6: 1}), loose({3: 1}), four, {"exhaust": 1}):
                yield claim(f"{step}", rows, model, evidence(1, step))
        yield claim("no crossing", circle(4), model, evidence(2, {"exhaust": 2}))
        yield claim("a step after rivals", circle(3), model, evidence(1, four, zero(3)))
        line = [[1, 0, 0], [0, 1, 0], [1, 1, 0], [0, 0, 1]]
        for name, rows, steps, cause in [
            ("a lone row", TRIPLE, [loose({3: 1})], "linear"),
            ("an input", circle(3), [loose({0: 1})], "zero or repeated"),
            ("linear weights", circle(3), [loose({3: 1, 6: 1})], "linear"),
            ("linear weights in another basis", turned, [loose({4: 1, 6: 1})], "linear"),
            ("a triangle", line, [loose({5: 1})], "triangle"),
            ("no rivals", circle(3), [rivals()], "rank 0"),
            ("too few rivals", circle(3), [rivals([3], [4], [5])], "rank 3"),
            ("rivals in too few lists", circle(3), [rivals([3], [4], [5, 6])], "rank 3"),
            ("an empty list", circle(3), [rivals([3], [4], [5], [])], "no member"),
            ("a rival twice", circle(3), [rivals([3], [3])], "zero or repeated"),
            ("a zero rival", circle(3), [rivals([0])], "zero or repeated"),
            ("rivals in a triangle", line, [rivals([3], [4], [5])], "triangle"),
            ("rivals second", circle(3), [zero(), four], "first step"),
            ("a rival used again", circle(3), [four, loose({6: 1})], "zero or repeated"),
            ("rivals with a gain", circle(3), [four | {"split": []}], "unknown member"),
            ("a map at its floor", line, [{"exhaust": 1}], "not refuted"),
            ("independent rows", units(3), [{"exhaust": 1}], "not refuted"),
            ("a crossing", circle(3), [{"exhaust": 2}], "crossing"),
            ("a crossing in another basis", turned, [{"exhaust": 2}], "crossing"),
            ("exhaust second", circle(3), [zero(), {"exhaust": 1}], "sole step"),
            ("exhaust and more", circle(3), [{"exhaust": 1}, loose({6: 1})], "sole step"),
            *((f"exhaust {g}", circle(5), [{"exhaust": g}], "1 to 2") for g in (0, 3, True, "1")),
        ]:
            yield claim(name, rows, model, evidence(1, *steps), cause)
        yield claim("more than exhaust gains", circle(3), model, evidence(2, {"exhaust": 1}), "too little")
    z, q, pair = ("Z", "free"), ("Q", "free"), [[1, 1], [1, -1]]
    bent = [*units(3), [1, 2, 3]]
    yield claim("a crossing that needs scalings", bent, z, evidence(2, {"exhaust": 2}))
    yield claim("a crossing that needs scalings", bent, q, evidence(2, {"exhaust": 2}), "crossing")
    yield claim("a crossing beside its double", [[1], [4]], z, evidence(2, {"exhaust": 2}), "crossing")
    yield claim("a double", [[1], [2]], z, evidence(1, {"exhaust": 1}), "not refuted")
    yield claim("a rank that falls mod 2", pair, z, evidence(1, {"prime": 2}))
    yield claim("a rank that falls twice", [[3, 0], [0, 3]], z, evidence(2, {"prime": 3}))
    yield claim("the floor mod 2", [[1, 1, 0], [0, 1, 1], [1, 0, 1]], z, evidence(0, modulo2=True), lower=1)
    yield claim("a rank that stays", pair, z, evidence(1, {"prime": 3}), "does not fall")
    yield claim("a rank that was low", [[1, 1], [-1, -1]], z, evidence(1, {"prime": 2}), "does not fall")
    yield claim("more than the rank falls", pair, z, evidence(2, {"prime": 2}), "too little")
    yield claim("two primes", [[6]], z, evidence(2, {"prime": 2}, {"prime": 3}), "sole step")
    for p in (4, 9, 1, 0, -2, 65537, True):
        yield claim(f"the prime {p}", [[36]], z, evidence(1, {"prime": p}), "prime")


def forged_counts():
    def count(gain, *more, **rest):
        return evidence(1, {"count": gain}, *more, **rest)

    z, multiples, served = ("Z", "fixed"), [[7], [29], [101], [311]], "may serve all"
    for model in MODELS:
        cause = "`count` is not allowed" if model[0] == "Q" or model[1] == "free" else None
        yield claim("a count", circle(3), model, count(1), cause)
    yield case("a count in version 2", proved(TRIPLE, *z, count(1)) | {"version": 2}, cause="needs version 3")
    yield claim("the example", multiples, z, evidence(2, {"count": 2}))
    yield claim("more than a count gains", multiples, z, evidence(3, {"count": 2}), "too little")
    yield claim("a count mod 2", TRIPLE, z, count(1, modulo2=True))
    yield claim("a count of the transpose", [[7, 29]], z, count(1, transposed=True), lower=4)
    for lonely, cause in ((5, served), (6, None)):
        rows = [[int(i // 4 == r) for i in range(4 * lonely)] for r in range(lonely)]
        yield claim("the sum of two auxiliaries", rows, ("GF2", "fixed"), count(3), cause)
    cases = branch(instance([[1] * 4]), "Z", 1, [{"count": 1}])
    for name, rows, proof, cause in [
        ("the example, one higher", multiples, count(3), served),
        ("the example, one row fewer", multiples[:3], count(2), served),
        ("a degree made of differences", [[1, 1, *unit] for unit in units(4)], count(2), served),
        ("no lonely row", [[1, 1, 0]], count(1), served),
        ("a lonely input", units(2), count(1), served),
        ("a double", [[2]], count(1), served),
        ("one auxiliary for two rows", TWINS, count(2), served),
        ("a sum and a difference", [[1, 1, 1, 0, 0], [1, 1, 0, -1, 0], [-1, -1, 0, 0, 1]], count(2), served),
        ("an auxiliary's double", [[1, 1, 1], [2, 2, 0]], count(2), served),
        (
            "a row that reads a row",
            [[1, 1, 1, 0, 0], [2, 2, 1, 0, 0], [1, 1, 0, 1, 0], [3, 3, 1, 0, 0]],
            count(2),
            served,
        ),
        ("a step after a count", TRIPLE, count(1, zero()), "sole step"),
        ("a step before a count", TRIPLE, evidence(1, zero(), {"count": 1}), "sole step"),
        ("a count twice", TRIPLE, evidence(2, {"count": 1}, {"count": 1}), "sole step"),
        (
            "a branch after a count",
            TRIPLE,
            count(1, branch=branch(instance(TRIPLE), "Z", 1)) | {"excess": 2},
            "sole step",
        ),
        ("a count in a branch", [[1] * 4], evidence(2, branch=cases), "sole step"),
        ("a count as a case", APART, evidence(2, split(blocked(5), 2, {"count": 1})), "lacks the member"),
        ("a count with members", TRIPLE, evidence(1, blocked(3) | {"count": 1}), "unknown member"),
        *((f"a count of {g}", TRIPLE, count(g), "from 1") for g in (0, -1, True, "1", None)),
    ]:
        yield claim(name, rows, z, proof, cause)


GROUPS = [settled_points, each_field_of_version_2, forged_fractions, forged_scalings, forged_scaled_rows]
GROUPS += [forged_bases, forbidden_rules, forged_over_q, forged_with_a_free_basis, forged_counts]
