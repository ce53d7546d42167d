"""Every recorded call of the releases, made again."""

import json
import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest

import prover
from tests.release.recording import (
    CALLS,
    FIRST,
    assert_csv_kept,
    assert_json_kept,
    assert_kept,
    assert_text_kept,
    copy_to,
    flags_in,
)
from tests.running import rows_of, run

HELP = [name for name, call in CALLS.items() if "--help" in call.arguments]
# A search that stays open need not repeat. test_stored.py goes on from those.
REPEATED = [name for name, call in CALLS.items() if call.folder.name != "models"]
A, B = np.array([[2, 3], [5, 7]]), np.array([[11, 13, 17], [19, 23, 29]])


@pytest.fixture
def replay(tmp_path, monkeypatch):
    """Makes a call in a copy of the recording that lacks what the call wrote. Gives what it prints."""

    def printed(name):
        call = CALLS[name]
        monkeypatch.chdir(copy_to(tmp_path, call.release) / call.folder)
        written = [tmp_path / path for path in call.outputs]
        for path in written:
            shutil.rmtree(path) if path.is_dir() else path.unlink()
        result = run(*call.arguments)
        assert result.exit_code == call.exit_code, result.stderr
        assert all(path.exists() for path in written)
        return result.stdout

    return printed


@pytest.mark.parametrize("name", REPEATED)
def test_a_call_ends_as_it_did_and_keeps_its_keys_columns_and_figures(replay, name):
    old, new = CALLS[name].printed, replay(name)
    if "--json" in CALLS[name].arguments:
        assert_json_kept(old, new)
    elif "--csv" in CALLS[name].arguments:
        assert_csv_kept(old, new)
    else:
        assert_text_kept(CALLS[name].arguments, old, new)


@pytest.mark.parametrize("name", HELP)
def test_every_flag_is_still_offered_and_is_in_a_recorded_call(name):
    call = CALLS[name]
    command = call.arguments[:-1]
    assert flags_in(call.printed) <= flags_in(run(*command, "-h").stdout)
    calls = [each.arguments for each in CALLS.values()]
    own = [each for each in calls if each[:1] == command or (not command and each[0].startswith("-"))]
    assert {flag for _, flag in flags_in(call.printed)} <= {word for each in own for word in each}


def test_the_papers_certificate_and_evidence_are_the_same_bytes(replay, tmp_path):
    assert replay("1c1fa27/paper.json") == CALLS["1c1fa27/paper.json"].printed
    replay("1c1fa27/paper-files.json")
    for name in ("paper.json", "evidence/U.cnf", "evidence/V.cnf", "evidence/W.cnf"):
        assert (tmp_path / "flags" / name).read_bytes() == (FIRST / "flags" / name).read_bytes()


@pytest.mark.parametrize("to", ["json", "reduced-json", "blocks", "exp", "mathematica", "maple", "equations"])
def test_an_export_reads_as_the_releases_does(replay, to):
    texts = CALLS[f"1c1fa27/export.{to}.txt"].printed, replay(f"1c1fa27/export.{to}.txt")
    old, new = (prover.read(text.encode()) for text in texts)
    assert (new.subject, new.published, new.format) == (old.subject, old.published, old.format)
    assert old.subject == prover.read(FIRST / "inputs/2x2x3.json").subject
    if to == "json":
        assert_kept(*map(json.loads, texts))
    elif to == "reduced-json":
        assert json.loads(texts[0]).keys() <= json.loads(texts[1]).keys()


@pytest.mark.parametrize("to", ["slp", "sms", "matrix"])
def test_three_files_read_as_the_releases_do(replay, tmp_path, to):
    replay(f"1c1fa27/export-{to}.txt")
    paths = CALLS[f"1c1fa27/export-{to}.txt"].outputs
    assert len(paths) == 3
    for path in paths:
        old, new = prover.read(FIRST / path), prover.read(tmp_path / path)
        assert (new.subject, new.published) == (old.subject, old.published)


