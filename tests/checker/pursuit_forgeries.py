"""Honest uses and forgeries of pursuits. Each forgery breaks one rule of the specification, and no other."""

from tests.checker.forgeries import APART, TOO_COSTLY, TRIPLE, TWINS, VALID, case
from tests.checker.model_forgeries import circle, claim
from tests.checker.models import MODELS, proved
from tests.checker.mutations import REMOVED, at, one_of_each_kind, other_types, replaced
from tests.checker.proofs import blocked, branch, evidence, instance, loose
from tests.checker.pursuits import pursuit, then

OVER_Z = ("Z", "fixed")
CHAIN = pursuit(then(blocked(5), blocked(6)))  # for APART
A, B, C, D, E = map(blocked, range(12, 17))  # one for each row of `mixed`


def mixed(*rows):
    """Rows in terms of u, z and g, which are sums of three inputs each, and three more inputs d, e and f."""
    return [[row.get(letter, 0) for letter in "uuuzzzgggdef"] for row in rows]


def moved(name, rows, last, cause=None, model=OVER_Z):
    step = pursuit(last)
    return claim(name, rows, model, evidence(step["gain"], step), cause)


def pursuits_in_each_model():
    rows = [[*row, 0, 0, 0] for row in circle(3)] + [[0, 0, 0, *row] for row in circle(3)]
    for model in MODELS:
        cause = "`pursuit` is not allowed" if model[0] == "Q" else None
        yield moved("loose moves", rows, then(loose({9: 1}), loose({13: 1})), cause, model)
        cause = "`blocked` is not allowed" if model[1] == "free" else cause
        yield moved("a blocked move", rows, then(loose({9: 1}), blocked(13)), cause, model)
    honest = proved(APART, *OVER_Z, evidence(2, CHAIN))
    yield case("in version 2", honest | {"version": 2}, cause="needs version 3")
    yield case("version 3 without one", proved(TRIPLE, *OVER_Z, evidence(0)) | {"version": 3}, VALID)
    yield claim("after mod 2", APART, OVER_Z, evidence(2, CHAIN, modulo2=True))
    cases = branch(instance([[1] * 4]), "Z", 1, [pursuit(blocked(4))])
    yield claim("in a branch", [[1] * 4], OVER_Z, evidence(2, branch=cases))
    inside = blocked(5) | {"gain": 2, "split": [{"zero": [5], "cases": [pursuit(blocked(6))]}]}
    yield claim("in a split", APART, OVER_Z, evidence(2, inside), "lacks the member")


def each_field_of_a_pursuit():
    step = pursuit(then(loose({1: 1}), blocked(6)))
    whole, path = proved(APART, *OVER_Z, evidence(2, step)), ("factors", "F", "evidence", "steps", 0)
    yield case("unaltered", whole, VALID)
    for inner in one_of_each_kind(step):
        for value in [REMOVED, *other_types(at(step, inner))]:
            yield case(f"{inner} as {value!r:.20}", replaced(whole, (*path, *inner), value))


def forged_moves():
    five, six = blocked(5), blocked(6)
    for name, moves, gain, cause in [
        ("no move", [], 1, "no move"),
        ("no member", [blocked()], 1, "no member"),
        ("a gain too high", [five], 2, "must be 1"),
        ("a gain too low", CHAIN["pursuit"], 1, "must be 2"),
        ("a move unused", [six, five], 1, "never used"),
        ("its own case", [five | {"then": [[0]]}], 2, "not an earlier"),
        ("a later case", [six | {"then": [[1]]}, five | {"then": [[0]]}], 2, "not an earlier"),
        ("a case from the end", [six, five | {"then": [[-1]]}], 2, "not an earlier"),
        ("a case written out", [five | {"then": [[six]]}], 2, "an integer"),
        ("an empty list", [five | {"then": [[]]}], 1, "no case"),
        ("no list", [five | {"then": []}], 1, "1 entries"),
        ("a list too many", [six, five | {"then": [[0], [0]]}], 2, "1 entries"),
        ("a member without a list", [six, blocked(5, 6) | {"then": [[0]]}], 2, "2 entries"),
        ("a move with a gain", [five | {"gain": 1}], 1, "unknown member"),
    ]:
        yield claim(name, APART, OVER_Z, evidence(gain, {"pursuit": moves, "gain": gain}), cause)
    apart = mixed({"u": 1}, {"z": 1}, {"g": 1})
    uneven = pursuit(then(A, then(B, C), C))
    yield claim("the gain of the worst case", apart, OVER_Z, evidence(2, uneven))
    yield claim("the gain of the best case", apart, OVER_Z, evidence(3, uneven | {"gain": 3}), "must be 2")
    yield claim("a case's member used again", APART, OVER_Z, evidence(3, CHAIN, six), "zero or repeated")
    yield moved("a list for each member", APART, blocked(5, 6) | {"then": [[six], [five]]})
    yield moved("a case that holds for one member", APART, then(blocked(5, 6), six), "no live piece")
    for depth, code in ((100, VALID), (101, TOO_COSTLY)):
        moves = [loose({0: 1})] + [loose({k + 1: 1}) | {"then": [[k]]} for k in range(depth)]
        step = {"pursuit": moves, "gain": depth + 1}
        document = proved([[1] * (depth + 3)], *OVER_Z, evidence(depth + 1, step), depth + 2)
        yield case(f"{depth} moves deep", document, code)


