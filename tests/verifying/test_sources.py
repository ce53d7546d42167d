"""Is this certificate about that scheme?"""

import gzip
import json
import random
import shutil
from dataclasses import replace
from fractions import Fraction

import pytest

import prover
from prover.algebra import LinearMap, Ring, Scheme, factor_maps, scaled
from prover.auditing.certificate import certificate_bytes
from prover.verifying.matching import first_difference
from tests.running import ROOT, rows_of, run, save
from tests.scheduling.programs import winograd
from tests.schemes import classical, strassen

each_model = pytest.mark.parametrize(
    ("ring", "basis"), [(ring, basis) for ring in Ring for basis in ("fixed", "free")]
)


def moved(scheme, rng, units):
    """The same products in another order, with a unit moved among the three rows of each."""
    products = list(zip(*(each.rows for each in factor_maps(scheme).values()), strict=True))
    rng.shuffle(products)
    factors = [(a, b, 1 / Fraction(a * b)) for a, b in (rng.choices(units, k=2) for _ in products)]
    maps = (
        replace(
            each,
            rows=tuple(scaled(x[at], row[at], scheme.ring) for x, row in zip(factors, products, strict=True)),
        )
        for at, each in enumerate(factor_maps(scheme).values())
    )
    return Scheme(*maps, scheme.shape)


@each_model
def test_order_and_what_the_model_leaves_free_make_no_difference(ring, basis):
    result, rng = prover.audit(strassen(ring), basis=basis, steps=5), random.Random(0)
    units = {Ring.Z: (1, -1), Ring.GF2: (1,), Ring.Q: (1, -1, 2, Fraction(-3, 5))}[ring]
    for _ in range(5):
        verdict = prover.verify(result, source=moved(strassen(ring), rng, units))
        assert verdict, verdict.reason
        assert verdict.confirmed[-1].startswith("It is about")
    other = prover.verify(result, source=winograd(ring))
    assert (bool(other), other.exit_code, other.figures) == (False, 1, {})
    assert "the source's product 1, (a11) * (b11) into c11 + c12 + c21 + c22, is not in" in other.reason


def one_product(u, v, w, ring):
    return Scheme(*(LinearMap.from_dense([[each]], ring) for each in (u, v, w)), None)


def test_only_a_unit_may_move_and_the_product_must_stay():
    assert first_difference(one_product(2, 1, 1, Ring.Z), one_product(1, 2, 1, Ring.Z))
    assert not first_difference(one_product(2, 1, 1, Ring.Q), one_product(1, 2, 1, Ring.Q))
    assert first_difference(one_product(2, 1, 1, Ring.Q), one_product(1, 1, 1, Ring.Q))
    assert first_difference(one_product(-1, 1, 1, Ring.Z), one_product(1, 1, 1, Ring.Z))
    assert not first_difference(one_product(0, -1, 1, Ring.Z), one_product(0, 1, 1, Ring.Z))


@pytest.mark.parametrize(
    ("source", "difference"),
    [
        ([[0, -1, -1], [1, 1, 0], [1, 1, 1]], None),
        ([[1, 1, 0], [0, 1, 1], [1, 1, -1]], "row 3, x1 + x2 - x3, is not in"),
        ([[1, 1, 0], [0, 1, 1], [1, 1, 0]], "row 3, x1 + x2, is there more often"),
        ([[2, 2, 0], [0, 1, 1], [1, 1, 1]], "row 1, 2*x1 + 2*x2"),
        ([[1, 1, 0], [0, 1, 1]], "3 inputs to 2 outputs"),
        ([[0.5, 1, 0], [0, 1, 1], [1, 1, 1]], "over Z"),
        (b"# ring: GF2\n1 1 0\n0 1 1\n1 1 1\n", "the source is over GF(2), and the certificate over Z"),
        (strassen(), "rank-7 2x2x2"),
    ],
)
def test_a_lone_map_is_held_against_its_rows(source, difference):
    verdict = prover.verify(prover.audit([[1, 1, 0], [0, 1, 1], [1, 1, 1]], steps=5), source=source)
    assert verdict.valid if difference is None else difference in verdict.reason and verdict.exit_code == 1


