"""A verdict says what it is about, in every checker."""

import gzip
import shutil
import subprocess
import sys

import pytest

import prover
from prover.auditing.certificate import certificate_bytes
from prover.checker.standalone import MOST_BYTES
from tests.running import ROOT, run

RECORDS = ROOT / "certificates/records"
MATRIX = [[1, 1, 0], [0, 1, 1]]
KARATSUBA = [[[1, 0], [1, 1], [0, 1]]] * 2 + [[[1, -1, 0], [0, 1, 0], [0, -1, 1]]]
CHECKERS = {
    "standalone": [sys.executable, "-I", ROOT / "prover/checker/standalone.py"],
    "node": ["node", ROOT / "scripts/check_certificate.mjs"],
}


def checked(checker, *paths):
    if checker == "verify":
        result = run("verify", *paths)
        return result.exit_code, result.stdout
    if not shutil.which(CHECKERS[checker][0]):
        pytest.skip("needs Node.js")
    done = subprocess.run([*CHECKERS[checker], *paths], capture_output=True, text=True)
    return done.returncode, done.stdout


@pytest.mark.parametrize("checker", ["verify", "standalone"])
@pytest.mark.parametrize(
    ("source", "options", "line", "gate"),
    [
        ("4x4x4:47", {"ring": "GF2"}, "for this 4x4x4 scheme of rank 47 over GF(2)", "x XOR y"),
        ("2x2x2", {}, "optimal at 15 additions, for this 2x2x2 scheme of rank 7 over Z", "x + y or x - y"),
        ("2x2x2", {"ring": "Q", "basis": "free"}, "rank 7 over Q with a free basis", "a*x + b*y"),
        ("2x2x2", {"factor": "V"}, "the stage of V alone in this 2x2x2 scheme of rank 7 over Z", "x + y"),
        (MATRIX, {"ring": "GF2"}, "linear map from 3 inputs to 2 outputs over GF(2)", "x XOR y"),
        (KARATSUBA, {"any_tensor": True}, "of rank 3 from 2 and 2 inputs to 3 outputs over Z", "x + y"),
    ],
)
def test_the_line_and_the_sentence_name_the_subject_and_the_model(
    tmp_path, checker, source, options, line, gate
):
    result = prover.audit(source, steps=0, out=tmp_path, **options)
    exit_code, printed = checked(checker, result.certificate)
    assert (exit_code, printed.splitlines()[0].endswith(line)) == (0, True)
    statement = prover.verify(result).figures["statement"]
    assert " ".join(printed.split()).endswith(statement)
    assert gate in statement and str(result.upper) in statement
    assert ("three separate stages" in statement) == (len(result.factors) == 3)
    assert ("changes of basis" in statement) == result.model.free


def test_every_line_of_a_folder_names_them():
    paths = [
        *RECORDS.glob("2x2x[2-4]_*certificate.json.gz"),
        ROOT / "certificates/cn122.json",
        ROOT / "encodings",
    ]
    lines = run("verify", *paths).stdout.splitlines()[: len(paths)]
    assert len(paths) > 3 and all(" scheme of rank " in line and line.endswith(" over Z") for line in lines)


@pytest.mark.parametrize("checker", ["verify", *CHECKERS])
def test_a_gzipped_certificate_is_read_within_the_limit(tmp_path, checker):
    data, path = certificate_bytes(prover.audit(MATRIX)), tmp_path / "packed.json.gz"
    for content, exit_code in (
        (gzip.compress(data), 0),
        (gzip.compress(data.replace(b'"lower":2', b'"lower":3')), 1),
        (gzip.compress(data)[:-5], 2),
        (gzip.compress(data + b" " * MOST_BYTES, 1), 2),
    ):
        path.write_bytes(content)
        assert checked(checker, path)[0] == exit_code
