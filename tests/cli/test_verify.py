import json
import subprocess

import pytest

import prover
from tests.running import ROOT, rows_of, run, start
from tests.schemes import strassen


@pytest.fixture
def good(tmp_path):
    return tmp_path / prover.audit(strassen(), out=tmp_path).certificate


def test_both_kinds_of_certificate_and_the_floor_proofs_pass(good):
    result = run("verify", good, ROOT / "certificates" / "cn122.json", ROOT / "encodings", "--json")
    assert result.exit_code == 0
    assert [row["kind"] for row in rows_of(result.stdout)] == ["audit", "paper", "evidence"]


def test_a_false_claim_outranks_an_unreadable_file(good, tmp_path):
    (tmp_path / "cut.json").write_bytes(good.read_bytes()[:50])
    assert run("verify", tmp_path).exit_code == 2
    (tmp_path / "forged.json").write_text(json.dumps(json.loads(good.read_text()) | {"upper": 17}))
    result = run("verify", tmp_path)
    assert result.exit_code == 1
    assert "forged.json: invalid: upper" in result.stdout
    assert "1 of 3 valid" in result.stdout


def test_a_certificate_of_one_factor_does_not_pass_for_the_whole_scheme(tmp_path):
    path = prover.audit(strassen(), factor="U", out=tmp_path).certificate
    assert "U alone" in run("verify", path).stdout.splitlines()[0]


def test_a_folder_without_certificates_is_no_pass(tmp_path):
    assert run("verify", tmp_path).exit_code == 2
    (tmp_path / "notes.txt").touch()
    assert run("verify", tmp_path).exit_code == 2


def test_standard_input(good):
    with start("verify", "-", stdin=subprocess.PIPE) as process:
        assert "valid: optimal at 18" in process.communicate(good.read_text())[0]


def test_the_example_of_the_specification_is_valid():
    specification = (ROOT / "docs" / "reference" / "certificate.md").read_text(encoding="utf-8")
    assert prover.verify(specification.split("```json")[1].split("```")[0].encode())
