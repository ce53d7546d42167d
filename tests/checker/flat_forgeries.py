"""Honest uses and forgeries of flats. Each forgery breaks one rule of the specification, and no other."""

from tests.checker.certificates import units
from tests.checker.forgeries import APART, FOUR, TRIPLE, TWINS, UNREADABLE, VALID, case
from tests.checker.model_forgeries import claim
from tests.checker.models import MODELS, proved
from tests.checker.mutations import REMOVED, at, one_of_each_kind, other_types, replaced
from tests.checker.proofs import blocked, branch, evidence, flat, instance, loose, split, zero

OVER_Z = ("Z", "fixed")
CLUSTER = [[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1], [1] * 6]  # vectors 6 to 8, a triangle tied to nothing
BOTH = flat(2, 6, 7)  # for CLUSTER


def spread(*rows):
    """Rows in terms of a few forms, each the sum of three inputs of its own."""
    return [[x for x in row for _ in range(3)] for row in rows]


def tight(name, rows, model, numbers, r, x, linear, before=()):
    """The flat at its highest gain, and at one more. With a free basis the inputs become the first rows."""
    inputs = len(rows[0]) * (model[1] == "free")
    rows, most = units(len(rows[0]))[:inputs] + rows, r - x - linear
    steps = [zero(*(k + inputs for k in before))] * bool(before)
    for gain in range(max(1, most), most + 2):
        proof = evidence(gain, *steps, flat(gain, *(k + inputs for k in numbers)))
        cause = f"= {r} - {x} - {linear}" if gain > most else None
        yield claim(f"{name} with gain {gain}", rows, model, proof, cause)


def flats_in_each_model():
    padded = [[*row, 0] for row in CLUSTER]
    for model in MODELS:
        yield from tight("a cluster", CLUSTER, model, [6, 7], 2, 0, 0)
        yield from tight("repeats and a zero", [*CLUSTER, [0] * 6], model, [9, 6, 6, 7, 8], 2, 0, 0)
        yield from tight("an empty list", CLUSTER, model, [], 0, 0, 0)
        yield from tight("two inputs that merge", TWINS, model, [4, 5], 2, 1, 0)
        yield from tight("two rows that merge", spread([1, 0], [0, 1], [1, 1]), model, [6], 1, 1, 0)
        yield from tight("no survivor", [[1, 1]], model, [0, 1], 2, 0, 2)
        yield from tight("an unused input", padded, model, [6, 7, 8], 3, 0, 1)
        yield from tight("inputs that are read together", [[1] * 5], model, [0, 1], 2, 0, 1)
        yield from tight("an input that vanishes unlisted", [[1, 1, 0], [0, 0, 1]], model, [0, 3], 2, 0, 2)
        yield from tight("an input that is gone already", padded, model, [6, 7, 8], 2, 0, 0, before=[6])
        yield from tight("an input that has moved", [[1, 1, 0, 0]], model, [0], 1, 0, 1, before=[4])
        yield from tight("an input that has moved", [[1, 1, 0, 0]], model, [1], 1, 0, 1, before=[4])


def merging(u, v):
    """p, q and s, then two rows for each of (a, p), (b, q) and (a + b, s), with the factors `u` and `v`."""
    pairs = zip([(1, 0), (0, 1), (1, 1)], units(3), strict=True)
    rows = [[i * x for x in kept] + [j * x for x in gone] for kept, gone in pairs for i, j in (u, v)]
    return spread(*units(5)[2:], *rows)


def forged_differences():
    """The three differences are independent, but not if they are taken with a wrong factor."""
    for basis in ("fixed", "free"):
        for ring, name, u, v in [
            ("Z", "equal images", (1, 1), (1, -1)),
            ("Z", "opposite images", (1, 1), (-1, 1)),
            ("Q", "opposite images", (1, 1), (-1, 1)),
            ("Q", "a double image", (1, 1), (2, 1)),
            ("Q", "a double image and half the rest", (1, 2), (2, 1)),
        ]:
            yield from tight(name, merging(u, v), (ring, basis), [15, 16, 17], 3, 3, 0)
        yield from tight("a double image", merging((1, 1), (2, 1)), ("Z", basis), [15, 16, 17], 3, 0, 0)
        for ring, i, j in [("Z", 1, -1), ("Q", 2, -3)]:
            rows = spread(*units(4)[2:], [i, 0, 1, 0], [j, 0, 0, 1], [0, j, 0, 1], [0, i, 1, 0])
            yield from tight("one difference twice", rows, (ring, basis), [12, 13], 2, 1, 0)


