import csv
import io
import json
import os
import pty
import re
import signal
import sys
import termios

import pytest

import prover
from prover.bounds.lower.prover import LowerProver
from tests.running import audit_rows, collection, hard_scheme, rows_of, run, save, start
from tests.schemes import strassen


@pytest.fixture
def easy(tmp_path):
    return save(strassen(), tmp_path / "strassen.json")


@pytest.fixture
def hard(tmp_path):
    return save(hard_scheme(), tmp_path / "nested.json")


def test_json_holds_the_documented_members(easy):
    figures = {"floor": 5, "lower": 5, "upper": 5}
    expected = {
        "file": str(easy),
        "shape": [2, 2, 2],
        "rank": 7,
        "ring": "Z",
        "published": None,
        "lower": 18,
        "upper": 18,
        "verdict": "optimal",
        "factors": dict.fromkeys("UVW", figures),
        "certificate": None,
    }
    (row,) = audit_rows(easy)
    assert {name: row[name] for name in expected} == expected


def test_one_scheme_is_told_in_full(easy, hard):
    text = run("audit", easy).stdout
    assert re.search(r"W transposed +8 +8", text)
    assert "18 additions compute this scheme in three separate stages, and no fewer can" in " ".join(
        text.split()
    )
    result = run("audit", hard, "--steps", 1)
    assert (result.exit_code, "Verdict: open" in result.stdout) == (0, True)


def test_one_factor_another_ring_and_standard_input(easy):
    result = run("audit", "-", "--factor", "w", "--ring", "GF2", "--json", input=easy.read_bytes())
    (row,) = rows_of(result.stdout)
    assert (list(row["factors"]), row["ring"], row["upper"]) == (["W"], "GF2", 8)


@pytest.mark.parametrize(
    ("claim", "exit_code", "words"),
    [(18, 0, "is proved"), (17, 1, "needs at least 18"), (19, 1, "a program of 18 additions exists")],
)
def test_a_claim_is_decided(easy, claim, exit_code, words):
    result = run("audit", easy, "--claim", claim)
    assert (result.exit_code, words in " ".join(result.stdout.split())) == (exit_code, True)


def test_a_claim_within_open_bounds_is_undecided_even_at_their_ends(hard):
    (row,) = audit_rows(hard, "--steps", 2)
    for claim in (row["lower"], row["upper"]):
        (answer,) = audit_rows(hard, "--steps", 2, "--claim", claim, exit_code=3)
        assert answer["claim"]["status"] == "undecided"


@pytest.mark.parametrize(("flags", "cost"), [((), 18), (("--factor", "W"), 8)])
def test_the_refuting_program_is_shown_and_reads_back(easy, flags, cost):
    (row,) = audit_rows(easy, "--claim", 20, *flags, exit_code=1)
    assert prover.read(row["claim"]["program"].encode()).published == cost
    assert row["claim"]["program"].strip() in run("audit", easy, "--claim", 20, *flags).stdout


def test_explain_uses_the_schemes_own_names(hard):
    (row,) = audit_rows(hard, "--steps", 30, "--explain")
    assert re.search(r"\bl\d+\b", " ".join(row["explanation"]["U"]))
    assert row["explanation"]["U"][0].split()[0] in run("audit", hard, "--steps", 30, "--explain").stdout


def test_a_scheme_that_does_not_multiply_is_a_false_claim(easy):
    content = json.loads(easy.read_text())
    content["u"][0][0] = 0
    easy.write_text(json.dumps(content))
    result = run("audit", easy)
    assert (result.exit_code, result.stdout, len(result.stderr.splitlines())) == (1, "", 1)
    assert audit_rows(easy, "--any-tensor")[0]["shape"] is None


@pytest.mark.parametrize(
    "flags",
    [
        ("--time", "nan"),
        ("--steps", "-1"),
        ("--ring", "R"),
        ("--basis", "any"),
        ("--claim", "1", "--suffices", "1"),
        ("--factor", "F"),
        ("--out", "strassen.json"),
        ("--report", "strassen.json"),
        ("--report", "missing/report.html"),
        ("missing.json",),
    ],
    ids=" ".join,
)
def test_a_wrong_call_gets_one_line(easy, monkeypatch, flags):
    monkeypatch.chdir(easy.parent)
    before = easy.read_bytes()
    result = run("audit", easy.name, *flags)
    assert (result.exit_code, len(result.stderr.splitlines())) == (2, 1)
    assert easy.read_bytes() == before


