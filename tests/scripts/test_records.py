import re
import shutil

import pytest

from prover.catalogue.index import read_index
from tests.running import ROOT, save, start
from tests.schemes import strassen


def records(*arguments):
    with start(*arguments, module="campaign", python_path=[ROOT / "scripts"]) as process:
        stdout, stderr = process.communicate()
    return process.returncode, stdout + stderr


@pytest.fixture(scope="module")
def campaign(tmp_path_factory):
    folder = tmp_path_factory.mktemp("records")
    file = save(strassen(), tmp_path_factory.mktemp("starts") / "strassen.json")
    assert records(
        "--folder", folder, "run", file, "--steps", 20, "--credit", "V. Strassen", "--commit", "abcdef0"
    ) == (
        0,
        "2x2x2: 15 additions\n",
    )
    return folder


def test_a_campaign_passes_its_own_check(campaign):
    assert records("--folder", campaign, "certify")[0] == 0
    code, text = records("--folder", campaign)
    assert code == 0 and "0 are beaten, 1 tied" in text


def test_another_model_is_named_apart_and_an_equal_result_changes_nothing(campaign, tmp_path):
    folder = shutil.copytree(campaign, tmp_path / "records")
    file = save(strassen(), tmp_path / "strassen.json")
    command = ("--folder", folder, "run", file, "--steps", 20, "--basis", "free", "--credit", "V. Strassen")
    assert records(*command, "--commit", "abcdef1") == (0, "2x2x2: 12 additions\n")
    assert records(*command, "--commit", "abcdef2") == (0, "2x2x2: no gain at 12 additions\n")
    held = [(each.name, each.commit) for each in read_index(folder).values()]
    assert held == [("2x2x2_m7_cr15_ZT", "abcdef0"), ("2x2x2_m7_cr12_Z_free", "abcdef1")]


@pytest.mark.parametrize(
    ("pattern", "old", "new", "fault"),
    [
        ("index.tsv", "7\t15", "7\t14", "not those in the index"),
        ("index.tsv", "2x2x2\t7", "2x2x3\t11", "not of the shape"),
        ("index.tsv", "2x2x2_m7_cr15_ZT", "", "is not in the index"),
        ("index.tsv", "abcdef0", "", "the commit that found it"),
        ("*_certificate.json", '"upper":15', '"upper":14', "fails its check"),
        ("*_reduced.json", '"value": -1', '"value": 1', "_reduced.json"),
    ],
)
def test_a_forged_record_is_found(campaign, tmp_path, pattern, old, new, fault):
    shutil.copytree(campaign, tmp_path, dirs_exist_ok=True)
    (path,) = tmp_path.glob(pattern)
    path.write_text(path.read_text().replace(old, new, 1))
    code, text = records("--folder", tmp_path)
    assert code == 1 and fault in text


def test_the_pages_say_what_the_index_and_the_table_say():
    code, table = records("table")
    assert code == 0 and (ROOT / "docs" / "guide" / "records.md").read_text(encoding="utf-8").endswith(table)
    score = table.partition("\n")[0]
    for page in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md")):
        text = " ".join(page.read_text(encoding="utf-8").split())
        assert not re.search(r"\d+ (public )?records", text.replace(score, "")), page
        assert page != ROOT / "README.md" or score in text
