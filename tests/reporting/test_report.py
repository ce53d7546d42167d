import base64
import gzip
import html
import re
import shlex
import tracemalloc
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

import prover
from prover.algebra import LinearMap, Ring
from prover.auditing.result import AuditFailure
from prover.cli.main import main
from prover.errors import OutputError, ReplayError
from prover.reporting.page import Report
from prover.wording import printable
from tests.schemes import nested, strassen
from tests.writers.subjects import HOSTILE_FILE, compiled, free_result_of, result_of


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


@pytest.mark.parametrize("name", ["report.pdf", "report.CSV", "report.html.bak"])
def test_an_ending_that_we_cannot_write_is_refused_before_any_work(name, tmp_path, capsys):
    [scheme] = prover.write(strassen(), "json", tmp_path / "s.json")
    with pytest.raises(SystemExit) as stop:
        main(["audit", str(scheme), "--report", str(tmp_path / name)])
    out, err = capsys.readouterr()
    assert (stop.value.code, out) == (2, "") and ".tex for a LaTeX table" in err
    assert list(tmp_path.iterdir()) == [scheme]


def in_every_model():
    halves = LinearMap.from_dense([[Fraction(1, 2), 1], [Fraction(1, 2), -1]], Ring.Q)
    return [
        result_of(strassen(), HOSTILE_FILE, published=20),
        result_of(strassen(), "second", published=19),
        result_of(strassen(Ring.GF2), "binary", published=100),
        result_of(halves, "[halves]", format="matrix", ring_reason="the file has <fractions>"),
        free_result_of(strassen(Ring.Q), "free"),
        AuditFailure("100%.json", r"100%.json: \input{x} is not a number"),
    ]


def test_the_page_keeps_the_models_apart(tmp_path):
    outcomes = in_every_model()
    page, free = page_of(tmp_path / "report.html", *outcomes), outcomes[4]
    assert re.findall('<td class="ring">(.*?)<', page) == ["Z", "Z", "GF(2)", "Q", "Q with a free basis"]
    assert re.findall(r"of (\d+) published", page) == ["39", "100"]
    assert re.findall(r"of (\d+) in our circuits", page) == ["36", "18", "2", str(free.upper)]
    assert page.count('class="figure plot"') == 4
    assert ">2 + 1<" in page and "Q: the file has &lt;fractions&gt;" in page
    assert f"and 9 + {free.conversion_scalings} to convert" in page
    assert "Change of basis back to C: 3 additions" in page and page.count("whole orbit") == 1
    assert not re.search(r"\b1 (addition|scaling|scheme|gate|input)s", page)


def test_the_details_give_the_figures_of_a_recursion_and_the_record(tmp_path):
    result = prover.audit("2x2x2", steps=0)
    shown = dict(re.findall("<dt>(.*?)</dt><dd>(.*?)</dd>", page_of(tmp_path / "report.html", result)))
    assert (shown["Leading coefficient"], shown["Temporaries"]) == ("6", "2 blocks a level of recursion")
    assert shown["Growth factor"] == f"{result.growth_factor:.4g}"
    assert (
        shown["Public record"].startswith("15 additions (") and result.record.date in shown["Public record"]
    )


def test_the_latex_table_has_each_figure_and_keeps_names_as_text(tmp_path):
    text = page_of(tmp_path / "report.TEX", *in_every_model())
    assert re.findall("Additions over (.*?):", text) == ["Z", "GF(2)", "Q", "Q with a free basis"]
    assert (
        r"2$\times$2$\times$2:7 & 19 & -- & 5 & 5 & 8 & 18 & 18 & 3 & optimal & \raggedright \texttt{second}"
        in text
    )
    assert r"2$\times$2 map & -- & -- & -- & -- & -- & 2 + 1 & 2 & 1 & optimal" in text
    plain = re.sub(r"\\symbol\{(\d+)\}|\\allowbreak\{\}", lambda code: f"<{code[1]}>" * bool(code[1]), text)
    names = re.findall(r"\\texttt\{(.*?)\}", plain)
    assert not set("".join(names)) & set("\\{%$&#^_~")
    decoded = [re.sub(r"<(\d+)>", lambda code: chr(int(code[1])), name) for name in names]
    assert decoded[0] == printable(HOSTILE_FILE).replace("é", r"\xe9")
    assert decoded[-2:] == ["100%.json", r"\input{x} is not a number"]


