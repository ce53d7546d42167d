"""`verify --lean` with the other flags of `verify`."""

import gzip
import json
import pickle

import pytest

import prover
from prover.auditing.certificate import certificate_bytes
from prover.lean.hints import substitutes
from tests.checker.models import proved
from tests.checker.proofs import evidence
from tests.running import ROOT, rows_of, run, save
from tests.schemes import strassen

pytestmark = pytest.mark.usefixtures("checker")


@pytest.fixture
def certificate(tmp_path):
    (tmp_path / "audit.json").write_bytes(certificate_bytes(prover.audit(strassen(), steps=20)))
    return tmp_path / "audit.json"


def test_the_json_is_that_of_verify(certificate):
    (plain,), (lean,) = (
        rows_of(run("verify", "--json", certificate, *more).stdout) for more in ((), ["--lean"])
    )
    assert "Lean has read the certificate" in lean["confirmed"].pop()
    assert lean == plain | {"checker": "lean"} and lean["valid"]


def test_however_the_certificate_is_saved(certificate):
    text = certificate.read_text()
    for given in (
        gzip.compress(text.encode()),
        text.encode("utf-16"),
        text.encode("utf-8-sig"),
        json.loads(text),
    ):
        verdict = pickle.loads(pickle.dumps(prover.verify(given, lean=True)))
        assert (verdict.valid, verdict.checker, verdict.figures["upper"]) == (True, "lean", 18)


def test_with_a_source(certificate, tmp_path):
    own = run("verify", "--lean", certificate, "--source", save(strassen(), tmp_path / "scheme.json"))
    assert own.exit_code == 0 and "It is about" in own.stdout and "Lean has read" in own.stdout
    other = run("verify", "--lean", certificate, "--source", "cn122")
    assert other.exit_code == 1 and "it is not about cn122" in other.stdout


def test_a_false_claim_is_invalid_and_a_missing_file_unreadable(certificate, tmp_path):
    certificate.write_text(certificate.read_text().replace('"lower":18', '"lower":19'))
    result = run("verify", "--lean", "--json", certificate, tmp_path / "none.json")
    assert [row["status"] for row in rows_of(result.stdout)] == ["invalid", "unreadable"]
    assert result.exit_code == 1


def test_what_lean_cannot_confirm_is_undecided(monkeypatch):
    result = run("verify", "--lean", ROOT / "encodings")
    assert result.exit_code == 3 and "undecided: Lean reads certificates" in result.stdout
    monkeypatch.setattr(substitutes, "_SEARCH_STEPS", 0)
    certificate = proved(
        [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]], "Z", "free", evidence(1, {"exhaust": 1})
    )
    verdict = prover.verify(certificate, lean=True)
    assert prover.verify(certificate) and not verdict
    assert (verdict.status, verdict.exit_code, verdict.figures) == ("undecided", 3, {})
    assert verdict.reason == "factors.F.evidence: Lean has no rule for `exhaust`"
