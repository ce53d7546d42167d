"""Lean confirms true certificates of orbits, and by itself no false one."""

import json
import random
import re

import pytest

import prover
from prover.checker import Status, check_bytes
from prover.lean.hints.certificates import hints_for
from prover.verifying.in_lean import confirmed_by
from tests.checker.certificates import encoded
from tests.checker.mutations import at, places, replaced
from tests.checker.orbit_forgeries import certificate, claiming, forgeries, true_ones
from tests.lean.alone import confirms, with_best_hints
from tests.lean.test_confirming import doubts
from tests.lean.test_forgeries import twisted
from tests.orbits import brute
from tests.running import ROOT

NO_EVIDENCE = {name: {"free": None, "raised": []} for name in "UVW"}


def test_the_true_cases_of_the_python_checker(checker):
    page = (ROOT / "docs/reference/orbit-certificate.md").read_text("utf-8")
    example = json.loads(re.search(r"```json\n(.*?)```", page, re.DOTALL)[1])
    assert doubts(checker, map(encoded, (example, *true_ones().values()))) == []


@pytest.mark.parametrize(
    ("name", "ring", "lower"), [("cn122", "Z", 55), ("cn122", "GF2", 55), ("2x3x4", "Z", 54)]
)
def test_a_fresh_audit_and_not_a_gate_more(checker, name, ring, lower):
    true = certificate(name, ring=ring)
    verdict = prover.verify(encoded(true), lean=True)
    assert (verdict.valid, verdict.kind, verdict.figures["lower"]) == (True, "orbit", lower)
    assert f"each scheme of the orbit needs {lower};" in verdict.confirmed[-1]
    assert not with_best_hints(checker, encoded(claiming(true, lower + 1)))


@pytest.mark.parametrize("shape", [(2, 2, 2), (1, 3, 2), (3, 1, 2), (2, 3, 1)])
def test_the_floors_are_those_of_all_changes_of_basis(checker, shape):
    scheme = brute.random_scheme(shape, random.Random(1), splits=3)
    least = brute.offset(scheme) + min(
        sum(mask.bit_count() > 1 for factor in each for mask in set(brute.masks(factor)))
        for each in brute.orbit(brute.matrices_of(scheme))
    )
    bare = certificate(scheme, steps=0) | {"bounds": NO_EVIDENCE}
    assert with_best_hints(checker, encoded(claiming(bare, least)))["lower"] == least
    assert not with_best_hints(checker, encoded(claiming(bare, least + 1)))


def test_a_forgery_passes_only_if_its_claim_is_true(checker):
    """Lean reads no evidence, so it may confirm a true claim that has a bad proof."""
    trues = [(true, hints_for(encoded(true))) for true in true_ones().values()]
    passed = 0
    for name, data, _ in forgeries():
        forged = json.loads(data)
        same = [(true, hints) for true, hints in trues if true["maps"] == forged["maps"]] or trues
        if with_best_hints(checker, data) or any(confirms(checker, data, hints) for _, hints in same):
            true, _ = same[0]
            assert forged["lower"] <= true["lower"], name
            assert claiming(true, forged["lower"]) | {"bounds": forged["bounds"]} == forged, name
            passed += 1
    assert 0 < passed < len(forgeries())


def test_no_figure_or_coefficient_can_change_under_good_hints(checker):
    true = true_ones()["Strassen"]
    hints = hints_for(encoded(true))
    assert confirms(checker, encoded(true), hints)["lower"] == 15
    for path in places(true):
        if type(value := at(true, path)) is int and not {"bounds", "factors", "version"} & set(path):
            assert not confirms(checker, encoded(replaced(true, path, value + 2)), hints), path


def test_no_hints_lift_the_bound_past_a_circuit(checker):
    true, chance = true_ones()["2x3x3"], random.Random(1)
    hints, forged = json.loads(hints_for(encoded(true))), encoded(claiming(true, true["upper"] + 1))
    everywhere = {
        name: table | {"raised": [[[j, hint] for j in range(28)]] * 28}
        for name, table in hints["bounds"].items()
        for row in table["raised"]
        for _, hint in row
    }
    assert everywhere
    for bounds in (hints["bounds"] | everywhere, *(twisted(chance, hints["bounds"]) for _ in range(30))):
        assert not confirms(checker, forged, hints | {"bounds": bounds})


def test_without_its_evidence_the_bound_is_undecided(checker):
    true = true_ones()["2x3x3"]
    verdict = confirmed_by(checker, check_bytes(encoded(true)), encoded(true | {"bounds": NO_EVIDENCE}))
    assert verdict.status is Status.UNDECIDED
    assert verdict.reason == "Lean: could not confirm the lower bound of the orbit"
