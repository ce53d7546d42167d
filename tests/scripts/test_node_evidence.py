"""The Node checker accepts an honest use of each rule of the evidence and refuses a forged one."""

import json
import random
import re
from itertools import combinations

import pytest

import prover
from prover.algebra import Ring
from tests.brute_force import brute_force_cost, random_map
from tests.scripts.naive_certificates import certificate, floor, sparse

SUM3, SUM4 = [[1, 1, 1]], [[1, 1, 1, 1]]
APART = [[1, 1, 1, 0, 0], [1, 0, 0, 1, 1]]  # 4 gates
SHARING = [[1, 1, 1, 0], [1, 1, 0, 1]]  # 3 gates
EVEN = [[1, 1, 1, 1, 0, 0], [0, 0, 1, 1, 1, 1], [1, 1, 0, 0, 1, 1]]  # A triangle over GF(2) only


def claim(rows, excess, *steps, ring="Z", lower=None, **members):
    matrix = sparse(rows)
    evidence = {"modulo2": False, "transposed": False, "excess": excess, "steps": list(steps)} | members
    lower = floor(matrix) + excess if lower is None else lower
    return certificate({"F": matrix}, ring, evidence=evidence, lower=lower, spare=min(lower, 100))


def blocked(*members):
    return {"blocked": list(members)}


def loose(weights):
    return {"loose": list(weights), "weights": list(weights.values())}


def split(member, *cases, gain=2, **members):
    return blocked(member) | {"gain": gain, "split": [{"zero": [member], "cases": list(cases)}]} | members


def case(left, sign, right, *steps, **members):
    return {"sum": [left, sign, right], "steps": list(steps)} | members


PAIRS = [case(a, 1, b) for a, b in combinations(range(3), 2)]
DIFFERENCES = [case(a, -1, b) for a, b in combinations(range(3), 2)]
DOUBLES = [case(a, 1, a) for a in range(3)]


def two_branches(steps=(), keep_forbidden=False):
    """Over GF(2), SUM4 needs two auxiliaries. Each inner branch leaves out the earlier outer cases."""
    pairs, cases = list(combinations(range(4), 2)), []
    for i, (a, b) in enumerate(pairs):
        inner = [case(c, 1, d) for c, d in pairs[0 if keep_forbidden else i :] if (c, d) != (a, b)]
        inner += [case(5, 1, c) for c in range(4) if c not in (a, b)]
        cases.append(case(a, 1, b, *steps, branch=inner))
    return claim(SUM4, 2, ring="GF2", branch=cases)


