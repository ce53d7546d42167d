"""The Node checker accepts an honest pursuit and refuses a forged one."""

import random
import re

import pytest

from tests.scripts import test_node_evidence as version_1
from tests.scripts import test_node_models as version_2
from tests.scripts.naive_pursuits import Pursuit
from tests.scripts.test_node_evidence import APART, EVEN, LINEAR, PAIRS, SHARING, SUM3, blocked, loose

EXAMPLE = [[1, 0, 1, 1, 1], [1, 1, 1, 1, 0], [1, 1, 0, 0, 0], [0, 0, 1, 0, 1]]
BOTH_SIGNS = [[1, 1, 1], [-1, -1, -1]]
CIRCUIT_OF_FIVE = [*version_2.units(4), [1, 1, 1, 1]]


def claim(rows, excess, *steps, **members):
    written = version_1.claim(rows, excess, *steps, **members)
    written["factors"]["F"] |= {"scalings": 0, "conversion": None}
    return written | {"version": 3, "basis": "fixed", "rows": "exact", "scalings": 0}


def pursuit(gain, *moves):
    return {"pursuit": list(moves), "gain": gain}


def then(move, *lists):
    return move | {"then": list(lists)}


def pursued(rows, gain, *moves, **members):
    return claim(rows, gain, pursuit(gain, *moves), **members)


def free(ring, gain, *moves):
    return version_2.free(ring, CIRCUIT_OF_FIVE, 1, gain, pursuit(gain, *moves)) | {"version": 3}


def example(*cases):
    moves = [[loose({3: 1}), blocked(5)][case] for case in cases]
    return pursued(EXAMPLE, 2, *moves, then(blocked(6), list(range(len(moves)))), ring="GF2")


def nested(depth):
    """Three times each input. Each move has the one before it as a case, twice."""
    rows = [[3 * (column == r) for column in range(depth + 1)] for r in range(depth + 1)]
    moves = [then(blocked(depth + 1 + k), [k - 1, k - 1]) for k in range(1, depth + 1)]
    return pursued(rows, depth + 1, blocked(depth + 1), *moves)


def twins(third_twin):
    """With 5 sent to zero, 6 and 7 are twins, and so are 8 and 9. Vector 10 may have one too."""
    rows = [[3, 0, 0, 0, 0], [0, 3, 0, 0, 0], [7, 3, 0, 0, 0], [0, 0, 3, 0, 0], [7, 0, 3, 0, 0]]
    rows += [[0, 0, 0, 3, 0], [0, 0, 0, 0, 3], *([[7, 0, 0, 3, 0]] if third_twin else [])]
    inner = then(blocked(10), [0, 1])
    return pursued(rows, 2, blocked(6), blocked(8), inner, blocked(11), then(blocked(5), [2, 3]))


def short_tie(s):
    """With z = 3 x0 sent to zero, 4 and 5 are twins whose old vectors differ by s x0. x0 vanishes too."""
    rows = [[3, 0, 0], [0, 3, 0], [s, 3, 0], [3, 3, -1]]
    return pursued(rows, 2, blocked(5), blocked(6), then(blocked(3), [0, 1]))


def vanishing_corner(sign):
    """Vectors 6, 7 and 8 are a triangle. Two quotients down, 6 has vanished and the others are twins."""
    rows = [[3, 0, 0, 0], [0, 3, 0, 0], [7, 5, 0, 0], [0, 0, 3, 0], [7 * sign, 5, 3, 0], [0, 0, 0, 3]]
    return pursued(rows, 2, blocked(7), blocked(9), then(blocked(5), [0, 1]), then(blocked(4), [1, 2]))


