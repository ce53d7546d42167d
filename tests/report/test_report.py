import html
import re
import shlex
import tracemalloc
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

import prover
from prover.algebra import LinearMap
from prover.auditing.result import AuditFailure
from prover.cli.main import main
from prover.errors import OutputError, ReplayError
from prover.report.page import Report
from tests.schemes import nested, strassen
from tests.writers.subjects import result_of


def page_of(path, *outcomes):
    with Report(path) as report:
        for outcome in outcomes:
            report.add(outcome)
    return path.read_text(encoding="utf-8")


def test_a_path_ending_in_svg_gets_the_plot_alone(tmp_path):
    text = page_of(tmp_path / "plot.SVG", result_of(strassen(), "s", published=21), AuditFailure("x", "bad"))
    assert {"Additions of 1 scheme", "21", "18"} <= set(ElementTree.fromstring(text).itertext())


@pytest.mark.parametrize("name", ["missing/report.html", "."])
def test_a_path_that_cannot_be_written_is_refused_before_any_work(name, tmp_path):
    with pytest.raises(OutputError, match="can't be written"):
        Report(tmp_path / name).__enter__()


def test_a_wrong_circuit_is_not_shown_and_the_old_report_stays(tmp_path):
    path = tmp_path / "report.html"
    path.write_text("old")
    result = result_of(strassen(), "s")
    with pytest.raises(ReplayError):
        page_of(path, result, replace(result, factors={**result.factors, "U": result.factors["V"]}))
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(("factor", "line"), [("U", "l1 = a11 + a22"), ("W", "c12 = m3 + m5")])
def test_one_factor_alone(factor, line, tmp_path):
    result = result_of(strassen(), "s")
    page = page_of(tmp_path / "report.html", replace(result, factors={factor: result.factors[factor]}))
    assert f"stage {factor} alone" in page and line in page
    assert "multiplications" not in page


def test_a_large_scheme_has_its_program_and_no_picture(tmp_path):
    page = page_of(tmp_path / "report.html", result_of(nested(strassen(), strassen()), "s"))
    assert "m49 = " in page and "Too large to read" in page
    assert 'class="figure circuit"' not in page


def test_only_errors(tmp_path):
    page = page_of(tmp_path / "report.html", AuditFailure("x.json", "x.json: is empty"))
    assert ">is empty<" in page and "<svg" not in page


def test_what_was_added_is_not_held_in_memory(tmp_path):
    result = result_of(LinearMap.from_dense([[1, 1]]), "map")
    page_of(tmp_path / "warm.html", result)
    tracemalloc.start()
    try:
        with Report(tmp_path / "report.html") as report:
            for number in range(100):
                report.add(replace(result, notes=(f"{number:0100000}",)))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < (tmp_path / "report.html").stat().st_size / 4


def test_the_command_on_the_page_checks_the_certificate_of_a_real_audit(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    prover.write(strassen(), "json", "strassen.json")

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(arguments)
        assert stop.value.code == 0
        return capsys.readouterr().out

    run("audit", "strassen.json", "--out", "it's <here>", "--report", "report.html")
    command = re.search('class="command"><code>(.*?)</code>', Path("report.html").read_text("utf-8"))[1]
    assert "optimal at 18" in run(*shlex.split(html.unescape(command))[1:])

    run("audit", "strassen.json", "--out", "it's <here>", "--steps", "0", "--report", "plot.svg")
    assert "proved optimal" in ElementTree.parse("plot.svg").getroot().itertext()