@pytest.mark.parametrize("count", [0, 20])
def test_the_latex_table_compiles_within_its_margins(tmp_path, count):
    recorded = replace(prover.audit("2x2x2", steps=0), name="2x2x2_m7_cr15_fv100_cn24_ZT_reduced.json")
    log = compiled(page_of(tmp_path / "report.tex", *[*in_every_model(), recorded] * count), tmp_path)
    assert r"Overfull \hbox" not in log


def test_both_tables_label_a_row_by_shape_and_rank_and_give_the_record(tmp_path):
    results = [prover.audit("cn122", steps=0), prover.audit("cn122", steps=0, factor="U")]
    page, text = (page_of(tmp_path / name, *results) for name in ("report.html", "report.tex"))
    record = results[0].record
    assert re.findall('<tr [^>]*><td class="shape"><a [^>]*>(.*?)<', page) == [
        "3×3×3:23",
        "3×3×3:23, U alone",
    ]
    assert re.findall('<td class="record [^>]*>(.*?)<', page) == [str(record.additions), "–"]
    assert rf"3$\times$3$\times$3:23 & 55 & {record.additions}$^{{1}}$ & 13 &" in text
    assert record.date in text.replace(r"\allowbreak{}", "").partition(r"\noindent $^{1}$")[2]


@pytest.mark.parametrize("ending", [".html", ".svg", ".tex"])
@pytest.mark.parametrize("absolute", [False, True])
def test_a_report_names_no_folder(tmp_path, monkeypatch, ending, absolute):
    monkeypatch.chdir(tmp_path)
    folder = (tmp_path if absolute else Path()) / "secret"
    for name in ("a", "b"):
        (folder / name).mkdir(parents=True)
        prover.write(strassen(), "json", folder / name / "best.json")
    prover.write(strassen(), "sms", folder / "a" / "torn")
    (folder / "a" / "torn_R.sms").write_text("7 4 M\n1 x 1\n")
    (folder / "table.tsv").write_text("shape\trank\tadditions\n2x2x2\t7\t14\n")
    inputs = [folder / "a", folder / "b", folder / "missing.json"]
    results = list(prover.audit_collection(inputs, steps=0, out=folder / "out", records=folder / "table.tsv"))
    text = page_of(tmp_path / f"report{ending}", *results).replace(r"\allowbreak{}", "")
    shown = re.sub(r"base64,[^\"]*", "", text)
    assert "secret" not in shown and tmp_path.parent.name not in shown and "best.json" in shown
    assert ending != ".html" or all(name in shown for name in ("best.json (2)", "table.tsv", "torn_R.sms"))


def test_a_fraction_in_an_error_is_not_taken_for_a_folder(tmp_path):
    failure = AuditFailure("1/x.json", "1/x.json: 1/2 in 1/y.json is no integer")
    assert ">1/2 in y.json is no integer<" in page_of(tmp_path / "report.html", failure)


def embedded(page):
    links = re.findall('download="(.*?)" href="data:application/gzip;base64,(.*?)"', page)
    return {name: base64.b64decode(data) for name, data in links}


def test_the_page_holds_a_valid_certificate_of_each_result(tmp_path):
    models = [{}, {"ring": "GF2"}, {"ring": "Q", "basis": "free"}, {"orbit": True}, {"factor": "W"}]
    results = [prover.audit(strassen(), steps=20, out=tmp_path / "out", **each) for each in models]
    certificates = embedded(page_of(tmp_path / "report.html", *results)).values()
    for result, data in zip(results, certificates, strict=True):
        verdict = prover.verify(data)
        assert verdict and (verdict.figures["lower"], verdict.figures["upper"]) == (
            result.lower,
            result.upper,
        )
        assert gzip.decompress(data) == Path(result.certificate).read_bytes()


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
    page = Path("report.html").read_text("utf-8")
    for name, data in embedded(page).items():
        Path(name).write_bytes(data)
    command = re.search('class="command"><code>(.*?)</code>', page)[1]
    assert "optimal at 18" in run(*shlex.split(html.unescape(command))[1:])

    run("audit", "strassen.json", "--out", "it's <here>", "--steps", "0", "--report", "plot.svg")
    assert "proved optimal" in ElementTree.parse("plot.svg").getroot().itertext()