def test_exported_python_keeps_its_functions(replay):
    module = {}
    exec(replay("1c1fa27/export.python.txt"), module)
    assert module["multiply"](A.tolist(), B.tolist()) == (A @ B).tolist()
    products = []
    module["multiply"](A=A, B=B, times=lambda x, y: products.append(1) or module["times"](x, y))
    assert len(products) == 11
    left, right = np.kron(A, A), np.kron(B, A.T)
    assert (module["multiply_arrays"](left, right, module["times"]) == left @ right).all()


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
@pytest.mark.parametrize("scalar", ["double", "long"])
def test_exported_c_still_builds_alone_and_multiplies_in_place(replay, tmp_path, scalar):
    (tmp_path / "scheme.c").write_text(replay("1c1fa27/export.c.txt"))
    (tmp_path / "main.c").write_text(
        f"#include <stdio.h>\ntypedef {scalar} T;\nvoid multiply(const T *, const T *, T *);\n"
        "int main(void) { T a[] = {2, 3, 5, 7}, b[] = {11, 13, 17, 19, 23, 29}; multiply(a, b, b);\n"
        '  for (int i = 0; i < 6; i++) printf("%d ", (int)b[i]); }\n'
    )
    define = [] if scalar == "double" else [f"-DSCALAR={scalar}"]
    subprocess.run(["cc", *define, "scheme.c", "main.c", "-o", "main"], cwd=tmp_path, check=True)
    assert list(map(int, subprocess.check_output(tmp_path / "main").split())) == list((A @ B).flat)


@pytest.mark.parametrize(
    ("to", "name"), [("latex", r"([a-c]_\{\d+\}|m_\{\d+\})"), ("dot", r"\b([a-cm]\d+) \[")]
)
def test_a_program_to_read_keeps_its_inputs_products_and_outputs(replay, to, name):
    old, new = CALLS[f"1c1fa27/export.{to}.txt"].printed, replay(f"1c1fa27/export.{to}.txt")
    assert set(re.findall(name, new)) == set(re.findall(name, old)) != set()
    assert "11 multiplications, 17 additions" in new


@pytest.mark.parametrize("name", ["1c1fa27/export-svg.txt", "1c1fa27/audit-plot.json"])
def test_a_picture_is_still_svg(replay, tmp_path, name):
    replay(name)
    (path,) = CALLS[name].outputs
    assert ElementTree.parse(tmp_path / path).getroot().tag == ElementTree.parse(FIRST / path).getroot().tag


@pytest.mark.parametrize(
    "change",
    [
        {"lower": 12},
        {"upper": 14},
        {"verdict": "open"},
        {"rank": 15.0},
        {"factors": {}},
        {"ring": "Q"},
        {"notes": ["new"]},
    ],
)
def test_the_comparison_notices_a_break(change):
    (row,) = rows_of(CALLS["1c1fa27/audit-factor.json"].printed)
    assert_kept(row, row | {"new": 1})
    with pytest.raises(AssertionError):
        assert_kept(row, row | change)


def test_the_comparison_notices_a_note_that_is_replaced():
    (row,) = rows_of(CALLS["1c1fa27/audit-ring.json"].printed)
    with pytest.raises(AssertionError):
        assert_kept(row, row | {"notes": ["something else"] * len(row["notes"])})


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("1c1fa27/export-svg.txt", "", "unasked"),
        ("1c1fa27/version.txt", "cn122-prove", "other"),
        ("1c1fa27/help-audit.txt", "  --claim", "  --assert"),
        ("1c1fa27/export-key.txt", "1 0", "1 1"),
        ("9b9d74a/export-c.txt", "size_t fast_gemm_workspace", "size_t room"),
        ("9b9d74a/export-python.txt", "def matmul", "def product"),
        ("9b9d74a/export-words.txt", "[15:0] a11", "[14:0] a11"),
    ],
)
def test_the_comparison_notices_a_break_in_text(name, old, new):
    call = CALLS[name]
    kept = call.printed if "version" not in name else f"cn122-prove {prover.__version__}\n"
    assert_text_kept(call.arguments, call.printed, kept)
    with pytest.raises(AssertionError):
        assert_text_kept(call.arguments, call.printed, kept.replace(old, new))
