"""The release's result folders, certificates and checkpoint open whole, and runs go on from them."""

import json
import shutil
import subprocess

import pytest

import prover
from tests.release.recording import (
    CALLS,
    CERTIFICATES,
    MISREAD,
    RELEASE,
    assert_json_kept,
    assert_kept,
    copy_to,
)
from tests.running import ROOT, audit_rows, certificates, rows_of, run


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(copy_to(tmp_path))


@pytest.mark.parametrize("path", CERTIFICATES, ids=lambda path: f"{path.parent.name}/{path.name[:12]}")
def test_a_certificate_holds_and_an_audit_goes_on_from_it(path):
    stated, verdict = json.loads(path.read_text()), prover.verify(path)
    assert verdict, verdict.reason
    assert (verdict.figures["lower"], verdict.figures["upper"]) == (stated["lower"], stated["upper"])
    factor = "V" if list(stated["factors"]) == ["V"] else None
    result = prover.audit(path, steps=0, factor=factor)
    assert stated["lower"] <= result.lower <= result.upper <= stated["upper"]
    assert prover.verify(result)


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js")
def test_the_second_checker_accepts_every_certificate():
    printed = subprocess.check_output(
        ["node", ROOT / "scripts/check_certificate.mjs", *CERTIFICATES], text=True
    )
    assert printed.count(": valid") == len(CERTIFICATES) == 8


@pytest.mark.parametrize("name", ["audit.json", "audit-factor.json", "audit-open.json"])
def test_a_finished_run_is_not_done_again(tmp_path, monkeypatch, name):
    def search(*_, **__):
        raise AssertionError("searched again")

    monkeypatch.setattr("prover.auditing.job.audit_document", search)
    call = CALLS[name]
    result = run(*call.arguments)
    assert result.exit_code == 0, result.stdout
    assert_json_kept(call.printed, result.stdout)
    (folder,) = call.outputs
    assert certificates(tmp_path / folder) == certificates(RELEASE / folder)


@pytest.mark.parametrize("index", ["kept", "lost"])
def test_with_no_budget_a_folder_gives_its_bounds_as_rows_objects_and_a_page(tmp_path, index):
    if index == "lost":
        shutil.rmtree("results/.index-v1")
    rows = audit_rows("inputs", "--steps", 0, "--out", "results", "--report", "page.html")
    results = prover.audit_collection("inputs", steps=0, out="results")
    for old, row, result in zip(rows_of(CALLS["audit.json"].printed), rows, results, strict=True):
        assert_kept(old, row)
        assert_kept(old, result.to_json())
        assert old["file"].removeprefix("inputs/") in (tmp_path / "page.html").read_text()
    assert certificates(tmp_path / "results").keys() == certificates(RELEASE / "results").keys()


def test_a_result_in_the_wrong_ring_is_given_only_when_that_ring_is_asked_for():
    shutil.copy(MISREAD, "inputs")
    (old,) = (row for row in rows_of(CALLS["audit.json"].printed) if row["file"] == "inputs/bits.txt")
    (new,) = audit_rows(old["file"], "--steps", 200, "--out", "results")
    assert (old["ring"], new["ring"]) == ("Z", "GF2")
    assert new["certificate"] != old["certificate"]
    assert_kept(old, *audit_rows(old["file"], "--ring", "Z", "--steps", 0, "--out", "results"))


def test_a_longer_budget_improves_the_stored_certificate(tmp_path):
    (old,) = rows_of(CALLS["audit-open.json"].printed)
    (new,) = audit_rows("inputs/3x3x4.json", "--steps", 200, "--seed", 1, "--out", "open-results")
    assert_kept(old, new)
    assert prover.verify(old["certificate"]).figures["lower"] == new["lower"] > old["lower"]
    assert len(certificates(tmp_path / "open-results")) == 1


@pytest.mark.parametrize("steps", [0, 300, 600])
def test_a_search_goes_on_from_its_checkpoint(tmp_path, steps):
    (old,) = rows_of(CALLS["search.json"].printed)
    found = prover.search("inputs/2x3x3.json", steps=steps, seed=2, out="searched")
    assert found.upper <= old["upper"]
    spent = round(found.steps), found.moves
    if steps == 0:
        assert spent == (old["search"]["steps"], old["search"]["moves"])
        assert (found.path, found.scheme) == (old["scheme"], prover.read(RELEASE / old["scheme"]).subject)
    else:
        assert old["search"]["steps"] + (steps - 300) / 2 <= spent[0] <= 1.1 * steps
        assert spent[1] >= old["search"]["moves"]
    assert len(list(tmp_path.glob("searched/*.checkpoint"))) == 1
    assert prover.verify(found.certificate)
