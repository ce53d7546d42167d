"""The Node checker accepts a flat exactly as far as the specification does."""

import random
import re
from fractions import Fraction
from itertools import combinations

import pytest

from tests.scripts import test_node_models as version_2
from tests.scripts.test_node_evidence import APART, SHARING, SUM3, blocked, case, split
from tests.scripts.test_node_models import MODELS, units

TRIANGLE = [[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1], [1, 1, 1, 1, 1, 1]]
CIRCUIT_OF_FOUR = [*units(3), [1, 1, 1]]


def flat(gain, *numbers):
    return {"flat": list(numbers), "gain": gain}


def claim(rows, floor, excess, *steps, ring="Z", basis="fixed", **members):
    return version_2.claim(ring, basis, rows, floor, excess, *steps, **members) | {"version": 4}


def in_branch_cases(gain):
    cases = [case(a, 1, b, flat(gain, 7 if a < 3 else 6)) for a, b in combinations(range(6), 2)]
    return claim(TRIANGLE[:2], 2, 1 + gain, ring="GF2", branch=cases)


HONEST = {
    **{f"the example, {ring}": claim(TRIANGLE, 3, 2, flat(2, 6, 7), ring=ring) for ring in ("Z", "GF2", "Q")},
    "less than it may gain": claim(TRIANGLE, 3, 1, flat(1, 6, 7)),
    "repeats and zero vectors": claim([*TRIANGLE, [0] * 6], 3, 2, flat(2, 9, 6, 6, 8, 7)),
    "before a step": claim(APART, 2, 2, flat(1, 5), blocked(6)),
    "modulo 2": claim([[1, 3, 5]], 1, 1, flat(1, 3), modulo2=True),
    "transposed": claim([[3], [5]], 2, 1, flat(1, 2), transposed=True, lower=2),
    "in a branch case": in_branch_cases(1),
    "a free basis": claim(CIRCUIT_OF_FOUR, 1, 1, flat(1, 6), basis="free"),
}

ABOVE = "above r - x - l = "
FORGED = {
    "the example, one higher": (claim(TRIANGLE, 3, 3, flat(3, 6, 7)), ABOVE + "2 - 0 - 0"),
    "a difference": (claim(SHARING, 2, 2, flat(2, 4, 5)), ABOVE + "2 - 1 - 0"),
    "nothing survives": (claim([[1, 1]], 1, 1, flat(1, 0, 1)), ABOVE + "2 - 0 - 2"),
    "a difference with a factor": (claim([[1, 3]], 1, 1, flat(1, 2), ring="Q"), ABOVE + "1 - 1 - 0"),
    "an empty list": (claim(SUM3, 1, 1, flat(1)), ABOVE + "0 - 0 - 0"),
    "one flat twice": (claim(APART, 2, 2, flat(1, 5), flat(1, 5)), ABOVE + "0 - 0 - 0"),
    "a basis": (claim(SUM3, 0, 1, flat(1, 3), basis="free"), ABOVE + "1 - 0 - 1"),
    "in a branch case": (in_branch_cases(2), ABOVE),
    "more than it gains": (claim(TRIANGLE, 3, 2, flat(1, 6, 7)), "fall short"),
    "a gain of 0": (claim(SUM3, 1, 0, flat(0, 3)), "gain"),
    "a huge gain": (claim(SUM3, 1, 1, flat(2**60, 3)), "gain"),
    "no gain": (claim(SUM3, 1, 1, {"flat": [3]}), "missing"),
    "no such vector": (claim(SUM3, 1, 1, flat(1, 3, 4)), "number"),
    "another member": (claim(SUM3, 1, 1, flat(1, 3) | {"shared": []}), "not allowed"),
    "as a case of a split": (claim(APART, 2, 2, split(5, flat(1, 6))), "missing"),
    "as a move": (claim(SUM3, 1, 1, {"pursuit": [flat(1, 3)], "gain": 1}), "missing"),
    "version 3": (claim(SUM3, 1, 1, flat(1, 3)) | {"version": 3}, "needs version 4"),
}


@pytest.fixture(scope="module")
def verdict_on(node_verdicts):
    cases = {(True, name): honest for name, honest in HONEST.items()}
    cases |= {(False, name): forged for name, (forged, _) in FORGED.items()}
    return dict(zip(cases, node_verdicts(cases.values()), strict=True))


@pytest.mark.parametrize("name", HONEST)
def test_an_honest_flat_is_valid(verdict_on, name):
    assert verdict_on[True, name].startswith("valid: ")


@pytest.mark.parametrize("name", FORGED)
def test_a_forged_flat_is_refused_for_its_own_fault(verdict_on, name):
    assert re.match(f"invalid: .*({FORGED[name][1]})", verdict_on[False, name])


def lead(v):
    return next(filter(None, v))


def minus(ring, v, factor, u):
    return [(a - factor * b) % 2 if ring == "GF2" else a - factor * b for a, b in zip(v, u, strict=True)]


def quotient(ring, vectors, numbers):
    for number in numbers:
        if any(z := vectors[number]):
            vectors = [minus(ring, v, Fraction(v[z.index(lead(z))], lead(z)), z) for v in vectors]
    return vectors


def rank(ring, vectors):
    rest = [v for v in vectors if any(v)]
    return 1 + rank(ring, quotient(ring, rest, [0])) if rest else 0


def direction(ring, v):
    return tuple(Fraction(a, lead(v)) for a in v), ring == "Q" or abs(lead(v))


def ranks_by_definition(ring, old, numbers):
    """r, x and l, with none of the specification's shortcuts."""
    survivors = [pair for pair in zip(old, quotient(ring, old, numbers), strict=True) if any(pair[1])]
    firsts, differences = {}, []
    for v, image in survivors:
        u, other = firsts.setdefault(direction(ring, image), (v, image))
        differences.append(minus(ring, v, Fraction(lead(image), lead(other)), u))
    left_out = rank(ring, old) - rank(ring, [v for v, _ in survivors])
    return rank(ring, [old[number] for number in numbers]), rank(ring, differences), left_out


@pytest.mark.parametrize(("ring", "basis"), MODELS)
def test_the_ranks_after_a_quotient_are_those_of_the_definition(node_verdicts, ring, basis):
    rng, values = random.Random(1), (0, 0, 1) if ring == "GF2" else (0, 0, 0, 0, 0, 2, -2, 3)
    claims, ranks = [], []
    for _ in range(25):
        rows = [rng.choices(values, k=5) for _ in range(rng.randint(2, 5))]
        rows += [minus(ring, rng.choice(rows), rng.choice((1, -1, 2)), rng.choice(rows)) for _ in range(3)]
        vectors = (units(5) if basis == "fixed" else [[0] * 5] * 5) + rows
        earlier, numbers = (rng.choices(range(3, len(vectors)), k=k) for k in (1, 3))
        floor = len({direction(ring, v) for v in vectors if any(v)}) - rank(ring, vectors)
        claims.append(claim(rows, floor, 0, {"zero": earlier}, flat(9, *numbers), ring=ring, basis=basis))
        ranks.append(ranks_by_definition(ring, quotient(ring, vectors, earlier), numbers))
    assert all(len(set(column)) >= 2 for column in zip(*ranks, strict=True))
    found = [verdict.partition(ABOVE)[2] for verdict in node_verdicts(claims)]
    assert found == [" - ".join(map(str, each)) for each in ranks]