def nested_splits(depth):
    """Disjoint sums of three, each split inside the one before it, through `shared`."""
    rows = [[int(column // 3 == r) for column in range(3 * depth + 3)] for r in range(depth + 1)]
    first = 3 * depth + 3
    shared = [blocked(first)] + [split(first + k, k - 1, k - 1, gain=k + 1) for k in range(1, depth)]
    return claim(rows, depth + 1, split(first + depth, depth - 1, gain=depth + 1, shared=shared))


def two_parts(second_zero):
    parts = [{"zero": [5], "cases": [0]}, {"zero": second_zero, "cases": [0]}]
    return claim(APART, 2, blocked(5) | {"gain": 2, "split": parts, "shared": [blocked(6)]})


# With vector 10 sent to zero, 11, 12 and 13 each fall into a triangle of their own. 14 and 15 never do.
REVIVED = [
    [1, 1, 1, 1, 1, 0, 0, 0, 0, 0],
    [0, 1, 1, 1, 1, 1, 0, 0, 0, 0],
    [1, 0, 1, 1, 1, 0, 1, 0, 0, 0],
    [1, 1, 0, 1, 1, 0, 0, 1, 0, 0],
    [0, 0, 0, 0, 0, 0, 0, 0, 3, 0],
    [0, 0, 0, 0, 0, 0, 0, 0, 0, 3],
]


def landings(*cases):
    return claim(REVIVED, 3, split(10, split(11, blocked(14)), *cases, gain=3))


def pair_landings(*cases):
    """The triangle of 11 has no lone corner in the split at 15, so only two landed corners revive it."""
    inner = split(15, split(11, blocked(14)), *cases, gain=3)
    return claim(REVIVED, 2, split(10, blocked(14), inner))


def through_negated_image(sign):
    """Vector 6 has the image -x3, and lies in an old triangle with x4 and vector 7."""
    rows = [[1, 1, 1, 0, 0], [2, 2, 2, -1, 0], [2, 2, 2, -1, sign]]
    return claim(rows, 2, split(5, blocked(7)))


HONEST = {
    "landings of two directions": landings(split(12, blocked(14)), blocked(13)),
    "a landing of two corners": pair_landings(blocked(14)),
    "no steps": claim(SUM3, 0),
    "a chain": claim(APART, 2, blocked(5), blocked(6)),
    "a chain over GF(2)": claim(APART, 2, blocked(5), blocked(6), ring="GF2"),
    "less than the steps gain": claim(APART, 1, blocked(5), blocked(6)),
    "members that derive each other": claim([[1, 1, 1, 0], [1, 1, 1, 1]], 1, blocked(4, 5)),
    "a member that is half another vector": claim([[3], [6]], 1, blocked(1)),
    "no triangle over Z": claim(EVEN, 1, blocked(8)),
    "a zero step": claim(SUM4, 1, {"zero": [0, 0]}, blocked(4)),
    "a quotient rescales no vector alone": claim([[1, 3, 0]], 1, {"zero": [0]}, blocked(3)),
    "loose": claim(SUM3, 1, loose({3: 1})),
    "a loose input": claim(SUM3, 1, loose({0: 1}), ring="GF2"),
    "loose across a triangle": claim([[1, 1, 0], [1, 1, 3]], 1, loose({0: 2, 3: 2})),
    "loose after a pivot of 2": claim([[2, 3]], 1, {"zero": [2]}, loose({0: 1, 1: 1})),
    "a split": claim(APART, 2, split(5, blocked(6))),
    "a shared step": claim(APART, 2, split(5, 0, shared=[blocked(6)])),
    "a shared step in two parts": two_parts([5, 1]),
    "a second case for a landing": claim(
        [[1, 1, 1, 0, 0], [1, 1, 0, 1, 0], [0, 0, 0, 0, 3]], 2, split(5, blocked(6), blocked(7))
    ),
    "40 splits deep, with 2^39 paths": nested_splits(40),
    "a branch over GF(2)": claim(SUM3, 1, ring="GF2", branch=PAIRS),
    "a branch over Z": claim(SUM3, 1, branch=PAIRS + DIFFERENCES + DOUBLES),
    "forbidden directions": two_branches(),
    "a step lifts the ban": two_branches([{"zero": []}], keep_forbidden=True),
    "transposed": claim(SUM3, 0, transposed=True, lower=2),
    "transposed with idle rows": claim(
        [[1, 1, 1, 0], [-1, -1, -1, 0], [0, 0, 0, 1], [0, 0, 0, 0]], 0, transposed=True, lower=2
    ),
    "modulo 2": claim([[1, 3, -5]], 1, blocked(3), modulo2=True),
    "the floor where it is higher": claim([[2], [4]], 0, modulo2=True, lower=2),
}

TRIANGLE, LINEAR, NO_CASE = "assumes that the triangle", "weights are linear", "no case serves"
LACKS, NO_CANDIDATE = "lacks the candidate", "repeated or is no candidate"
FORGED = {
    "an excess with no steps": (claim(SUM3, 1), "fall short"),
    "more than the steps gain": (claim(APART, 3, blocked(5), blocked(6)), "fall short"),
    "a negative excess": (claim(SUM3, -1, lower=1), "excess"),
    "a bound above the evidence": (claim(SUM3, 1, blocked(3), lower=3), "lower should be 2"),
    "a bound below the evidence": (claim(SUM3, 1, blocked(3), lower=1), "lower should be 2"),
    "a proof about another matrix": (claim([APART[0], [1] * 5], 2, blocked(5), blocked(6)), TRIANGLE),
    "one row blocked twice": (claim(SUM3, 2, blocked(3), blocked(3)), "none may be zero"),
    "blocked rows counted apart": (claim(SHARING, 2, blocked(4), blocked(5)), TRIANGLE),
    "a blocked sum": (claim([[1, 1]], 1, blocked(2)), TRIANGLE),
    "a blocked difference": (claim([[1, -1]], 1, blocked(2)), TRIANGLE),
    "a blocked double": (claim([[2]], 1, blocked(1)), TRIANGLE),
    "a triangle over GF(2)": (claim(EVEN, 1, blocked(8), ring="GF2"), TRIANGLE),
    "a triangle modulo 2": (claim(EVEN, 1, blocked(8), modulo2=True), TRIANGLE),
    "a triangle after a pivot of 2": (claim([[2, 4, 0], [0, 0, 1]], 1, {"zero": [3]}, blocked(4)), "input"),
    "a blocked input": (claim(SUM3, 1, blocked(0)), "input direction"),
    "a blocked copy of an input": (claim([[-1, 0]], 1, blocked(2)), "input direction"),
    "no members": (claim(SUM3, 1, blocked()), "must be members"),
    "a member twice": (claim([[1, 1, 1], [-1, -1, -1]], 1, blocked(3, 4)), "one direction"),
    "a number past the end": (claim(SUM3, 1, blocked(4)), "number"),
    "a negative number": (claim(SUM3, 1, blocked(-1)), "number"),
    "a gain without a split": (claim(SUM3, 2, blocked(3) | {"gain": 2}), "not allowed"),
    "a zero step with a gain": (claim(SUM3, 1, {"zero": [3], "gain": 2}), "not allowed"),
    "linear weights": (claim(SUM3, 1, loose({0: 1, 3: 1})), LINEAR),
    "linear modulo 2": (claim(SUM3, 1, loose({0: 1, 1: 1}), ring="GF2"), LINEAR),
    "linear on a negated row": (claim([[1, 1], [-1, -1]], 1, loose({0: 1, 3: -1})), LINEAR),
    "linear with fractions": (claim([[2, 3]], 1, {"zero": [2]}, loose({0: 3, 1: -2})), LINEAR),
    "linear after division": (claim([[2, 4]], 1, {"zero": [2]}, loose({0: -2, 1: 1})), LINEAR),
    "loose in a triangle": (claim([[1, 1]], 1, loose({2: 1})), TRIANGLE),
    "loose beside its double": (claim([[2]], 1, loose({0: 1})), TRIANGLE),
    "loose members in a triangle": (claim([[1, 1]], 1, loose({0: 1, 1: 1, 2: 1})), TRIANGLE),
    "a weight of 0": (claim(SUM3, 1, loose({3: 1, 0: 0})), "weight"),
    "a weight of 3 over GF(2)": (claim(SUM3, 1, loose({3: 3}), ring="GF2"), "weight"),
    "a missing weight": (claim(SUM3, 1, {"loose": [3], "weights": []}), "length 1"),
    "a split that gains too much": (claim(APART, 3, split(5, blocked(6), gain=3)), NO_CASE),
    "a split of gain 1": (claim(APART, 1, split(5, blocked(6), gain=1)), "gain"),
    "a part with no case": (claim(APART, 2, split(5)), NO_CASE),
    "a split with no part": (claim(APART, 2, split(5) | {"split": []}), "no part"),
    "a member outside every part": (claim(APART, 2, split(5, blocked(6)) | blocked(5, 6)), "no part"),
    "a split whose member is in a triangle": (
        claim([[1, 1, 0], [0, 0, 3]], 2, split(3, blocked(4))),
        TRIANGLE,
    ),
    "a landing that revives the case": (claim(SHARING, 2, split(4, blocked(5))), NO_CASE),
    "no case for two landings": (landings(split(12, blocked(14))), NO_CASE),
    "the first landing counted twice": (landings(blocked(12), blocked(13)), NO_CASE),
    "no case for two landed corners": (pair_landings(), NO_CASE),
    "an old sum behind a negated image": (through_negated_image(1), TRIANGLE),
    "an old difference behind a negated image": (through_negated_image(-1), TRIANGLE),
    "a case in an old triangle": (claim([[1, 1, 1, 0], [0, 0, 0, 2]], 2, split(4, blocked(5))), TRIANGLE),
    "a false case that is never picked": (claim(APART, 2, split(5, blocked(6), blocked(0))), "input"),
    "a zero step as a case": (claim(APART, 2, split(5, blocked(6), {"zero": []})), "missing"),
    "a row reused after its case": (claim(APART, 3, split(5, blocked(6)), blocked(6)), "none may be zero"),
    "a row reused after a shared step": (
        claim(APART, 3, split(5, 0, shared=[blocked(6)]), blocked(6)),
        "none may be zero",
    ),
    "a row reused after its part": (
        claim(APART, 3, *two_parts([5, 1])["factors"]["F"]["evidence"]["steps"], loose({1: 1})),
        "step 1: .*none may be zero",
    ),
    "a shared step remembered from another quotient": (two_parts([5, 6]), "none may be zero"),
    "a shared step that is not used": (claim(APART, 2, split(5, blocked(6), shared=[{}])), "not used"),
    "a shared step that is missing": (claim(APART, 2, split(5, 0)), "shared step"),
    "a shared step inside itself": (
        claim(APART, 3, split(5, 0, gain=3, shared=[split(6, 0)])),
        "shared step",
    ),
    "a shared step that is a number": (claim(APART, 2, split(5, 0, shared=[0])), "object"),
    "shared steps in a case": (claim(APART, 2, split(5, split(6, shared=[]))), "not allowed"),
    "a branch without a sum": (claim(SUM3, 1, ring="GF2", branch=PAIRS[1:]), LACKS),
    "a branch without differences": (claim(SUM3, 1, branch=PAIRS + DOUBLES), LACKS),
    "a branch without doubles": (claim(SUM3, 1, branch=PAIRS + DIFFERENCES), LACKS),
    "a branch that skips a free row": (
        claim(
            [[1, 1, 0, 0], *SUM4],
            1,
            ring="GF2",
            branch=[case(a, 1, b) for a, b in combinations(range(4), 2)][1:],
        ),
        LACKS,
    ),
    "an empty branch": (claim(SUM3, 1, branch=[]), LACKS),
    "a null branch": (claim(SUM3, 1, blocked(3), branch=None), "branch"),
    "a branch case twice": (claim(SUM3, 1, ring="GF2", branch=[*PAIRS, case(1, -1, 0)]), NO_CANDIDATE),
    "a branch case of zero": (claim(SUM3, 1, ring="GF2", branch=[*PAIRS, case(0, 1, 0)]), NO_CANDIDATE),
    "a branch case too many": (
        claim(SUM3, 1, branch=[*PAIRS, *DIFFERENCES, *DOUBLES, case(3, 1, 0)]),
        NO_CANDIDATE,
    ),
    "a branch with a sign of 0": (claim(SUM3, 1, branch=[case(0, 0, 1)]), "sign"),
    "a branch where all is free": (claim([[1, 1]], 1, ring="GF2", branch=[]), "every direction is free"),
    "a branch with nothing to prove": (claim(SUM3, 0, ring="GF2", branch=PAIRS), "nothing to prove"),
    "branch cases that prove too little": (claim(SUM3, 2, ring="GF2", branch=PAIRS), "fall short"),
    "a ban kept past a step": (two_branches([{"zero": []}]), LACKS),
    "a forbidden case": (two_branches(keep_forbidden=True), NO_CANDIDATE),
    "a wrong shift": (claim(SUM3, 0, transposed=True, lower=3), "lower should be 2"),
    "steps about the map, not its transpose": (claim(SUM3, 1, blocked(3), transposed=True), "input"),
    "the floor over Z with an excess modulo 2": (
        claim([[1, 1, 1], [2, 2, 2]], 1, blocked(3), modulo2=True),
        "lower should be 2",
    ),
    "repeated rows transposed": (claim(SUM3 * 3, 1, blocked(3), transposed=True), "input"),
    "an even coefficient modulo 2": (claim([[1, 1, 2]], 1, blocked(3), modulo2=True), TRIANGLE),
    "linear past 2^53": (
        claim([[2**52 + 1, 2**52 + 3]], 1, {"zero": [2]}, loose({0: 2**52 + 3, 1: -(2**52) - 1})),
        LINEAR,
    ),
    "modulo 2 over GF(2)": (claim(SUM3, 0, ring="GF2", modulo2=True), "modulo2"),
    "a flag that is a number": (claim(SUM3, 0, transposed=0), "true or false"),
}

COSTLY = {
    "splits 41 deep": nested_splits(41),
    "too many vectors": claim([[3]] * 20_000, 1, blocked(1)),
    "too many coordinates": claim([[1] * 2001], 1, blocked(2001)),
    "too many passes": claim(
        [[3] + [0] * 1899],
        2,
        blocked(1900) | {"gain": 2, "split": [{"zero": [], "cases": [loose({1900: 1})] * 300}]},
    ),
    "a weight that a double would round": claim(SUM3, 1, loose({0: 2**53 + 1, 3: 2**53})),
    "coordinates that keep growing": claim(
        [[(2**52 + r if c == r else 2**52 - 99 if c == r + 1 else 0) for c in range(16)] for r in range(15)],
        0,
        {"zero": list(range(16, 31))},
        {"zero": []},
    ),
}


@pytest.fixture(scope="module")
def verdict_on(node_verdicts):
    cases = HONEST | COSTLY | {name: forged for name, (forged, _) in FORGED.items()}
    return dict(zip(cases, node_verdicts(cases.values()), strict=True))


@pytest.mark.parametrize("name", HONEST)
def test_honest_evidence_is_valid(verdict_on, name):
    assert verdict_on[name].startswith("valid: ")


@pytest.mark.parametrize("name", FORGED)
def test_forged_evidence_is_refused_for_its_own_fault(verdict_on, name):
    assert re.match(f"invalid: .*({FORGED[name][1]})", verdict_on[name])


@pytest.mark.parametrize("name", COSTLY)
def test_costly_evidence_is_never_a_pass(verdict_on, name):
    assert verdict_on[name].startswith("too costly: ")


def blind_step(rng, vectors, depth):
    members = rng.sample(range(vectors), rng.choice([1, 1, 1, 2]))
    step = (
        blocked(*members) if rng.random() < 0.5 else loose({m: rng.choice([1, 1, 1, -1, 2]) for m in members})
    )
    if depth == 0:
        return step
    cases = [blind_step(rng, vectors, depth - 1) for _ in range(rng.randint(1, 2))]
    return step | {"gain": depth + 1, "split": [{"zero": [m], "cases": cases} for m in members]}


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_blind_evidence_never_proves_more_than_brute_force(node_verdicts, ring):
    rng, claims, costs = random.Random(1), [], []
    while len(claims) < 2000:
        linear_map = random_map(rng, ring, most_rows=3)
        rows, cost = linear_map.dense(), brute_force_cost(linear_map, most_auxiliaries=2)
        if cost is None or not rows or len(rows[0]) < 2:
            continue
        for _ in range(40):
            steps = [
                blind_step(rng, len(rows) + len(rows[0]), rng.randint(0, 1)) for _ in range(rng.randint(1, 2))
            ]
            claims.append(claim(rows, sum(step.get("gain", 1) for step in steps), *steps, ring=ring.value))
            costs.append(cost)
    verdicts = node_verdicts(claims)
    slack = [
        cost - each["lower"]
        for each, cost, v in zip(claims, costs, verdicts, strict=True)
        if v.startswith("valid")
    ]
    assert len(slack) >= 10
    assert min(slack) == 0


@pytest.mark.parametrize("ring", ["Z", "GF2"])
def test_the_products_evidence_is_valid_and_proves_no_more(node_verdicts, tmp_path, ring):
    rng, honest, greedy = random.Random(2), [], []
    for _ in range(15):
        rows = [[rng.choice([0, 1, 1, -1]) for _ in range(5)] for _ in range(4)]
        result = prover.audit(rows, ring=ring, steps=200, seed=1, out=tmp_path)
        honest.append(json.loads(tmp_path.joinpath(result.certificate).read_text()))
        factor = honest[-1]["factors"]["F"]
        if result.verdict == "optimal" and factor["evidence"]:
            evidence = factor["evidence"] | {"excess": factor["evidence"]["excess"] + 1}
            forged = certificate(honest[-1]["maps"], ring, None, evidence, factor["lower"] + 1, spare=1)
            forged["factors"]["F"] |= {"scalings": 0, "conversion": None}
            greedy.append(honest[-1] | forged | {"version": honest[-1]["version"]})
    assert {verdict.split(":")[0] for verdict in node_verdicts(honest)} == {"valid"}
    assert len(greedy) >= 5
    assert all("fall short" in verdict for verdict in node_verdicts(greedy))