def test_without_the_kernel_audit_says_what_it_lacks_and_verify_works(easy, tmp_path, monkeypatch):
    (row,) = audit_rows(easy, "--out", tmp_path / "out")
    monkeypatch.setitem(sys.modules, "prover.kernel._native", None)
    result = run("audit", easy, easy.parent)
    assert (result.exit_code, result.stderr.count("C++ kernel")) == (2, 1)
    assert run("verify", row["certificate"]).exit_code == 0


def test_a_bad_file_is_one_row_and_the_rest_go_on(tmp_path):
    folder = collection(tmp_path / "in", 2, strassen())
    (folder / "scheme00\x1b[2J.json").write_text("{")
    for passed_over in (".hidden", "README.md", "search.checkpoint"):
        (folder / passed_over).write_text("no scheme")
    os.mkfifo(folder / "pipe")
    (folder / "loop").symlink_to(folder)
    assert [sorted(row) == ["error", "file"] for row in audit_rows(folder, exit_code=2)] == [
        True,
        False,
        False,
    ]
    result = run("audit", folder)
    assert re.search(r"total .* 36 +36 +2 optimal, 0 open, 1 not audited", result.stdout)
    assert "\x1b" not in result.output


def test_a_crash_on_one_input_is_one_row_too(easy, hard, monkeypatch):
    monkeypatch.setattr(LowerProver, "run", lambda *_: 1 / 0)
    crashed, fine = audit_rows(hard, easy, "--steps", 10, exit_code=3)
    assert ("internal error" in crashed["error"], fine["upper"]) == (True, 18)


def test_each_scheme_of_an_archive_is_a_row(tmp_path):
    import numpy as np

    scheme = strassen()
    arrays = np.array([each.transposed().dense() for each in (scheme.u, scheme.v, scheme.w)])
    np.savez(tmp_path / "many.npz", **{"2,2,2": arrays, "again": arrays[:, :, ::-1]})
    assert [row["upper"] for row in audit_rows(tmp_path / "many.npz")] == [18, 18]
    assert len(audit_rows(tmp_path / "many.npz", "--key", "2,2,2")) == 1


def test_csv_keeps_names_as_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = ["=1+1", '@a,"b".json', "plain.json"]
    for name in names:
        save(strassen(), tmp_path / name)
    rows = list(csv.DictReader(io.StringIO(run("audit", *names, "+missing", "--csv").stdout)))
    assert [row["file"] for row in rows] == ["'=1+1", '\'@a,"b".json', "plain.json", "'+missing"]
    assert (rows[2]["shape"], rows[2]["W_upper"], rows[3]["error"][:2]) == ("2x2x2", "5", "'+")


def test_a_runs_own_output_in_the_folder_is_no_input(tmp_path):
    folder = collection(tmp_path, 2, strassen())
    for _ in range(2):
        assert len(audit_rows(folder, "--out", folder / "out", "--report", folder / "report.html")) == 2
        assert "scheme01.json" in (folder / "report.html").read_text()


def test_a_terminal_shows_the_best_cost_and_ctrl_c_prints_it(hard, tmp_path):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    with start("audit", hard, "--time", 600, "--json", "--out", tmp_path / "out", stderr=theirs) as process:
        os.close(theirs)
        shown = b""
        while b"best " not in shown:
            shown += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        (row,) = rows_of(process.communicate(timeout=60)[0])
    os.close(ours)
    assert (process.returncode, row["interrupted"]) == (130, True)
    assert prover.verify(row["certificate"]).figures["upper"] == row["upper"]


def test_a_closed_pipe_ends_the_run_quietly(easy):
    reader, writer = os.pipe()
    os.close(reader)
    with start("audit", easy, stdout=writer) as process:
        os.close(writer)
        assert (process.communicate()[1], process.returncode) == ("", 141)


def test_an_unknown_flag_gets_one_line():
    with start("audit", "--no-such-flag") as process:
        assert (len(process.communicate()[1].splitlines()), process.returncode) == (1, 2)


def test_a_file_without_a_command_gets_a_hint(easy):
    result = run(easy)
    assert (result.exit_code, "audit FILE" in result.stderr) == (2, True)


def test_a_binary_matrix_read_over_z_points_to_the_other_ring():
    for flags, hinted in (((), True), (("--ring", "GF2"), False)):
        text = " ".join(run("audit", "-", *flags, input="1 1 0\n0 1 1\n").stdout.split())
        assert ("2 additions" in text, "--ring GF2" in text) == (True, hinted)
