import prover
from prover.algebra import Ring
from tests.running import hard_scheme, rows_of, run, save
from tests.schemes import strassen


def search_row(*arguments):
    result = run("search", *arguments, "--json")
    assert result.exit_code == 0, result.stderr
    (row,) = rows_of(result.stdout)
    return row


def test_the_folder_holds_the_scheme_and_its_certificate(tmp_path):
    row = search_row(save(strassen(), tmp_path / "s.json"), "--steps", 20, "--out", tmp_path / "new" / "out")
    assert (row["shape"], row["rank"], row["lower"], row["upper"]) == ([2, 2, 2], 7, 15, 15)
    assert (row["record"]["standing"], row["record"]["date"]) == ("tied", "2026-11-13")
    assert row["scheme"].endswith("_cr15_ZT_reduced.json") and prover.read(row["scheme"]).published == 15
    assert run("verify", row["certificate"]).exit_code == 0


def test_without_a_folder_the_program_is_printed(tmp_path):
    file = save(strassen(), tmp_path / "s.json")
    text = run("search", file, "--steps", 20, "--target", 14).stdout
    assert "ties the public record" in text and "target of 14 was not met" in text
    assert prover.read(text[text.index("# A 2x2x2") :].encode()).published == 15
    assert prover.read(search_row(file, "--steps", 20)["program"].encode()).published == 15


def test_gf2_has_no_record_and_stays_gf2(tmp_path):
    row = search_row(save(strassen(), tmp_path / "s.json"), "--ring", "GF2", "--steps", 20, "--out", tmp_path)
    assert (row["upper"], row["record"]) == (15, None)
    assert prover.read(row["scheme"]).subject.ring is Ring.GF2


def test_a_folder_that_cannot_be_made_is_named_before_the_search(tmp_path):
    file = save(strassen(), tmp_path / "s.json")
    result = run("search", file, "--time", "inf", "--out", file)
    assert result.exit_code == 2 and "s.json: can't be written" in result.stderr


def test_a_cluster_gives_the_result_of_as_many_local_jobs(dask_cluster, tmp_path):
    address, _ = dask_cluster
    common = (save(hard_scheme(), tmp_path / "s.json"), "--steps", 900)
    remote, local = search_row(*common, "--scheduler", address), search_row(*common, "--jobs", 2)
    assert remote["program"] == local["program"] and remote["search"]["moves"] == local["search"]["moves"]