def test_the_command_takes_any_source_that_audit_does(tmp_path):
    own, other = save(strassen(), tmp_path / "own.json"), save(winograd(), tmp_path / "other.json")
    mod_2 = prover.audit(own, ring="GF2", factor="U", out=tmp_path / "out").certificate
    assert run("verify", mod_2, "--source", own).exit_code == 0
    assert run("verify", mod_2, "--source", "-", input=own.read_bytes()).exit_code == 0
    assert run("verify", mod_2, "--source", own, "--ring", "Z").exit_code == 1
    for source in (other, "cn122", save(classical(2, 2, 2), tmp_path / "eight.json")):
        result = run("verify", tmp_path / "out", "--source", source)
        assert (result.exit_code, f"invalid: it is not about {source}: " in result.stdout) == (1, True)
    missing = run("verify", mod_2, "--source", tmp_path / "missing.json")
    assert (missing.exit_code, "missing.json" in missing.stderr, missing.stdout) == (2, True, "")
    assert run("verify", mod_2, "--key", "2").exit_code == 2


@each_model
def test_a_name_of_the_catalogue_is_a_source(ring, basis):
    result = prover.audit("2x3x3", ring=ring, basis=basis, steps=0)
    assert prover.verify(result, source="2x3x3") and not prover.verify(result, source="3x3x2")


def test_the_papers_evidence_is_about_cn122():
    assert run("verify", ROOT / "encodings", "--source", ROOT / "certificates/cn122.json").exit_code == 0
    assert run("verify", ROOT / "encodings", "--source", "2x2x2").exit_code == 1


def test_cn122s_certificate_is_not_about_another_published_scheme(shared):
    files = sorted((shared / "data/collection").glob("3x3x3_m23_*"))
    result = prover.audit("cn122", steps=0)
    assert len(files) > 3
    assert [path.name for path in files if prover.verify(result, source=path)] == [
        "3x3x3_m23_cr58_cn122_ZT_reduced.json"
    ]


@each_model
def test_a_folder_ties_each_scheme_to_its_certificate(tmp_path, ring, basis):
    found = prover.search("2x2x3", ring=ring, basis=basis, steps=20, out=tmp_path)
    assert "It is about" in run("verify", tmp_path).stdout
    prover.write(classical(2, 2, 3, ring), "reduced-json", found.path)
    result = run("verify", tmp_path, "--json")
    (row,) = rows_of(result.stdout)
    assert (result.exit_code, row["valid"], found.path in row["reason"]) == (1, False, True)


def test_a_scheme_without_a_certificate_is_named(tmp_path):
    found = prover.search("2x2x2", steps=1, out=tmp_path)
    shutil.copy(found.path, tmp_path / "lone_reduced.json")
    result = run("verify", tmp_path)
    assert (result.exit_code, "lone_reduced.json: has no certificate" in result.stderr) == (0, True)


def test_gzipped_files_are_checked_and_tied_too(tmp_path):
    data = certificate_bytes(prover.audit(strassen()))
    (tmp_path / "s_certificate.json.gz").write_bytes(gzip.compress(data))
    assert prover.verify(gzip.compress(data), source=strassen()) and prover.verify(
        json.loads(data), source=strassen()
    )
    assert prover.audit(gzip.compress(data), steps=0).verdict == "optimal"
    for scheme, exit_code in ((strassen(), 0), (winograd(), 1)):
        (tmp_path / "s_reduced.json.gz").write_bytes(
            gzip.compress(prover.write(scheme, "reduced-json").encode())
        )
        assert run("verify", tmp_path).exit_code == exit_code
