import pickle

import pytest

import prover
from prover.algebra import Basis, Model, Ring
from prover.cataloguing.records import load_records
from tests.schemes import strassen
from tests.searching.starts import sheared

MARKDOWN = """# Additions

Some words | with a bar.

<!-- date: 2027-01-02 -->

| Format | Rank | Naive additions | **Additions** | Saved (%) | Source |
|:------:|-----:|---|---|---|---|
| `2x2x2` | 7 | 24 | **14**[^1] | 3 | [A. N. Author](https://example.org/a_(b)) |
| $2 \\times 3 \\times 4$ | 20 (ZT) | 82 | [53](schemes/2x3x4_m20_cr53.json) | 1 | |
| ⟨8, 8, 8⟩ | 343 | 4434 | ~~1304~~ 1,200<sup>2</sup> | | x |
| 3×3×3 | 23 | 97 | – | | |
| 4x4x4 | 48 (Q) | 900 | 190² [[3]](#notes) | | |

| Year | Event |
|---|---|
| 1969 | Strassen |

## In an alternative basis

Size | Multiplications | Additions
--- | --- | ---
2x2x2 | 7 | 11 (3 + 3 + 5)
"""


def table(tmp_path, text, encoding="utf-8", newline="\n"):
    path = tmp_path / "table"
    path.write_text(text, encoding=encoding, newline=newline)
    return load_records(path)


def test_the_shipped_table_is_of_13_november():
    records = pickle.loads(pickle.dumps(load_records()))
    assert sum(each.model == Model() for each in records) == 118
    five, six = records.at((5, 5, 5), 93, Model()), records.at((6, 6, 6), 153, Model())
    assert (five.additions, six.additions, five.date, five.commit) == (315, 551, "2026-11-13", "7c24b6a")
    assert [five.standing(each) for each in (314, 315, 316)] == ["beaten", "tied", "above"]


@pytest.mark.parametrize(
    ("shape", "rank", "model", "credit", "date", "commit"),
    [
        ((4, 4, 4), 48, Model(Ring.Q, Basis.FREE), "J. Stapleton,", None, "3f47ecc"),
        ((4, 4, 4), 48, Model(Ring.Q), "G. Sidebottom,", "2026-10-21", None),
        ((4, 4, 4), 47, Model(Ring.GF2), "G. Sidebottom,", "2026-11-08", None),
        ((3, 3, 3), 23, Model(basis=Basis.FREE), "J. Stapleton and A. Perminov", "2026-09-26", None),
        ((2, 3, 4), 20, Model(basis=Basis.FREE), "methods/basis/small in", None, "3f47ecc"),
    ],
)
def test_a_record_of_another_model_has_its_own_credit_and_date(shape, rank, model, credit, date, commit):
    record = load_records().at(shape, rank, model)
    assert record.source.startswith(credit) and (record.date, record.commit) == (date, commit)


def test_it_is_the_reference_table(shared):
    ours, theirs = load_records(), load_records(shared / "reference" / "records.tsv")
    assert {(each.shape, each.rank, each.additions) for each in ours} == {
        (each.shape, each.rank, each.additions) for each in theirs
    }


def test_another_orientation_is_turned_and_said_to_be():
    record = load_records().at((4, 5, 4), 61, Model())
    assert record.additions == 218 and record.citation.endswith("listed as 214 for 4x4x5")


def test_a_record_is_of_one_model():
    records = load_records()
    assert records.find(strassen(), Model()).additions == 15
    assert records.find(strassen(), Model(basis=Basis.FREE)).additions == 12
    assert records.find(strassen(Ring.GF2), Model(Ring.GF2)) is None
    assert records.find(sheared(strassen(), 2), Model()) is None
    assert records.find(strassen().u, Model()) is None


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")]
)
def test_markdown_is_read_by_its_headings(tmp_path, encoding, newline):
    records = table(tmp_path, MARKDOWN, encoding, newline)
    newer = (each for each in records if each.date == "2027-01-02")
    dated = {(each.shape, each.rank, str(each.model)): each.additions for each in newer}
    assert dated == {
        ((2, 2, 2), 7, "Z"): 14,
        ((2, 3, 4), 20, "Z"): 53,
        ((8, 8, 8), 343, "Z"): 1200,
        ((4, 4, 4), 48, "Q"): 190,
        ((2, 2, 2), 7, "Z with a free basis"): 11,
    }
    assert records.at((2, 2, 2), 7, Model()).citation.endswith("table, citing A. N. Author, 2027-01-02")
    assert records.at((5, 5, 5), 93, Model()) is None
    assert records.at((4, 4, 4), 47, Model(Ring.GF2)).additions == 166


@pytest.mark.parametrize(
    "text",
    [
        "shape\trank\tadditions\tstart\n2x2x2\t7\t14\t\n",
        "additions,Rank,Shape\n14,7,2x2x2\n\n",
        "# a remark\n# n\tm\tp\trank\tadditions\n2\t2\t2\t7\t14\n",
        "shape additions\n2x2x2:7 14\n2x2x2:7 14\n",
    ],
)
def test_separated_values(tmp_path, text):
    record = table(tmp_path, text).find(strassen(), Model())
    assert (record.additions, record.date, record.commit) == (14, None, None)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "holds no table"),
        ("shape\trank\tadditions\n", "holds no table"),
        ("shape\trank\tbest known\tproposed\n2x2x2\t7\t15\t14\n", "line 1: the columns 'best known' and"),
        ("shape\trank\tadditions\n2x2x2\t7\t15\n2x2x2\t7\t14\n", "lines 2 and 3 give 15 and 14"),
        ("shape\trank\tadditions\n2x2x2\t7\t15 / 14\n", "line 2: '15 / 14' is not one number"),
        ("shape\trank\tadditions\n2x2\t7\t15\n", "line 2: '2x2' is no shape"),
        ("shape\trank\tadditions\n2x2x2\t7\n", "line 2: has 2 cells under 3"),
        ("shape,rank,additions\n8x8x8,343,1,304\n", "line 2: has 4 cells under 3"),
        ("shape\tadditions\n2x2x2\t15\n", "has no rank"),
        ("shape\trank\tring\tadditions\n2x2x2\t7\tZ3\t15\n", "the ring 'Z3'"),
    ],
)
def test_what_is_unclear_is_refused(tmp_path, text, cause):
    with pytest.raises(prover.InputError, match=f"table: .*{cause}"):
        table(tmp_path, text)


def test_a_missing_table_is_named(tmp_path):
    with pytest.raises(prover.InputError, match=r"none\.md: can't be read"):
        load_records(tmp_path / "none.md")
