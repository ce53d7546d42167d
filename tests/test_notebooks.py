"""The functions `catalogue` and `report`, and what a notebook and NumPy make of a result."""

import json
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from xml.etree import ElementTree

import numpy
import pytest

import prover
from prover.algebra import LinearMap, Ring
from prover.wording import printable
from tests.running import ROOT, collection, run
from tests.schemes import strassen
from tests.writers.subjects import HOSTILE_NAME


def shown(result):
    root = ElementTree.fromstring(result._repr_html_())
    return root.find(".//caption").text, [[cell.text or "" for cell in row] for row in root.iter("tr")]


@pytest.mark.parametrize(
    "first", ["import prover.cli.main, prover.api", "from prover import catalogue, report"]
)
def test_the_functions_are_there_in_any_order_of_import(first):
    names = "prover.catalogue.__name__, prover.report.__name__"
    code = f"{first}; import prover.cataloguing.listing; print({names})"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT) == b"catalogue report\n"


@pytest.mark.parametrize("names", [(), ("cn122", "4x3x3")])
def test_the_catalogue_is_the_commands(names):
    printed = [json.loads(line) for line in run("catalogue", *names, "--json").stdout.splitlines()]
    entries = prover.catalogue(*names)
    assert [each.to_json() for each in entries] == printed and prover.catalogue(list(names)) == entries
    for entry, row, cells in zip(entries, printed, shown(entries)[1][1:], strict=True):
        for key in ("name", "rank", "ring", "basis", "additions", "scalings", "lower", "credit"):
            assert getattr(entry, key) == row[key]
        assert (cells[0], cells[3], list(entry.shape)) == (row["name"], f"{row['additions']:,}", row["shape"])


def test_the_catalogue_takes_newer_records_and_refuses_what_is_no_name(tmp_path):
    (tmp_path / "newer.tsv").write_text("shape\trank\tadditions\n2x2x2\t7\t14\n")
    assert prover.catalogue("2x2x2:7", records=tmp_path / "newer.tsv")[0].record.additions == 14
    for wrong in ("nothing", 3, (2, 2, 2), None):
        with pytest.raises(prover.InputError):
            prover.catalogue(wrong)


@pytest.mark.parametrize("ending", [".html", ".svg", ".tex"])
def test_the_report_is_the_commands(tmp_path, ending):
    folder = collection(tmp_path / "in", 2, strassen())
    (folder / "torn.json").write_text("{")
    run("audit", folder, "--steps", "5", "--report", tmp_path / f"command{ending}")
    path = prover.report(prover.audit_collection(folder, steps=5), str(tmp_path / f"function{ending}"))
    assert path.read_bytes() == (tmp_path / f"command{ending}").read_bytes()


def test_a_census_has_the_commands_report_and_a_table(tmp_path):
    run("census", "2x2x2", "--steps", "20", "--report", tmp_path / "command.html")
    counted = prover.census("2x2x2", steps=20)
    assert (
        prover.report(counted, tmp_path / "r.html").read_bytes() == (tmp_path / "command.html").read_bytes()
    )
    assert shown(counted)[1] == [["Minimum", "Classes"], ["15", "1"], ["more", "0"]]


def test_a_report_refuses_what_is_no_result_and_overwrites_no_input(tmp_path):
    [path] = prover.write(strassen(), "json", tmp_path / "scheme")
    result, before = prover.audit(path, steps=0), path.read_bytes()
    for results, output in ((str(path), "r.html"), ([result, 3], "r.html"), (result, "scheme")):
        with pytest.raises(prover.InputError):
            prover.report(results, tmp_path / output)
    with pytest.raises(prover.OutputError):
        prover.report(result, tmp_path / "r.pdf")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [before]


def test_after_ctrl_c_a_report_holds_what_was_finished(tmp_path):
    def results():
        yield prover.audit("2x2x2", steps=0)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        prover.report(results(), tmp_path / "r.html")
    assert "Audit of 1 scheme" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_a_result_shows_its_stages_and_keeps_its_name_as_text():
    caption, rows = shown(replace(prover.audit(strassen(), steps=50), name=HOSTILE_NAME))
    assert caption == f"{printable(HOSTILE_NAME)}: 2x2x2 matrix product over Z, rank 7: optimal"
    stages = [["U", "5", "5"], ["V", "5", "5"], ["W transposed", "8", "8"], ["Total", "18", "18"]]
    assert [row[:3] for row in rows[1:]] == stages
    free = prover.audit(strassen(), ring="Q", basis="free", steps=50)
    total = dict(zip(*shown(free)[1][::4], strict=True))
    assert (total["Circuit"], total["Scalings"], total["Conversion"]) == (
        "12",
        "0",
        str(free.conversion_additions),
    )
    assert shown(prover.audit(strassen(), orbit=True, steps=100))[1][-1][:3] == ["Whole orbit", "15", "15"]


@pytest.mark.parametrize(
    ("corner", "dtype"),
    [(-(2**63), "int64"), (2**63, object), (2**53 + 1, "int64"), (Fraction(1, 3), object)],
)
def test_the_array_of_a_map_is_its_matrix_exactly(corner, dtype):
    rows = [[corner, 0, -1], [0, 0, 0]]
    linear_map = LinearMap.from_dense(rows, Ring.Q)
    matrix = numpy.array(linear_map)
    assert (matrix.tolist(), matrix.dtype) == (rows, dtype)
    assert numpy.array(linear_map, float)[0, 0] == float(corner)
    with pytest.raises(ValueError, match="can't hold"):
        numpy.array(linear_map, "int8")


def test_the_arrays_of_a_scheme_multiply_matrices_and_read_back():
    scheme = prover.read("2x3x4").subject
    u, v, w = arrays = [numpy.array(each) for each in (scheme.u, scheme.v, scheme.w)]
    a, b = numpy.arange(6).reshape(2, 3), numpy.arange(12).reshape(3, 4) ** 2
    assert numpy.array_equal(w.T @ ((u @ a.ravel()) * (v @ b.ravel())), (a @ b).ravel())
    assert prover.read(arrays).subject == scheme
