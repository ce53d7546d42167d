"""Claims, tables and words, as a referee meets them."""

import csv
import io

import pytest

from tests.running import audit_rows, hard_scheme, run, save
from tests.schemes import strassen


@pytest.fixture
def easy(tmp_path):
    return save(strassen(), tmp_path / "strassen.json")


@pytest.mark.parametrize(
    ("value", "status", "code"), [(17, "refuted", 1), (18, "proved", 0), (24, "proved", 0)]
)
def test_a_claim_that_so_many_suffice(easy, tmp_path, value, status, code):
    for _ in ("audited", "recalled"):
        (row,) = audit_rows(easy, "--suffices", value, "--out", tmp_path / "out", exit_code=code)
        claim = row["claim"]
        assert (claim["kind"], claim["status"], "program" in claim) == ("suffices", status, not code)


def test_a_claim_between_the_bounds_is_undecided(tmp_path):
    hard = save(hard_scheme(), tmp_path / "hard.json")
    (row,) = audit_rows(hard, "--steps", 0)
    assert run("audit", hard, "--steps", 0, "--suffices", row["upper"] - 1).exit_code == 3
    assert run("audit", hard, "--steps", 0, "--suffices", row["upper"]).exit_code == 0


def test_the_columns_of_the_csv_add_up(easy):
    (row,) = csv.DictReader(io.StringIO(run("audit", easy, "--csv").stdout))
    for bound in ("lower", "upper"):
        u, v, w, stage = (int(row[f"{name}_{bound}"]) for name in ("U", "V", "W", "W_transposed"))
        assert u + v + stage == u + v + w + int(row["W_offset"]) == int(row[bound]) == 18
    assert (row["record"], row["record_commit"]) == ("15", "7c24b6a")


def test_the_folder_of_a_search_counts_each_scheme_once(easy, tmp_path):
    assert run("search", easy, "--steps", 20, "--out", tmp_path / "found").exit_code == 0
    assert len(list((tmp_path / "found").glob("*.json"))) == 2
    assert len(audit_rows(tmp_path / "found", "--steps", 0)) == 1


@pytest.mark.parametrize("columns", [72, 80, 110])
def test_the_output_fits_the_terminal_and_says_what_the_maps_are(columns):
    text = run("audit", "cn122", "--explain", env={"COLUMNS": str(columns)}).stdout
    assert columns - 8 < max(map(len, text.splitlines())) <= columns
    assert "U makes each product's left operand from A" in text


def test_one_addition_is_singular(tmp_path):
    (path := tmp_path / "sum.txt").write_text("y1 = x1 + x2\n")
    calls = [
        ("audit", path, "--claim", 1, "--explain", "--out", tmp_path / "out"),
        ("verify", tmp_path / "out"),
    ]
    text = " ".join("".join(run(*call).output for call in calls).split())
    assert "1 addition computes" in text and "1 additions" not in text and "1 gates" not in text


def test_another_table_of_records_is_used_on_a_stored_result_too(easy, tmp_path):
    (table := tmp_path / "newer.tsv").write_text("format\trank\tadditions\n2x2x2\t7\t14\n")
    flags = [(), (), ("--records", table), ("--records", table), ()]
    rows = [audit_rows(easy, "--out", tmp_path / "out", *each)[0] for each in flags]
    assert [row["record"]["additions"] for row in rows] == [15, 15, 14, 14, 15]
