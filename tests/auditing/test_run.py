import json
import random
from dataclasses import FrozenInstanceError, replace

import pytest

import prover
from prover.algebra import LinearMap, Ring, Scheme, factor_maps, naive_circuit, stage_maps
from prover.auditing import certify
from prover.auditing.certificate import certificate_bytes, decode
from prover.auditing.run import audit_document
from prover.auditing.settings import Settings
from prover.bounds.budget.limits import Budget
from prover.bounds.lower.prover import LowerProver
from prover.checker import Status, Verdict
from tests.brute_force import brute_force_cost, random_map
from tests.running import hard_scheme
from tests.schemes import classical, strassen

ONE_AUXILIARY = [[1, 1, 1, 0], [1, 1, 0, 1]]


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_bounds_enclose_the_cost_of_random_stages_and_pass_the_checker(ring):
    rng, met = random.Random(ring.value), 0
    for _ in range(60):
        w = random_map(rng, ring, most_inputs=3)
        cost = brute_force_cost(w.transposed(), most_auxiliaries=2)
        if cost is None or not any(w.rows):
            continue
        result = audit_document(
            prover.Document("w", "object", Scheme(w, w, w, None)),
            Settings(Budget(steps=rng.choice([0, 1, 30])), factor="W"),
        )
        assert result.lower <= cost <= result.upper
        assert result.circuits["W"].computes(w.transposed())
        assert prover.verify(result).figures["lower"] == result.lower
        met += result.verdict == "optimal"
    assert met > 30


def test_the_totals_count_the_transpose_of_w():
    result = prover.audit(strassen(), steps=100)
    assert [each.upper for each in result.factors.values()] == [5, 5, 5]
    assert (result.lower, result.upper, result.verdict) == (18, 18, "optimal")
    assert prover.audit(classical(2, 3, 2), steps=0).lower == 8


def test_steps_and_seed_repeat_exactly():
    first, again = (prover.audit(hard_scheme(), steps=40, seed=3) for _ in range(2))
    assert certificate_bytes(first) == certificate_bytes(again)
    assert certificate_bytes(first) != certificate_bytes(prover.audit(hard_scheme(), steps=40, seed=4))


def test_an_audit_never_gives_more_gates_than_the_files_own_program():
    good = prover.audit(hard_scheme(), steps=60)
    again = prover.audit(good, steps=0, seed=9)
    assert again.upper <= again.published == good.upper


def test_going_on_from_a_result_keeps_its_bounds():
    document = prover.read(hard_scheme())
    good = audit_document(document, Settings(Budget(steps=60)))
    assert good.lower > audit_document(document, Settings(Budget(steps=0))).lower
    again = audit_document(document, Settings(Budget(steps=0)), good)
    assert certificate_bytes(again) == certificate_bytes(good)


def test_a_result_or_certificate_as_input_keeps_its_checked_bounds(tmp_path):
    good = prover.audit(hard_scheme(), steps=40, out=tmp_path)
    assert good.lower > prover.audit(hard_scheme(), steps=0).lower
    again = [prover.audit(each, steps=0) for each in (good, good.certificate, certificate_bytes(good))]
    again += prover.audit_collection(good.certificate, steps=0)
    assert [certificate_bytes(each) for each in again] == [certificate_bytes(good)] * 4
    assert prover.audit(good, steps=0, factor="U").lower == good.factors["U"].lower
    assert prover.audit(good, steps=0, ring="GF2").factors["U"].evidence is None


def test_the_bounds_of_a_forged_input_are_not_used():
    forged = json.loads(certificate_bytes(prover.audit(ONE_AUXILIARY)))
    forged["factors"]["F"]["evidence"] = None
    result = prover.audit(json.dumps(forged).encode(), steps=0)
    assert (result.lower, result.upper) == (2, 3)
    assert "not used" in result.notes[-1]


def test_a_certificate_reads_back_as_its_result():
    result = prover.audit(hard_scheme(), steps=20)
    back = decode(certificate_bytes(result), result.name)
    assert (back.subject, back.circuits, back.lower) == (result.subject, result.circuits, result.lower)


