"""The releases' result folders, certificates and checkpoints open whole, and runs go on from them."""

import json
import shutil
import subprocess
from collections import defaultdict

import pytest

import prover
from tests.release.recording import (
    CALLS,
    CERTIFICATES,
    FIRST,
    MISREAD,
    SECOND,
    assert_json_kept,
    assert_kept,
    copy_to,
)
from tests.running import ROOT, audit_rows, certificates, rows_of, run


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(copy_to(tmp_path))


@pytest.mark.parametrize("path", CERTIFICATES, ids=lambda path: f"{path.parent.name}/{path.name[:18]}")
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
    assert printed.count(": valid") == len(CERTIFICATES) == 8 + 37


@pytest.mark.parametrize("name", ["audit.json", "audit-factor.json", "audit-open.json"])
def test_a_finished_run_is_not_done_again(tmp_path, monkeypatch, name):
    def search(*_, **__):
        raise AssertionError("searched again")

    monkeypatch.setattr("prover.auditing.job.audit_document", search)
    call = CALLS[f"1c1fa27/{name}"]
    result = run(*call.arguments)
    assert result.exit_code == 0, result.stdout
    assert_json_kept(call.printed, result.stdout)
    (folder,) = call.outputs
    assert certificates(tmp_path / folder) == certificates(FIRST / folder)


@pytest.mark.parametrize("index", ["kept", "lost"])
def test_with_no_budget_a_folder_gives_its_bounds_as_rows_objects_and_a_page(tmp_path, index):
    if index == "lost":
        shutil.rmtree("results/.index-v1")
    rows = audit_rows("inputs", "--steps", 0, "--out", "results", "--report", "page.html")
    results = prover.audit_collection("inputs", steps=0, out="results")
    for old, row, result in zip(rows_of(CALLS["1c1fa27/audit.json"].printed), rows, results, strict=True):
        assert_kept(old, row)
        assert_kept(old, result.to_json())
        assert old["file"].removeprefix("inputs/") in (tmp_path / "page.html").read_text()
    assert certificates(tmp_path / "results").keys() == certificates(FIRST / "results").keys()


def test_a_result_in_the_wrong_ring_is_given_only_when_that_ring_is_asked_for():
    shutil.copy(MISREAD, "inputs")
    (old,) = (row for row in rows_of(CALLS["1c1fa27/audit.json"].printed) if row["file"] == "inputs/bits.txt")
    (new,) = audit_rows(old["file"], "--steps", 200, "--out", "results")
    assert (old["ring"], new["ring"]) == ("Z", "GF2")
    assert new["certificate"] != old["certificate"]
    (asked,) = audit_rows(old["file"], "--ring", "Z", "--steps", 0, "--out", "results")
    assert_kept(old | {"notes": ["the file is over GF2, and is read over Z as asked"]}, asked)


def test_a_longer_budget_improves_the_stored_certificate(tmp_path):
    (old,) = rows_of(CALLS["1c1fa27/audit-open.json"].printed)
    (new,) = audit_rows("inputs/3x3x4.json", "--steps", 200, "--seed", 1, "--out", "open-results")
    assert_kept(old, new)
    assert prover.verify(old["certificate"]).figures["lower"] == new["lower"] > old["lower"]
    assert len(certificates(tmp_path / "open-results")) == 1


@pytest.mark.parametrize("steps", [0, 300, 600])
def test_a_search_goes_on_from_its_checkpoint(tmp_path, steps):
    (old,) = rows_of(CALLS["1c1fa27/search.json"].printed)
    found = prover.search("inputs/2x3x3.json", steps=steps, seed=2, out="searched")
    assert found.upper <= old["upper"]
    spent = round(found.steps), found.moves
    if steps == 0:
        assert spent == (old["search"]["steps"], old["search"]["moves"])
        assert (found.path, found.scheme) == (old["scheme"], prover.read(FIRST / old["scheme"]).subject)
    else:
        assert old["search"]["steps"] + (steps - 300) / 2 <= spent[0] <= 1.1 * steps
        assert spent[1] >= old["search"]["moves"]
    assert len(list(tmp_path.glob("searched/*.checkpoint"))) == 1
    assert prover.verify(found.certificate)


def test_the_second_release_left_each_version_in_each_model_that_has_it():
    found = defaultdict(set)
    for path in SECOND.glob("models/*results/*.json"):
        stated = json.loads(path.read_text())
        found[stated["version"]].add((stated["ring"], stated.get("basis", "fixed")))
    assert {version: len(models) for version, models in found.items()} == {1: 2, 2: 4, 3: 4, 4: 6}


def in_models(command):
    calls = {name: call for name, call in CALLS.items() if call.folder.name == "models"}
    return pytest.mark.parametrize(
        "name", [name for name, call in calls.items() if call.arguments[0] == command]
    )


@pytest.fixture
def later(tmp_path, monkeypatch):
    monkeypatch.chdir(copy_to(tmp_path / "later", SECOND) / "models")
    return tmp_path / "later"


@in_models("audit")
@pytest.mark.parametrize("index", ["kept", "lost"])
def test_a_folder_of_any_model_gives_every_figure_that_it_gave(later, monkeypatch, name, index):
    call = CALLS[name]
    (folder,) = call.outputs
    if index == "lost":
        shutil.rmtree(later / folder / ".index-v1")
    else:
        monkeypatch.delattr("prover.auditing.job.audit_document")
    for _ in ("checked", "recalled"):
        rows = rows_of(run(*call.arguments, *["--steps", 0] * (index == "lost")).stdout)
        for old, new in zip(rows_of(call.printed), rows, strict=True):
            assert_kept(old, new)
            assert index == "lost" or (old | {"record": new["record"]}).items() <= new.items()
    assert index == "lost" or certificates(later / folder) == certificates(SECOND / folder)
    assert run("verify", later / folder).exit_code == 0


@in_models("search")
def test_a_search_in_any_model_goes_on_from_its_checkpoint(later, name):
    call = CALLS[name]
    (old,), (folder,) = rows_of(call.printed), call.outputs
    (same,) = rows_of(run(*call.arguments, "--steps", 0).stdout)
    assert (same["search"]["steps"], same["starts"]) == (old["search"]["steps"], old["starts"])
    assert (same["scheme"], same["certificate"], same["upper"]) == (
        old["scheme"],
        old["certificate"],
        old["upper"],
    )
    (more,) = rows_of(run(*call.arguments, "--steps", 600).stdout)
    assert more["search"]["steps"] > old["search"]["steps"] and more["upper"] <= old["upper"]
    assert len(list((later / folder).glob("*.checkpoint"))) == 1
    assert run("verify", later / folder).exit_code == 0