TWO_APART = pursuit(2, blocked(6), then(blocked(5), [0]))
HONEST = {
    "the example": example(0, 1),
    "one move": pursued(SUM3, 1, blocked(3)),
    "two moves": claim(APART, 2, TWO_APART),
    "modulo 2": claim(APART, 2, TWO_APART, modulo2=True),
    "no tie over Z": pursued(EVEN, 1, blocked(8)),
    "members that derive each other": pursued([[1, 1, 1, 0], [1, 1, 1, 1]], 1, blocked(4, 5)),
    "a member that is a negated piece": pursued([[1, 1, 0], [1, 1, 3], [-1, -1, 0]], 1, loose({0: 2, 5: -2})),
    "after a step": claim(APART, 2, blocked(5), pursuit(1, blocked(6))),
    "before a step": claim(APART, 2, pursuit(1, blocked(6)), blocked(5)),
    "in a branch case": claim(
        [[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1]],
        2,
        ring="GF2",
        branch=[
            version_1.case(a, 1, b, pursuit(1, blocked(7 if a < 3 else 6)))
            for b in range(6)
            for a in range(b)
        ],
    ),
    "an input's twin as a member": pursued(
        [[3, 0, 0], [7, 1, 0], [0, 0, 3]], 2, blocked(4), blocked(5), then(blocked(3), [0, 1])
    ),
    "no origin without a twin": twins(third_twin=False),
    "a short tie that does not fit": short_tie(5),
    "a vanishing corner that makes no old tie": vanishing_corner(-1),
    "a free basis over Z": free("Z", 1, loose({8: 1})),
    "a free basis over GF(2)": free("GF2", 1, loose({8: 1})),
    "100 moves deep, with 2^100 paths": nested(100),
    "version 3 without a pursuit": claim(SUM3, 1, ring="GF2", branch=PAIRS),
}

TIE, NOT_LIVE = "assumes that the tie", "not live"
FORGED = {
    "version 1": (version_1.claim(APART, 2, TWO_APART), "needs version 3"),
    "version 2": (claim(APART, 2, TWO_APART) | {"version": 2}, "needs version 3"),
    "version 2, modulo 2": (claim(APART, 2, TWO_APART, modulo2=True) | {"version": 2}, "needs version 3"),
    "over Q": (version_2.over_q(APART, 2, 2, TWO_APART) | {"version": 3}, "not allowed over Q"),
    "a blocked move with a free basis": (free("Z", 1, blocked(8)), '"blocked" is not allowed'),
    "as a case of a split": (claim(APART, 2, version_1.split(5, pursuit(1, blocked(6)))), "missing"),
    "as a move": (pursued(SUM3, 1, pursuit(1, blocked(3))), "missing"),
    "with shared steps": (claim(APART, 2, TWO_APART | {"shared": []}), "not allowed"),
    "no gain": (claim(SUM3, 1, {"pursuit": [blocked(3)]}), "missing"),
    "no move": (pursued(SUM3, 1), "must be a move"),
    "too high a gain": (pursued(SUM3, 2, blocked(3)), "gain should be 1"),
    "too low a gain": (claim(APART, 1, TWO_APART | {"gain": 1}), "gain should be 2"),
    "a huge gain": (claim(APART, 1, TWO_APART | {"gain": 2**31 + 1}), "gain"),
    "the gain of the best case": (
        pursued(
            [[3, 0, 0], [0, 3, 0], [0, 0, 3]], 3, blocked(3), then(blocked(4), [0]), then(blocked(5), [0, 1])
        ),
        "gain should be 2",
    ),
    "a move that is not used": (pursued(APART, 1, blocked(5), blocked(6)), "no case of a later"),
    "a move inside itself": (pursued(APART, 2, blocked(6), then(blocked(5), [0, 1])), "number of a move"),
    "a case written out": (pursued(APART, 2, then(blocked(5), [blocked(6)])), "number of a move"),
    "a member with no case": (pursued(APART, 2, then(blocked(5), [])), "no case"),
    "a member with no list": (pursued(APART, 2, blocked(6), then(blocked(5, 6), [0])), "length 2"),
    "an empty then": (pursued(SUM3, 1, then(blocked(3))), "length 1"),
    "no members": (pursued(SUM3, 1, blocked()), "must be members"),
    "one piece twice": (pursued(BOTH_SIGNS, 1, blocked(3, 4)), "one direction"),
    "a blocked input": (pursued(SUM3, 1, blocked(0)), "input"),
    "a blocked copy of an input": (pursued([[-1, 0]], 1, blocked(2)), "input"),
    "a weight of 0": (pursued(SUM3, 1, loose({3: 1, 0: 0})), "weight"),
    "a member reused by its case": (pursued(SUM3, 2, blocked(3), then(blocked(3), [0])), NOT_LIVE),
    "a case remembered from another quotient": (
        pursued(APART, 2, blocked(6), then(blocked(5, 6), [0], [0])),
        NOT_LIVE,
    ),
    "a case's member reused by a later step": (claim(APART, 3, TWO_APART, blocked(6)), "none may be zero"),
    "linear weights": (pursued(SUM3, 1, loose({0: 1, 3: 1})), LINEAR),
    "linear on a negated member": (pursued(BOTH_SIGNS, 1, loose({0: 1, 4: -1})), LINEAR),
    "linear on a negated copy": (pursued(BOTH_SIGNS, 1, loose({0: 1, 3: 1})), LINEAR),
    "linear in a case": (pursued([[3, 0]], 2, loose({1: 1}), then(blocked(2), [0])), LINEAR),
    "a blocked sum": (pursued([[1, 1]], 1, blocked(2)), TIE),
    "a blocked double": (pursued([[2]], 1, blocked(1)), TIE),
    "loose beside its double": (pursued([[2]], 1, loose({0: 1})), TIE),
    "a tie modulo 2": (pursued(EVEN, 1, blocked(8), modulo2=True), TIE),
    "a case in an old tie": (pursued([[3, 0], [0, 2]], 2, blocked(3), then(blocked(2), [0])), TIE),
    "a short tie with a vanishing corner": (vanishing_corner(1), TIE),
    "a tie at the second of two twins": (
        pursued(
            [[2, -2], [2, 1], [3, 3], [-2, 0]],
            2,
            blocked(4),
            blocked(3),
            loose({4: 2}),
            then(blocked(2), [0, 1, 2]),
        ),
        f"{TIE}|spoils",
    ),
    "the example without its first case": (example(1), "spoils"),
    "the example without its second case": (example(0), "spoils"),
    "a landing on a corner": (pursued(SHARING, 2, blocked(5), then(blocked(4), [0])), "spoils"),
    "a landing on a negated corner": (
        pursued([[1, 1, 1, 0]], 2, loose({0: 1}), blocked(4), then(loose({2: 1}), [0, 1])),
        r"landing [+-]\d spoils",
    ),
    "a tie that fits -z": (pursued([[1, -1, -1]], 2, loose({2: 2}), then(blocked(3), [0])), "spoils"),
    "a landing on a double corner": (pursued([[2, 2]], 2, blocked(2), then(loose({1: 1}), [0])), "spoils"),
    "a short tie that fits with a vanishing piece": (short_tie(4), "landing -4 spoils"),
    "a landing on the line": (
        pursued([[3, 0], [7, 1]], 2, blocked(3), then(blocked(2), [0])),
        "landing line spoils",
    ),
    "a landing on the origin": (twins(third_twin=True), "landing origin spoils"),
}


