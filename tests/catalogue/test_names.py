import pickle
from itertools import permutations

import pytest

import prover
from prover.algebra import Basis, Model, Ring, first_brent_failure, row_scales
from prover.cataloguing import named_item
from prover.cataloguing.index import certificates_folder, entries
from prover.cataloguing.listing import rows
from prover.cataloguing.records import load_records
from prover.formats import ReadOptions
from tests.running import run


@pytest.mark.parametrize(("name", "most"), [("cn122", 55), ("4x4x5", 214), ("5x4x4", 214), ("6x6x6", 551)])
def test_the_promised_costs_in_an_empty_folder(name, most, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exported = prover.read(run("export", name, "--to", "reduced-json", "--steps", 0).stdout.encode())
    assert exported.published <= most
    assert "x".join(map(str, exported.subject.shape)) == name.replace("cn122", "3x3x3")


@pytest.mark.parametrize("shape", list(permutations((2, 3, 4))))
def test_each_orientation_is_a_program_of_the_listed_cost(shape):
    name = "x".join(map(str, shape))
    document = pickle.loads(pickle.dumps(named_item(name))).read()
    assert (document.name, document.subject.shape) == (name, shape)
    assert first_brent_failure(document.subject) is None and row_scales(
        document.subject, document.circuits, {}
    )
    (row,) = rows([f"{name}:20"], load_records())[:1]
    assert row.entry.additions == document.published == 54 + 8 - shape[0] * shape[2]
    assert "Perminov" in document.notes[-1]


def test_orientations_are_kept_apart_by_content():
    assert named_item("2x3x4").content != named_item("4x3x2").content


def test_a_shape_alone_is_its_lowest_rank_over_z():
    assert named_item("4X4X4").read().subject == named_item("4×4×4:49").read().subject
    assert named_item("2x2x2").read(ReadOptions(Ring.GF2)).subject.ring is Ring.GF2


@pytest.mark.parametrize(
    ("name", "asked", "rank", "model"),
    [
        ("3x3x3", {}, 23, Model()),
        ("3x3x3", {"basis": "free"}, 23, Model(Ring.Z, Basis.FREE)),
        ("3x3x3", {"basis": "free", "ring": "Q"}, 23, Model(Ring.Q, Basis.FREE)),
        ("4x3x2", {"basis": "free"}, 20, Model(Ring.Z, Basis.FREE)),
        ("4x4x4:47", {}, 47, Model(Ring.GF2)),
        ("4x4x4:48", {}, 48, Model(Ring.Q)),
        ("7x3x4:63", {}, 63, Model(Ring.Q)),
        ("3x4x7", {}, 64, Model()),
        ("4x4x4:48", {"basis": "free"}, 48, Model(Ring.Q, Basis.FREE)),
    ],
)
def test_a_name_gives_the_program_that_is_held_for_the_model(name, asked, rank, model):
    result = prover.audit(name, steps=0, **asked)
    (row,) = (
        each
        for each in rows([f"{name.partition(':')[0]}:{rank}"], load_records())
        if each.entry.basis is model.basis
    )
    assert (result.rank, result.model, result.upper) == (rank, model, row.entry.additions)
    assert result.record.additions == row.record.additions


def test_the_catalogue_adds_at_most_13_mb_to_the_wheel_and_each_scheme_once():
    files = (path for path in certificates_folder().rglob("*") if path.is_file())
    packed = [path for path in files if not path.name.endswith("_reduced.json")]
    assert sum(path.match("records/*.json*") for path in packed) == len(entries())
    assert sum(path.stat().st_size for path in packed) < 13_000_000


def test_a_real_file_wins_and_other_words_are_no_names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert named_item("2x2x2") and named_item("cn122")
    (tmp_path / "2x2x2").write_text("")
    (tmp_path / "cn122").mkdir()
    assert [named_item(each) for each in ("2x2x2", "cn122", "2x2x2.json", "./3x3x3", "3x3", "-")] == [
        None
    ] * 6


@pytest.mark.parametrize(
    ("name", "hint"), [("2x2x2:6", "it has 2x2x2:7"), ("3x3x12:70", "it has 3x3x12:84, 3x3x12:86")]
)
def test_what_is_not_held_is_said(name, hint):
    with pytest.raises(prover.InputError, match=hint):
        named_item(name)


def test_every_shape_of_the_table_is_held():
    assert {each.shape for each in load_records()} <= {each.sides for each in entries()}


def test_a_name_claims_no_file_format_or_indexing():
    held, turned = (named_item(name).read(ReadOptions.of(format="json")) for name in ("2x3x4", "4x3x2"))
    assert (held.format, held.convention) == (turned.format, turned.convention) == ("catalogue", None)
    assert turned.notes == held.notes


def test_the_papers_name_is_its_tensor_and_program():
    named, paper = prover.read("cn122"), prover.read(certificates_folder() / "cn122.json")
    assert (named.subject, named.circuits) == (paper.subject, paper.circuits)
