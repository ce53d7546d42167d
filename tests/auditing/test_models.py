"""The whole way of an audit, in each cost model."""

import csv
import io
import json
from fractions import Fraction

import pytest

import prover
from prover.algebra import LinearMap, Ring, Scheme
from prover.formats import Item
from tests.running import audit_rows, certificates, hard_scheme, run, save
from tests.schemes import strassen

MODELS = [(ring, basis) for ring in ("Z", "GF2", "Q") for basis in ("fixed", "free")]
each_model = pytest.mark.parametrize(("ring", "basis"), MODELS)


def flags(ring, basis, steps=30):
    return "--ring", ring, "--basis", basis, "--steps", steps


def rescaled_strassen():
    """Each product has a factor moved from its share in C to its left operand."""
    scheme = strassen(Ring.Q)

    def scaled(factor, power):
        rows = [[Fraction(r + 2) ** power * x for x in row] for r, row in enumerate(factor.dense())]
        return LinearMap.from_dense(rows, Ring.Q)

    return Scheme(scaled(scheme.u, 1), scheme.v, scaled(scheme.w, -1), scheme.shape)


@pytest.fixture
def small(tmp_path):
    return save(strassen(), tmp_path / "strassen.json")


@each_model
def test_a_result_is_stored_checked_and_recalled(small, tmp_path, monkeypatch, ring, basis):
    out = tmp_path / "out"
    (row,) = audit_rows(small, *flags(ring, basis), "--out", out)
    cost = 12 if basis == "free" else 18
    assert (row["ring"], row["basis"], row["lower"], row["upper"]) == (ring, basis, cost, cost)
    (stored,) = certificates(out).values()
    assert json.loads(stored)["version"] == 4
    assert run("verify", out).exit_code == 0
    monkeypatch.delattr(Item, "read")
    assert audit_rows(small, *flags(ring, basis), "--out", out) == [row]


def test_one_folder_keeps_the_models_apart(small, tmp_path):
    out = tmp_path / "out"
    shared = [audit_rows(small, *flags(*model), "--out", out)[0] for model in reversed(MODELS)]
    assert [row["upper"] for row in shared] == [12, 18] * 3
    assert len(certificates(out)) == len(MODELS)


@each_model
def test_a_longer_run_goes_on_from_the_stored_bounds(tmp_path, ring, basis):
    out, path = tmp_path / "out", save(hard_scheme(), tmp_path / "hard.json")
    (first,) = audit_rows(path, *flags(ring, basis, 20), "--out", out)
    (second,) = audit_rows(path, *flags(ring, basis, 1), "--seed", 1, "--out", out)
    assert first["lower"] <= second["lower"] <= second["upper"] <= first["upper"]


@each_model
def test_claims_are_judged_in_the_model(small, ring, basis):
    cost = 12 if basis == "free" else 18
    questions = [("--claim", cost), ("--claim", cost + 1), ("--suffices", cost + 1), ("--suffices", cost - 1)]
    codes = [run("audit", small, *flags(ring, basis), "--explain", *each).exit_code for each in questions]
    assert codes == [0, 1, 0, 1]


@each_model
def test_workers_share_one_scheme(small, ring, basis):
    result = prover.audit(small, ring=ring, basis=basis, time=20, jobs=2)
    assert result.lower == result.upper == (12 if basis == "free" else 18) and prover.verify(result)


def test_a_file_with_fractions_is_audited_over_q_and_loses_its_scalings(tmp_path):
    path = save(rescaled_strassen(), tmp_path / "scaled.json")
    (row,) = audit_rows(path, "--steps", 200)
    assert (row["ring"], row["lower"], row["upper"], row["scalings"]) == ("Q", 18, 18, 0)
    assert run("audit", path, "--ring", "Z").exit_code == 2
    assert prover.audit(path, basis="free", steps=30).upper == 12


def test_tables_never_add_up_two_models(small, tmp_path):
    scaled, report = save(rescaled_strassen(), tmp_path / "scaled.json"), tmp_path / "report.html"
    table = run("audit", small, scaled, "--steps", 30, "--report", report).stdout
    assert " 18" in table and " 36" not in table and ">36<" not in report.read_text()
    rows = csv.DictReader(io.StringIO(run("audit", small, scaled, "--steps", 30, "--csv").stdout))
    assert [row["ring"] for row in rows] == ["Z", "Q"]
