"""What forgeries do not reach in the evidence checker: its packed arithmetic and its limits."""

import json
import random
import re
from pathlib import Path

import pytest

from prover.checker import Status, check, standalone
from prover.checker.standalone import Instance, Map, Meter, Model
from tests.checker.certificates import lone
from tests.checker.flat_forgeries import BOTH, CLUSTER
from tests.checker.forgeries import APART
from tests.checker.models import proved
from tests.checker.proofs import blocked, evidence, instance, quotient, split, zero


def test_the_example_of_the_specification():
    text = (Path(__file__).resolve().parents[2] / "docs/reference/evidence.md").read_text("utf-8")
    example = json.loads(re.findall(r"```json\n(.*?)```", text, re.S)[0])
    assert check(lone(APART, "Z", example, 4)).figures["verdict"] == "optimal"


@pytest.mark.parametrize(("ring", "largest"), [("GF2", 1), ("Z", 1), ("Z", 3), ("Z", 200), ("Z", 2**30)])
def test_packed_quotients_are_those_in_fractions_up_to_a_change_of_basis(ring, largest):
    chance, modulus = random.Random(largest), 2 * (ring == "GF2")
    for _ in range(12):
        rows = [[chance.randint(0 if modulus else -largest, largest) for _ in range(6)] for _ in range(6)]
        vectors = instance(rows)
        packed = Instance.of(Map(6, [{i: x for i, x in enumerate(v) if x} for v in vectors]), Model(ring))
        for number in chance.sample(range(12), 6):
            packed, vectors = packed.sent_to_zero([number], Meter(1)), quotient(vectors, number, ring)
            forms = [packed.packing.unpacked(vector) for vector in packed.vectors]
            assert all(abs(x) <= packed.largest for form in forms for x in form.values())
            assert list(map(bool, forms)) == list(map(any, vectors))
            for row, form in zip(rows, forms[6:], strict=True):  # each row is still that sum of the inputs
                total = [sum(x * forms[i].get(c, 0) for i, x in enumerate(row)) for c in range(6)]
                assert [x % 2 if modulus else x for x in total] == [form.get(c, 0) for c in range(6)]


@pytest.mark.parametrize(
    ("limit", "value", "cause"),
    [
        ("MOST_VECTORS", 7, "vectors"),
        ("MOST_ENTRIES", 7 * 5, "vectors"),
        ("MOST_PASSED", 4 * 7 * (5 + 32), "passes"),
        ("MOST_LOOKUPS", 3, "look-ups"),
        ("MOST_HELD", 1, "memory"),
        ("MOST_DEPTH", 1, "depth"),
    ],
)
def test_each_limit_is_counted_as_specified(monkeypatch, limit, value, cause):
    certificate = lone(APART, "Z", evidence(2, split(blocked(5), 2, 0, shared=[blocked(6)])), 4)
    monkeypatch.setattr(standalone, limit, value)
    assert check(certificate).valid
    monkeypatch.setattr(standalone, limit, value - 1)
    assert check(certificate).status is Status.TOO_COSTLY
    assert check(certificate).reason.endswith(f"past the limit on {cause}")


def test_a_flat_needs_no_more_passes_than_specified(monkeypatch):
    certificate, one_pass = proved(CLUSTER, "Z", "fixed", evidence(2, BOTH, zero())), 9 * (6 + 32)
    monkeypatch.setattr(standalone, "MOST_PASSED", (3 * 2 + 2) * one_pass)
    assert check(certificate).valid
    monkeypatch.setattr(standalone, "MOST_PASSED", (3 * 2 + 2) * one_pass - 1)
    assert check(certificate).reason.endswith("past the limit on passes")