def forged_ties():
    for name, rows, last, cause in [
        ("a triangle", [[1, 1]], blocked(2), "assumes"),
        ("a double", [[1, 1, 1], [2, 2, 2]], blocked(4), "assumes"),
        ("a member twice in a tie", [[1, 1, 1], [2, 2, 2]], blocked(3), None),
        ("an input", TRIPLE, blocked(1), "an input"),
        ("a row that stands for an input", [[1, 1, 1], [0, -1, 0]], blocked(4), "an input"),
        ("a zero row", [[1, 1, 1], [0, 0, 0]], blocked(4), "no live piece"),
        ("one piece twice", [[1, 1, 1], [-1, -1, -1]], blocked(3, 4), "repeated"),
        ("linear weights", TRIPLE, loose({0: 1, 3: 1}), "linear"),
        ("linear weights on a negative", [[1, 1, 1], [-1, -1, -1]], loose({0: 1, 4: -1}), "linear"),
        ("weights on a negative", [[1, 1, 1], [-1, -1, -1]], loose({0: 1, 4: 1}), None),
        ("linear weights in the quotient", APART, then(blocked(5), loose({1: 1, 2: -1})), "linear"),
        ("weights that hold mod 2", [[2]], loose({0: 1}), "assumes"),
    ]:
        yield moved(name, rows, last, cause)
    z, g, double = {"z": 1}, {"g": 1}, {"z": 2}
    yield moved("an old tie", mixed(z, {"d": 1, "e": 1}), then(A, B), "assumes")
    yield moved("an input's twin", mixed(z, {"z": 2, "d": 1}, g), then(A, B, C))
    yield moved("a vanishing corner", mixed(z, double | {"d": 1}, g, double), then(A, B, C), "assumes")
    twins, last = [double, double | {"u": 3}], then(A, then(B, C, D))
    for order in (twins, twins[::-1]):
        rows = mixed({"u": 1}, z, twins[1] | {"d": 1}, g, *order)
        yield moved("a vanishing corner with a twin", rows, last, "assumes")
    for shift in (0, 3):  # the row is tied to the one twin in the start, and to the other by no landing
        rows = mixed(z, {"z": shift, "d": 1, "e": 1}, {"z": 3, "d": 1})
        yield moved("a tie with one of two twins", rows, then(A, B), "assumes")


def forged_landings():
    z, g, spoiled = {"z": 1}, {"g": 1}, "spoils all cases"
    for ring in ("Z", "GF2"):
        yield moved(
            "one auxiliary for two rows", TWINS, then(blocked(4), blocked(5)), spoiled, (ring, "fixed")
        )
    rows = [[1, 0, 1, 1, 1], [1, 1, 1, 1, 0], [1, 1, 0, 0, 0], [0, 0, 1, 0, 1]]
    yield moved("the example", rows, then(blocked(6), loose({3: 1}), blocked(5)), None, ("GF2", "fixed"))
    for sign in (1, -1):
        yield moved("a corner of either sign", mixed(z, {"z": sign, "d": 1, "e": 1}), then(A, B), spoiled)
        for same, cause in ((1, spoiled), (-1, None)):
            rows = mixed(z, {"z": 1, "d": 1, "e": 1}, {"z": sign * same, "d": sign, "f": sign})
            yield moved("two ties with a corner in common", rows, then(A, B, C), cause)
        yield moved("a corner twice", mixed(z, {"z": 2 * sign, "d": 2}), then(A, B), spoiled)
    yield moved("a tie out of reach", mixed(z, {"z": 2, "d": 1, "e": 1}), then(A, B))
    yield moved("the line", mixed(z, {"z": 5, "d": 1}), then(A, B), spoiled)
    rows = [z, {"z": 3, "d": 1}, {"z": 1, "d": 1, "e": 1}]
    yield moved("a short tie that does not fit", mixed(*rows), then(A, B, C))
    yield moved("a short tie that fits", mixed(*rows, {"z": 2}), then(A, B, C), spoiled)
    rows, last = [{"u": 1}, z, {"u": 3, "d": 1}, {"u": 3, "e": 1}, g], then(A, then(B, C, D), E)
    yield moved("no twin, so no origin", mixed(*rows), last)
    yield moved("the origin", mixed(*rows, {"u": 3, "z": 1}), last, spoiled)


GROUPS = [pursuits_in_each_model, each_field_of_a_pursuit, forged_moves, forged_ties, forged_landings]
