"""`audit --orbit`, as a user meets it."""

import json
import random
import subprocess
import sys

import pytest

import prover
from prover.algebra import Ring
from prover.auditing import certify
from prover.bounds.orbit import search
from prover.checker import Status, Verdict, standalone
from tests.orbits import brute
from tests.running import audit_rows, run, save
from tests.schemes import classical, strassen


@pytest.fixture
def moved(tmp_path):
    return save(
        brute.moved_at_random(prover.read("2x3x3").subject, random.Random(3)), tmp_path / "moved.json"
    )


def test_cn122_needs_55_in_every_basis(tmp_path):
    (row,) = audit_rows("cn122", "--orbit", "--claim", 55, "--out", tmp_path)
    assert (row["lower"], row["upper"], row["claim"]["status"]) == (55, 55, "proved")
    assert "cn122" in row["catalogue"] and row["class"].startswith("3x3x3:23:")
    assert run("verify", tmp_path, "--source", "cn122").exit_code == 0
    alone = subprocess.run(
        [sys.executable, "-I", standalone.__file__, row["certificate"]], capture_output=True
    )
    assert b"valid: optimal at 55 additions, for the orbit" in alone.stdout
    assert audit_rows("cn122", "--orbit", "--suffices", 54, exit_code=1)[0]["claim"]["status"] == "refuted"


def test_the_summary_shows_the_change_the_class_and_the_proof(tmp_path):
    page = tmp_path / "report.html"
    shown = run(
        "audit", save(strassen(), tmp_path / "s.json"), "--orbit", "--explain", "--report", page
    ).stdout
    words = " ".join(shown.split())
    assert (
        "Q = [[" in shown and "Class: 2x2x2:7:" in shown and "Why the orbit needs at least 15 gates" in shown
    )
    assert (
        "The catalogue holds its class mod 2: 2x2x2:7" in words
        and "no scheme of the orbit takes fewer" in words
    )
    assert "no triple has a total under 15" in page.read_text()
    assert "lacks its class" in run("audit", save(classical(2, 2, 2), tmp_path / "c.json"), "--orbit").stdout


def test_the_certificate_is_about_both_schemes_and_exports_the_cheapest(moved, tmp_path):
    (row,) = audit_rows(moved, "--orbit", "--out", tmp_path / "out")
    cheapest = tmp_path / "cheapest.json"
    assert (
        run("export", row["certificate"], "--to", "reduced-json", "--time", 0, "-o", cheapest).exit_code == 0
    )
    assert prover.read(cheapest).published == 43
    assert prover.verify(row["certificate"], source=moved) and prover.verify(
        row["certificate"], source=cheapest
    )
    assert not prover.verify(row["certificate"], source=classical(2, 3, 3))
    (plain,) = audit_rows(row["certificate"], "--time", 0)
    assert plain["upper"] == 43 and "class" not in plain


def test_a_later_run_goes_on_from_the_bounds(moved, tmp_path):
    out = tmp_path / "out"
    (first,) = audit_rows(moved, "--orbit", "--steps", 0, "--out", out)
    (second,) = audit_rows(moved, "--orbit", "--steps", 10_000, "--out", out)
    assert (first["verdict"], second["verdict"], first["certificate"]) == (
        "open",
        "optimal",
        second["certificate"],
    )
    assert audit_rows(moved, "--orbit", "--steps", 0, "--out", out) == [second]
    (again,) = audit_rows(second["certificate"], "--orbit", "--steps", 0)
    assert (again["lower"], again["upper"], again["orbit"]) == (43, 43, second["orbit"])
    assert prover.audit(prover.audit(moved, orbit=True), steps=0).verdict == "optimal"
    (plain,) = audit_rows(moved, "--steps", 0, "--out", out)
    assert plain["certificate"] != second["certificate"] and "class" not in plain


def test_a_certificate_is_read_in_the_ring_that_is_asked_for(moved, tmp_path):
    (over_z,) = audit_rows(moved, "--orbit", "--steps", 10_000, "--out", tmp_path / "out")
    (row,) = audit_rows(over_z["certificate"], "--orbit", "--ring", "GF2", "--steps", 0, "--out", tmp_path)
    assert (row["ring"], row["lower"], row["upper"]) == ("GF2", 43, 43)
    assert prover.verify(row["certificate"], source=moved)
    over_q = run("audit", over_z["certificate"], "--orbit", "--ring", "Q")
    assert over_q.exit_code == 2 and "is over Q" in over_q.stderr
    bits = prover.audit(classical(1, 2, 1), orbit=True, ring="GF2")
    assert prover.audit(bits, ring="Z").ring is Ring.Z


def test_a_report_says_that_its_figures_are_an_orbits(tmp_path):
    reports = [tmp_path / f"report.{ending}" for ending in ("tex", "svg", "html")]
    run("audit", "2x2x2", "--orbit", *(f"--report={each}" for each in reports))
    assert all("Z, for the whole orbit" in each.read_text() for each in reports)


def test_the_same_steps_give_the_same_certificate(moved, tmp_path):
    rows = [audit_rows(moved, "--orbit", "--steps", 60, "--out", tmp_path / name)[0] for name in "ab"]
    assert len({(tmp_path / row["certificate"]).read_bytes() for row in rows}) == 1


def test_workers_share_one_orbit(moved, monkeypatch):
    monkeypatch.setattr(search, "_OPENING", (0.0, 0.0))
    monkeypatch.setattr(search, "_SPARSE_BASES", (0.1, 10.0))
    result = prover.audit(moved, orbit=True, jobs=2, time=600)
    assert (result.lower, result.upper) == (43, 43)


def test_ctrl_c_keeps_a_checked_bound(moved, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(search, "run_attempts", interrupt)
    with pytest.raises(prover.AuditInterrupted) as caught:
        prover.audit(moved, orbit=True)
    assert caught.value.result.lower < 43 and prover.verify(caught.value.result)


def test_evidence_that_is_too_costly_to_check_is_dropped(moved, monkeypatch):
    def frugal(data):
        is_long = any(each["raised"] for each in json.loads(data).get("bounds", {}).values())
        return Verdict(Status.TOO_COSTLY, "past a limit") if is_long else check_bytes(data)

    check_bytes = certify.check_bytes
    monkeypatch.setattr(certify, "check_bytes", frugal)
    result = prover.audit(moved, orbit=True)
    assert result.lower < result.upper == 43 and "the bound 43 is not certified: past a limit" in result.notes


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["4x4x5"], "sides up to 4 and a rank up to 200; audit --ring Q --basis free"),
        (["2x2x2", "--ring", "Q"], "is over Q"),
        (["2x2x2", "--basis", "free"], "holds for the whole orbit already"),
        (["2x2x2", "--factor", "U"], "leave out factor and depth"),
        (["2x2x2", "--depth", 3], "leave out factor and depth"),
        (["-"], "only a scheme that multiplies matrices"),
    ],
)
def test_what_has_no_orbit_here_is_refused(arguments, cause):
    result = run("audit", *arguments, "--orbit", input="[[1, 1], [1, -1]]")
    assert result.exit_code == 2 and cause in result.stderr
