import re
import sys

import pytest

import prover
from prover.algebra import Ring
from prover.cli.main import main
from prover.writers.table import FORMATS, READ_BACK, Use, format_named
from tests.schemes import classical, nested, strassen

ROWS = "1 1 1 0\n1 1 0 1\n1 1 1 1\n"
"""Seven additions row by row, and four at best."""


@pytest.fixture
def export(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    prover.write(strassen(), "reduced-json", "strassen.json")
    (tmp_path / "rows.txt").write_text(ROWS)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(["export", *arguments])
        return stop.value.code, *capsys.readouterr()

    return run


def test_help_lists_every_format(export):
    assert set(FORMATS) <= set(re.findall(r"[\w-]+", export("--help")[1]))


def test_writes_the_shortest_circuit_and_only_that_to_standard_output(export):
    code, out, err = export("rows.txt", "--to", "Python")
    namespace = {}
    exec(out, namespace)
    assert namespace["apply"]([1, 10, 100, 1000]) == [111, 1011, 1111]
    assert (code, out.count(" + "), err) == (
        0,
        4,
        "cn122-prove: rows.txt: 4 additions, depth 3; proved optimal\n",
    )


@pytest.mark.parametrize("to", READ_BACK)
def test_what_is_written_reads_back(export, to):
    code, out, err = export("strassen.json", "--to", to, "--output", f"out.{to}")
    assert (code, out) == (0, "")
    document = prover.read(re.search("wrote ([^,\n]+)", err)[1])
    assert document.subject == strassen()
    assert format_named(to).use is Use.COEFFICIENTS or document.published == 18


def test_steps_and_seed_repeat(export):
    prover.write(nested(strassen(), strassen()), "json", "large.json")
    first, second = (export("large.json", "--to", "c", "--steps", "30", "--seed", "5") for _ in range(2))
    assert first == second and first[0] == 0


def test_a_certificate_keeps_its_circuit_and_its_bound(export):
    certificate = prover.audit("rows.txt", out="results").certificate
    code, out, err = export(certificate, "--to", "c", "--steps", "0")
    assert code == 0 and " 4 additions." in out and "proved optimal" in err


def test_a_warning_is_one_line_beside_the_file(export):
    prover.write(classical(1, 10, 1), "json", "long.json")
    code, out, err = export("long.json", "--to", "exp")
    assert (code, out.count("\n"), err.count("\n")) == (0, 10, 1)
    assert err.startswith("cn122-prove: warning: with a side above 9")


def test_verilog(export):
    code, out, _ = export("rows.txt", "--to", "verilog", "--width", "12")
    assert (code, out.count(" + "), out.count("input wire signed [11:0]")) == (0, 4, 4)
    code, out, _ = export("rows.txt", "--to", "verilog", "--ring", "GF2")
    assert (code, out.count(" ^ ")) == (0, 4)


def test_ring(export):
    export("strassen.json", "--to", "json", "--ring", "GF2", "-o", "binary.json")
    assert prover.read("binary.json").subject == strassen(Ring.GF2)


@pytest.mark.parametrize(
    ("file", "said", "cost"), [("strassen.json", "the file's own program", 18), ("rows.txt", "each row", 7)]
)
def test_without_a_kernel(export, monkeypatch, file, said, cost):
    monkeypatch.setitem(sys.modules, "prover.kernel._native", None)
    code, out, err = export(file, "--to", "c")
    assert code == 0 and f" {cost} additions." in out
    assert "kernel is not installed" in err and said in err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("strassen.json --to fortran", "choose from json"),
        ("missing.json --to c", "missing.json"),
        ("strassen.json --to slp", "3 files"),
        ("strassen.json --to sms", "3 files"),
        ("strassen.json --to sms --basis free", "6 files"),
        ("rows.txt --to reduced-json", "lone map"),
        ("strassen.json --to c -o nowhere/out.c", "folder does not exist"),
        ("strassen.json --to c -o .", "is a folder"),
        ("strassen.json --to c -o ./strassen.json", "overwrite the input"),
        ("strassen.json --to c --time -1", "time"),
        ("rows.txt --to verilog", "--width"),
        ("rows.txt --to verilog --width 0", "from 1 to"),
        ("rows.txt --to verilog --width 8 --ring Q", "no fraction"),
        ("strassen.json --to c --basis any", "fixed or free"),
    ],
)
def test_a_wrong_call_gets_one_line_before_any_search(export, tmp_path, arguments, cause):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    code, out, err = export(*arguments.split())
    assert (code, out, err.count("\n")) == (2, "", 1) and cause in err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_triple_does_not_overwrite_itself(export):
    paths = prover.write(strassen(), "sms", "a")
    code, _, err = export("a_R.sms", "--to", "sms", "--ring", "GF2", "-o", "a")
    assert code == 2 and "overwrite" in err
    assert prover.read(paths[0]).subject == strassen()