def forged_ranks():
    """Each of r, x and l is another over the rationals than mod 2."""
    odd = [[1, 1, 0], [0, 1, 1], [1, 0, 1]]
    merged = spread(
        *units(6)[3:], *([*a, *p] for a, d in zip(units(3), odd, strict=True) for p in (d, [0] * 3))
    )
    read = [[*x, *rest] for x, rest in zip(odd, spread(*units(3)), strict=True)]
    for model in MODELS:
        k = 2 if model[0] == "GF2" else 3
        yield from tight("the list's rank", spread(*odd), model, [9, 10, 11], k, 0, 0)
        yield from tight("the differences' rank", merged, model, [18, 19, 20], 3, k, 0)
        yield from tight("the survivors' rank", read, model, [0, 1, 2], 3, 0, 3 - k)


def flats_among_other_steps():
    honest = proved(CLUSTER, *OVER_Z, evidence(2, BOTH))
    yield case("in version 3", honest | {"version": 3}, cause="needs version 4")
    yield case("version 4 without one", proved(TRIPLE, *OVER_Z, evidence(0)) | {"version": 4}, VALID)
    yield case("in version 5", honest | {"version": 5}, UNREADABLE, "unknown version")
    for ring in ("Z", "GF2"):
        cases = branch(instance(FOUR), ring, 1, [flat(1, 4)])
        branched = proved(FOUR, ring, "fixed", evidence(2, branch=cases))
        yield case("in a branch", branched, VALID)
        yield case("in a branch in version 3", branched | {"version": 3}, cause="needs version 4")
        cases = branch(instance(FOUR), ring, 1, [flat(2, 4, 5)])
        yield claim("on a case's sum", FOUR, (ring, "fixed"), evidence(3, branch=cases), "r - x - l")
    pursued = {"pursuit": [flat(1, 6), blocked(5) | {"then": [[0]]}], "gain": 2}
    for name, rows, proof, cause in [
        ("after mod 2", spread([1, 2], [2, 1]), evidence(2, BOTH, modulo2=True), None),
        ("less than it could", CLUSTER, evidence(1, flat(1, 6, 7)), None),
        ("less than the excess", CLUSTER, evidence(2, flat(1, 6, 7)), "too little"),
        ("two in a row", APART, evidence(2, flat(1, 5), flat(1, 6)), None),
        ("around another step", [[1] * 6], evidence(3, flat(1, 0), loose({1: 1}), flat(1, 2)), None),
        ("the same twice", TRIPLE, evidence(2, flat(1, 3), flat(1, 3)), "= 0 - 0 - 0"),
        ("its last vector again", CLUSTER, evidence(3, BOTH, blocked(7)), "is zero"),
        ("its first vector again", CLUSTER, evidence(3, BOTH, blocked(6)), "is zero"),
        ("as a case", APART, evidence(2, split(blocked(5), 2, flat(1, 6))), "lacks the member"),
        ("shared", APART, evidence(2, split(blocked(5), 2, 0, shared=[flat(1, 6)])), "lacks the member"),
        ("as a move", APART, evidence(2, pursued), "lacks the member"),
        ("with members", TRIPLE, evidence(1, blocked(3) | flat(1, 3)), "unknown member"),
        ("with a split", CLUSTER, evidence(2, BOTH | {"split": []}), "unknown member"),
        *((f"a gain of {g}", TRIPLE, evidence(0, flat(g, 3)), "from 1") for g in (0, -1, 2**31 + 1)),
        *((f"vector {k}", TRIPLE, evidence(1, flat(1, 3, k)), "from 0 to 3") for k in (-1, 4)),
    ]:
        yield claim(name, rows, OVER_Z, proof, cause)


def each_field_of_a_flat():
    step = flat(1, 1)
    whole, path = proved(FOUR, *OVER_Z, evidence(1, step)), ("factors", "F", "evidence", "steps", 0)
    yield case("unaltered", whole, VALID)
    for inner in one_of_each_kind(step):
        for value in [REMOVED, *other_types(at(step, inner))]:
            yield case(f"{inner} as {value!r:.20}", replaced(whole, (*path, *inner), value))


GROUPS = [
    flats_in_each_model,
    forged_differences,
    forged_ranks,
    flats_among_other_steps,
    each_field_of_a_flat,
]
