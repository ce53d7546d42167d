"""The Node checker accepts a count exactly as far as the specification does."""

import random
import re
from collections import Counter

import pytest

from tests.scripts import test_node_evidence as version_1
from tests.scripts import test_node_models as version_2
from tests.scripts.test_node_evidence import APART, EVEN, PAIRS, SUM3, SUM4, blocked
from tests.scripts.test_node_pursuit import claim

MULTIPLES = [[7], [29], [101], [311]]


def counted(rows, gain, **members):
    return claim(rows, gain, {"count": gain}, **members)


HONEST = {
    "the example": counted(MULTIPLES, 2),
    "one lonely row": counted(SUM3, 1, ring="GF2"),
    "less than it gains": claim(MULTIPLES, 1, {"count": 2}),
    "modulo 2": counted([[1, 3, 5]], 1, modulo2=True),
    "transposed": claim([[7, 29, 101, 311]], 2, {"count": 2}, transposed=True, lower=9),
}

SERVED, SOLE = "may serve all", "sole step"
FORGED = {
    "the example, one higher": (counted(MULTIPLES, 3), SERVED),
    "more than it gains": (claim(MULTIPLES, 3, {"count": 2}), "fall short"),
    "lonely inputs": (counted([[1, 0]], 1), SERVED),
    "a sum": (counted([[1, 1]], 1), SERVED),
    "a row whose double is a row": (counted([[3], [6]], 1), SERVED),
    "a triangle modulo 2": (counted(EVEN, 1, modulo2=True), SERVED),
    "two lonely rows with one sum": (counted([[4], [11]], 2), SERVED),
    "repeated rows": (counted(SUM4 * 5, 2), SERVED),
    "a gain of 0": (counted(MULTIPLES, 0), "count"),
    "a huge gain": (claim(MULTIPLES, 1, {"count": 2**60}), "count"),
    "another member": (claim(MULTIPLES, 2, {"count": 2, "gain": 2}), "not allowed"),
    "before a step": (claim(APART, 2, {"count": 1}, blocked(6)), SOLE),
    "after a step": (claim(APART, 2, blocked(5), {"count": 1}), SOLE),
    "before an idle step": (claim(SUM3, 1, {"count": 1}, {"zero": []}), SOLE),
    "before a branch": (claim(SUM3, 1, {"count": 1}, ring="GF2", branch=PAIRS), SOLE),
    "in a branch case": (
        claim(SUM3, 1, ring="GF2", branch=[each | {"steps": [{"count": 1}]} for each in PAIRS]),
        SOLE,
    ),
    "version 1": (version_1.claim(MULTIPLES, 2, {"count": 2}), "needs version 3"),
    "version 2": (counted(MULTIPLES, 2) | {"version": 2}, "needs version 3"),
    "over Q": (version_2.over_q(SUM3, 1, 1, {"count": 1}) | {"version": 3}, "not allowed over Q"),
    "a free basis": (version_2.free("Z", SUM3, 0, 1, {"count": 1}) | {"version": 3}, "not allowed over Z"),
}


@pytest.fixture(scope="module")
def verdict_on(node_verdicts):
    cases = HONEST | {name: forged for name, (forged, _) in FORGED.items()}
    cases["too many sums"] = counted([[4 * k + 3] for k in range(707)], 1)
    return dict(zip(cases, node_verdicts(cases.values()), strict=True))


@pytest.mark.parametrize("name", HONEST)
def test_an_honest_count_is_valid(verdict_on, name):
    assert verdict_on[name].startswith("valid: ")


@pytest.mark.parametrize("name", FORGED)
def test_a_forged_count_is_refused_for_its_own_fault(verdict_on, name):
    assert re.match(f"invalid: .*({FORGED[name][1]})", verdict_on[name])


def test_too_large_a_count_is_never_a_pass(verdict_on):
    assert verdict_on["too many sums"].startswith("too costly: ")


def highest_count(rows, ring):
    def sums(a, b):
        vectors = ([x + sign * y for x, y in zip(a, b, strict=True)] for sign in (1, -1))
        reduced = (tuple(x % 2 if ring == "GF2" else x for x in v) for v in vectors)
        return {max(v, tuple(-x for x in v)) for v in reduced if any(v)}

    inputs = set(map(tuple, version_2.units(len(rows[0]))))
    directions = inputs.union(*(sums(row, [0] * len(row)) for row in rows))
    near = [set().union(*(sums(t, a) for a in directions)) for t in directions - inputs]
    lonely = [each for each in near if not each & directions]
    degrees = sorted(Counter(x for each in lonely for x in each).values(), reverse=True)
    e = 0
    while sum(degrees[:e]) + (e * e if ring == "Z" else e * (e - 1) // 2) < len(lonely):
        e += 1
    return e


@pytest.mark.parametrize(("ring", "values", "inputs"), [("Z", range(-15, 16), 2), ("GF2", (0, 1), 9)])
def test_a_count_is_valid_up_to_the_gain_of_the_specification(node_verdicts, ring, values, inputs):
    rng = random.Random(1)
    maps = [[rng.choices(values, k=inputs) for _ in range(rng.randint(3, 14))] for _ in range(60)]
    gains = [highest_count(rows, ring) for rows in maps]
    assert len(set(gains)) >= 3
    pairs = list(zip(maps, gains, strict=True))
    honest = node_verdicts(counted(rows, gain, ring=ring) for rows, gain in pairs if gain)
    assert all(verdict.startswith("valid: ") for verdict in honest)
    greedy = node_verdicts(counted(rows, gain + 1, ring=ring) for rows, gain in pairs)
    assert all(SERVED in verdict for verdict in greedy)
