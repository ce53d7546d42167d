"""A small file of each kind that people keep, through the command line. expected.tsv has the answers."""

import csv
import json
from pathlib import Path

import pytest

from tests.running import rows_of, run

FOLDER = Path(__file__).parent / "ordinary"
ROWS = [
    row | {"path": folder / row["file"]}
    for folder in (FOLDER, FOLDER / "more")
    for row in csv.DictReader((folder / "expected.tsv").open(), delimiter="\t", quoting=csv.QUOTE_NONE)
]

NAMED_IN_THE_MESSAGE = {
    "sms-triple-mod3_L.sms": ["mod 3", "outside the model", "--ring Z"],
    "slp-undefined-temporary.slp": ["line 1", "'t1' is never defined"],
    "blocks-cut-after-second.txt": ["third block, W, is missing"],
    "equations-one-sign-wrong.txt": ["over Z", "c(2,1)"],
    "json-not-z2-one-sign-wrong.json": ["over Z", "has coefficient"],
    "aes-matrix-in-bytes.txt": ["not bits", "--polynomial"],
    "complex-coefficients.exp": ["complex coefficient 'i'", "outside the model"],
    "matlab-factors.mat": ["MATLAB", "writematrix"],
    "sms-triple-semifield9_L.sms": ["order 9", "mod 3", "--ring Z"],
    "ss-structured-rank1.npy": ["numerator and denominator", "structured product"],
    "sg-333-rank27.npy": ["numerator and denominator", "structured product"],
    "verilog-constant-multiplier.v": ["--ring Z", "a doubling costs one", "--ring Q", "constants are free"],
    "xor-program-relabelled-first.txt": ["line 1 "],
    "matlab-recursive-blocks.m": ["calls and ranges are not read", "m1 = (a11 + a22) * (b11 + b22)"],
    "blocks-approximate-with-sum.txt": ["line 2", "x", "approximate scheme"],
    "sms-letter-for-a-root.sms": ["line 1", "sqrt(2)", "irrational"],
    "xor-beside-minus.txt": ["'^'", "'-'", "no one ring"],
    "matrix-ring-denied.txt": ["line 1 says 'XOR'", "--ring"],
}


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['file']} {row['flags']}")
def test_expected(row):
    flags = [] if row["flags"] == "-" else row["flags"].split()
    result = run("audit", row["path"], *flags, "--steps", 50, "--json")
    assert result.exit_code == int(row["exit"]), result.stderr
    if result.exit_code:
        assert all(words in result.stderr for words in NAMED_IN_THE_MESSAGE[row["file"]]), result.stderr
        assert "proved" not in result.stdout
        return
    expected, found = json.loads(row["expect"]), rows_of(result.stdout)
    assert len(found) == expected.pop("count", 1)
    floors = [each["floor"] for each in found[0]["factors"].values()]
    assert {key: (found[0] | {"floors": floors})[key] for key in expected} == expected
    assert found[0]["format"] and found[0]["ring_reason"]
    assert bool(found[0]["convention"]) == bool(found[0]["shape"])
