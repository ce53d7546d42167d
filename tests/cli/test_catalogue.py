import csv

from prover.cataloguing.index import entries
from tests.running import rows_of, run


def test_the_table_names_every_scheme_and_dates_the_records():
    text = run("catalogue").stdout
    assert all(f"\n{each.shape}:{each.rank} " in text for each in entries()) and "\ncn122 " in text
    assert "2026-11-13, commit 7c24b6a" in text


def test_json_and_csv_agree_and_take_a_newer_table(tmp_path):
    (tmp_path / "new.tsv").write_text("shape\trank\tadditions\n2x2x3\t11\t16\n")
    flags = ("catalogue", "2x3x2", "cn122", "--records", tmp_path / "new.tsv")
    turned, paper = rows_of(run(*flags, "--json").stdout)
    assert (turned["additions"], turned["record"]["additions"], turned["record"]["standing"]) == (
        19,
        18,
        "above",
    )
    assert (paper["additions"], paper["lower"], paper["record"]) == (55, 55, None)
    lines = list(csv.DictReader(run(*flags, "--csv").stdout.splitlines()))
    assert [(each["name"], each["record_additions"]) for each in lines] == [("2x3x2:11", "18"), ("cn122", "")]


def test_a_wrong_name_is_an_error():
    result = run("catalogue", "strassen")
    assert result.exit_code == 2 and "is no name of the catalogue" in result.stderr
