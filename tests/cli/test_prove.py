import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from dratify import check_proof, parse_dimacs

from prover.cli.main import main

ROOT = Path(__file__).resolve().parents[2]
CERTIFICATE = (ROOT / "certificates/cn122.json").read_bytes()


@pytest.fixture
def prove(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main(list(map(str, arguments)))
        return stopped.value.code, *capsys.readouterr()

    return run


def test_the_theorem_is_printed_with_its_limits(prove):
    code, out, err = prove()
    assert (code, err) == (0, "")
    assert re.findall(r"(\w): 9 -> 23 +(\d+) +(\d+) +No +(\d+)", out) == [
        ("U", "14", "12", "13"),
        ("V", "15", "13", "14"),
        ("W", "15", "13", "14"),
    ]
    for words in ("14 + 23 - 9 = 28", "13 + 14 + 28 = 55", "all 729", "this orientation", "Not proved"):
        assert words in out


def test_one_factor_shows_its_circuit_and_claims_no_total(prove):
    code, out, _ = prove("--factor", "u")
    assert code == 0
    assert "u13 = -u12 + u10" in out
    assert "Why 12 gates can't do" in out
    assert "55" not in out


def test_json_and_the_files(prove):
    code, out, _ = prove("--json", "--output", "c.json", "--evidence", "new/folder")
    row = json.loads(out)
    expected = {"shape": [3, 3, 3], "rank": 23, "ring": "Z", "lower": 55, "upper": 55, "verdict": "optimal"}
    assert code == 0
    assert row.items() >= (expected | {"published": None, "certificate": "c.json"}).items()
    assert row["factors"]["W"] == {"floor": 13, "lower": 14, "upper": 14}
    assert Path("c.json").read_bytes() == CERTIFICATE
    for name in "UVW":
        formula, proof = (Path(f"new/folder/{name}.{suffix}").read_text() for suffix in ("cnf", "drat"))
        assert check_proof(parse_dimacs(formula), proof).ok


def test_json_of_one_factor_counts_its_stage(prove):
    row = json.loads(prove("--factor", "W", "--json")[1])
    assert (list(row["factors"]), row["lower"], row["upper"]) == (["W"], 28, 28)


def test_the_certificate_can_go_to_standard_output(prove):
    assert prove("--output", "-") == (0, CERTIFICATE.decode(), "")


@pytest.mark.parametrize("line_end", [b"\r\n", b"\n"])
def test_the_source_file_gives_the_same_bytes(prove, shared, line_end):
    published = (shared / "data/collection/3x3x3_m23_cr58_cn122_ZT_reduced.json").read_bytes()
    Path("source.json").write_bytes(published.replace(b"\r\n", line_end))
    code, out, err = prove("--source", "source.json", "--output", "c.json", "--json")
    assert (code, json.loads(out)["published"]) == (0, 58)
    assert Path("c.json").read_bytes() == CERTIFICATE
    assert ("line ends" in err) == (line_end == b"\n")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--source missing.json --output c.json", "missing.json"),
        ("--source file --output c.json", "file"),
        ("--source file --output ./file", "overwrite"),
        ("--output missing/c.json", "can't be written"),
        ("--output .", "can't be written"),
        ("--evidence file", "it is a file"),
        ("--factor X", "--factor"),
        ("--factor U --output c.json", "all three factors"),
        ("--json --output -", "standard output"),
    ],
)
def test_bad_input_gets_one_line_and_leaves_no_file(prove, arguments, cause):
    Path("file").write_text('{"n": [3, 3')
    code, out, err = prove(*arguments.split())
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert cause in err
    assert [path.name for path in Path().iterdir()] == ["file"]


def test_the_proof_needs_no_kernel_and_no_other_library():
    absent = "dict.fromkeys(['prover.kernel._native', 'numpy', 'lark', 'jinja2', 'distributed'])"
    program = f"import sys; sys.modules.update({absent}); from prover.cli.main import main; main(['--json'])"
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, check=True)
    assert json.loads(done.stdout)["upper"] == 55