def test_a_bound_above_a_circuit_is_an_error_and_no_result(monkeypatch):
    monkeypatch.setattr(LowerProver, "bound", property(lambda _: 99))
    with pytest.raises(prover.ReplayError, match="exceeds a replayed circuit"):
        prover.audit(ONE_AUXILIARY, steps=10)


def test_a_bound_that_its_evidence_does_not_prove_is_an_error_and_no_result(monkeypatch):
    monkeypatch.setattr(LowerProver, "evidence", lambda _: {"modulo2": False})
    with pytest.raises(prover.ReplayError, match="the checker refuses"):
        prover.audit(ONE_AUXILIARY, steps=10)


def test_a_bound_too_costly_to_check_is_only_searched(monkeypatch):
    monkeypatch.setattr(certify, "check_bytes", lambda _: Verdict(Status.TOO_COSTLY, "past the limit"))
    result = prover.audit(ONE_AUXILIARY, steps=10)
    assert result.to_json()["factors"] == {"F": {"floor": 2, "lower": 2, "upper": 3, "searched": 3}}
    assert result.verdict == "open"
    assert "not certified" in result.notes[-1]


def interrupt(*_):
    raise KeyboardInterrupt


@pytest.mark.parametrize("place", [(LowerProver, "run"), (certify, "check_bytes")])
def test_ctrl_c_gives_the_best_so_far_and_no_unchecked_bound(monkeypatch, place):
    monkeypatch.setattr(*place, interrupt)
    with pytest.raises(KeyboardInterrupt) as raised:
        prover.audit(ONE_AUXILIARY, steps=10)
    result = raised.value.result
    assert (result.interrupted, result.lower, result.verdict) == (True, 2, "open")
    assert result.circuits["F"].computes(LinearMap.from_dense(ONE_AUXILIARY))


def test_a_refuted_claim_cuts_the_budget_short(monkeypatch):
    monkeypatch.setattr("prover.bounds.budget.limits.AFTER_REFUTATION", 5)
    result = prover.audit(hard_scheme(), claim=1, steps=10**9)
    assert result.claim.status == "refuted"


def test_published_counts_only_the_audited_stages():
    circuits = {name: naive_circuit(each) for name, each in stage_maps(strassen()).items()}
    document = replace(prover.read(strassen()), circuits=circuits)
    assert [prover.audit(document, factor=each).published for each in (None, "u", "W")] == [18, 5, 8]


def test_results_are_frozen():
    result = prover.audit(strassen())
    assert list(result.factors) == list(factor_maps(result.subject))
    with pytest.raises(FrozenInstanceError):
        result.published = 1
    with pytest.raises(TypeError):
        result.factors["U"] = result.factors["V"]


@pytest.mark.parametrize("source", [[[1, 1]], ONE_AUXILIARY, "2x2x2"])
@pytest.mark.parametrize("steps", [0, 10])
def test_every_verdict_meets_the_checker_once(monkeypatch, tmp_path, source, steps):
    seen, check = [], certify.check_bytes
    monkeypatch.setattr(certify, "check_bytes", lambda data: seen.append(data) or check(data))
    result = prover.audit(source, steps=steps, out=tmp_path)
    assert seen.count(certificate_bytes(result)) == 1


@pytest.mark.parametrize("status", [Status.INVALID, Status.TOO_COSTLY])
def test_at_the_floor_nothing_is_optimal_without_the_checker(monkeypatch, status):
    monkeypatch.setattr(certify, "check_bytes", lambda _: Verdict(status, "the reason"))
    with pytest.raises(prover.ReplayError, match="the reason"):
        prover.audit([[1, 1]])


def test_a_wrong_floor_is_an_error_and_no_result(monkeypatch):
    monkeypatch.setattr(LinearMap, "floor", 3)
    with pytest.raises(prover.ReplayError, match="the checker refuses"):
        prover.audit(ONE_AUXILIARY, steps=0)


def test_a_claim_says_what_it_assumes():
    assert prover.audit("2x2x2", claim=14).claim.reason.startswith("a program of three separate stages needs")
    assert prover.audit("2x2x2", claim=15).claim.reason.endswith("none in three separate stages has fewer")
    assert prover.audit("2x2x2", factor="U", claim=3).claim.reason.startswith(
        "every circuit needs at least 4"
    )
