"""Lean confirms whatever the prover writes, in every model and by every rule."""

import json
import math
import random

import pytest

import prover
from prover.algebra import Basis, LinearMap, Model, Ring, Scheme
from prover.auditing.certificate import certificate_bytes
from prover.bounds.lower.prover import LowerProver
from prover.checker import check_bytes
from prover.verifying.in_lean import confirmed_by
from tests.bounds.lower_checks import certificate_text, dense_map, padded
from tests.checker import guesses
from tests.checker.models import MODELS
from tests.checker.test_forgeries import GROUPS, cases
from tests.running import ROOT, rows_of, run
from tests.soundness import large

each_model = pytest.mark.parametrize(("ring", "basis"), MODELS)


def doubts(checker, certificates):
    """Why Lean does not confirm those that are valid."""
    verdicts = ((data, check_bytes(data)) for data in certificates)
    judged = [confirmed_by(checker, verdict, data) for data, verdict in verdicts if verdict]
    assert judged
    return [verdict.reason for verdict in judged if not verdict]


def test_every_certificate_of_the_project(checker):
    result = run("verify", "--lean", "--json", ROOT / "certificates")
    rows = rows_of(result.stdout)
    assert [(row["file"], row["reason"]) for row in rows if not row["valid"]] == []
    assert result.exit_code == 0 and len(rows) > 170
    assert {row["kind"] for row in rows} == {"paper", "audit", "orbit"}
    assert {row["checker"] for row in rows} == {"lean"}


def test_what_earlier_releases_stored(checker):
    stored = [path.read_bytes() for path in (ROOT / "tests/release").rglob("*.json")]
    assert {json.loads(data).get("version") for data in stored if check_bytes(data)} >= {1, 2, 3, 4}
    assert doubts(checker, stored) == []


@each_model
def test_fresh_audits_of_schemes(checker, ring, basis):
    results = [prover.audit(name, ring=ring, basis=basis, steps=150) for name in ("cn122", "2x4x4", "3x3x5")]
    results.append(prover.audit("2x3x3", ring=ring, basis=basis, steps=20, factor="W"))
    results.append(prover.audit("2x2x2", ring=ring, basis=basis, steps=20, depth=4))
    assert doubts(checker, map(certificate_bytes, results)) == []


@each_model
def test_fresh_audits_of_maps(checker, ring, basis):
    model, certificates = Model(Ring(ring), Basis(basis)), []
    for seed in range(25):
        rows = large(random.Random(seed), model).rows()
        result = prover.audit(LinearMap.from_dense(rows, model.ring), basis=basis, steps=12, seed=seed)
        certificates.append(certificate_bytes(result))
    assert any(b"split" in data or b"pursuit" in data for data in certificates)
    assert doubts(checker, certificates) == []


@each_model
def test_schemes_with_zero_rows_idle_inputs_and_a_low_rank(checker, ring, basis):
    rows = [[1, 1, 1, 0, 1, 0], [0] * 6, [1, 1, 0, 1, 0, 0], [1, 1, 1, 0, 1, 0], [0, 0, 1, -1, 1, 0]]
    matrix = LinearMap.from_dense(rows, Ring(ring))
    scheme = Scheme(matrix, matrix, matrix, None)
    assert prover.verify(prover.audit(scheme, basis=basis, any_tensor=True, steps=20), lean=True).valid


@pytest.mark.parametrize(
    ("matrix", "basis", "rule"),
    [
        (LinearMap.from_dense([[1, 5]]), "fixed", "branch"),
        (LinearMap.from_dense([[3, 5], [7, -2]]), "fixed", "branch"),
        (LinearMap.from_dense([[11, 0, 0, 0], [0, 1, 1, 1]]), "fixed", "branch"),
        (dense_map(random.Random(4), Ring.Z, 2, 80, range(-300, 301)), "fixed", "count"),
        (LinearMap.from_dense([[3, 0], [0, 3], [3, 3]]), "free", "prime"),
        (
            LinearMap.from_dense([[20001, 1, 1, 1, 0], [1, 1, 0, 1, 1], [1, 0, 1, 1, 1]]),
            "fixed",
            '"modulo2":true',
        ),
        (LinearMap.from_dense([[1, x, x * x] for x in range(5)], Ring.Q), "free", "exhaust"),
    ],
)
def test_the_rarer_rules(checker, matrix, basis, rule):
    for each in (matrix, padded(random.Random(1), matrix, Model(matrix.ring, Basis(basis)))):
        search = LowerProver(each, basis=Basis(basis))
        search.run(150, math.inf, 10**6)
        certificate = certificate_text(each, Basis(basis), search.bound, search.evidence())
        assert rule in certificate
        assert doubts(checker, [certificate.encode()]) == []


@pytest.mark.parametrize(("inputs", "rows"), [(0, 0), (0, 2), (3, 0), (3000, 1)])
@each_model
def test_empty_maps_and_a_long_sum(checker, ring, basis, inputs, rows):
    matrix = LinearMap.from_terms(inputs, [[(j, 1) for j in range(inputs)]] * rows, Ring(ring))
    floor = Model(matrix.ring, Basis(basis)).floor(matrix)
    assert doubts(checker, [certificate_text(matrix, Basis(basis), floor, None).encode()]) == []


def test_the_valid_cases_of_the_other_checkers(checker):
    valid = [case.data for group in GROUPS for case in cases(group) if case.exit_code == 0]
    assert doubts(checker, valid) == []


@each_model
def test_guessed_proofs_that_are_valid(checker, ring, basis):
    found = doubts(checker, [guess.data for guess in guesses.guesses(ring, basis)])
    assert [reason for reason in found if not reason.endswith("no rule for `exhaust`")] == []