@pytest.fixture(scope="module")
def verdict_on(node_verdicts):
    cases = HONEST | {"too deep": nested(101)} | {name: forged for name, (forged, _) in FORGED.items()}
    return dict(zip(cases, node_verdicts(cases.values()), strict=True))


@pytest.mark.parametrize("name", HONEST)
def test_an_honest_pursuit_is_valid(verdict_on, name):
    assert verdict_on[name].startswith("valid: ")


@pytest.mark.parametrize("name", FORGED)
def test_a_forged_pursuit_is_refused_for_its_own_fault(verdict_on, name):
    assert re.match(f"invalid: .*({FORGED[name][1]})", verdict_on[name])


def test_too_deep_a_pursuit_is_never_a_pass(verdict_on):
    assert verdict_on["too deep"].startswith("too costly: ")


@pytest.mark.parametrize(("ring", "values", "inputs"), [("Z", (0, 1, 1, -1, 2), 3), ("GF2", (0, 1, 1), 5)])
def test_guessed_pursuits_get_the_verdict_of_the_specification(node_verdicts, ring, values, inputs):
    rng, claims, expected = random.Random(1), [], []
    for _ in range(25):
        rows = [[rng.choice(values) for _ in range(inputs)] for _ in range(rng.randint(1, 3))]
        naive = Pursuit(rows, ring)
        for _ in range(12):
            last = naive.guess(rng, naive.start, rng.choice([2, 2, 3]))
            claims.append(claim(rows, naive.gains[last], naive.step(last), ring=ring))
            expected.append("valid" if naive.holds(last) else "invalid")
    assert [verdict.split(":")[0] for verdict in node_verdicts(claims)] == expected
    assert 20 <= expected.count("valid") <= len(expected) - 20
