import random
import shutil
from itertools import product
from pathlib import Path

import pytest

from prover.checker import Status, check_file, floor_proofs
from prover.checker.standalone import Invalid
from tests.brute_force import brute_force_cost, random_map

ENCODINGS = Path(__file__).resolve().parents[2] / "encodings"


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(ENCODINGS, tmp_path / "evidence"))


def refutes(clauses, lemmas):
    try:
        floor_proofs.refute(clauses, (("lemma", lemma) for lemma in lemmas), "proof")
    except Invalid:
        return False
    return True


def test_the_committed_proofs():
    verdict = check_file(ENCODINGS)
    assert (verdict.status, verdict.kind) == ("valid", "evidence")
    assert [factor["lower"] for factor in verdict.figures["factors"].values()] == [13, 14, 14]


def test_files_as_people_save_them(folder):
    for path in [*folder.glob("*.cnf"), *folder.glob("*.drat")]:
        path.write_bytes(b"\xef\xbb\xbfc a note\r\n\r\n" + path.read_bytes().replace(b"\n", b" \r\n"))
    assert check_file(folder) == check_file(ENCODINGS)


def test_one_pair_alone_is_reported_as_such(folder):
    for path in folder.glob("[UW].*"):
        path.unlink()
    verdict = check_file(folder)
    assert list(verdict.figures["factors"]) == ["V"]
    assert "U: not in the folder." in verdict.confirmed


@pytest.mark.parametrize(
    ("forge", "cause"),
    [
        (lambda head, clauses: [head, *clauses[:-1]], "missing"),
        (lambda head, clauses: [head, *clauses, "0"], "no more clauses"),
        (lambda head, clauses: [head, "0", *clauses[1:]], "line 2: the matrix gives"),
        (lambda head, clauses: [head, *clauses[:-1], clauses[-1].lstrip("-")], "the matrix gives"),
        (lambda head, clauses: [head + "0", *clauses], "header"),
        (lambda head, clauses: ["p cnf 1 2", "1 0", "-1 0"], "header"),
        (lambda head, clauses: [], "header"),
    ],
)
def test_another_formula(folder, forge, cause):
    head, *clauses = (line for line in (folder / "U.cnf").read_text().splitlines() if line[0] != "c")
    (folder / "U.cnf").write_text("\n".join(forge(head, clauses)))
    verdict = check_file(folder)
    assert verdict.status is Status.INVALID
    assert verdict.reason.startswith("U.cnf")
    assert cause in verdict.reason


def test_the_formula_of_another_map(folder):
    shutil.copy(folder / "V.cnf", folder / "W.cnf")
    assert check_file(folder).reason.startswith("W.cnf")


@pytest.mark.parametrize(
    ("proof", "status"),
    [
        ("", Status.INVALID),
        ("1 0\n", Status.INVALID),
        ("d 0\n", Status.INVALID),
        ("1 2", Status.UNREADABLE),
        ("1 0 2 0\n0", Status.UNREADABLE),
        ("9" * 5000 + " 0\n0", Status.UNREADABLE),
        ("\x00\x01", Status.UNREADABLE),
        ("1 0\nd 1 0\n0\n", Status.VALID),
    ],
)
def test_other_proofs(folder, proof, status):
    (folder / "V.drat").write_text(proof)
    assert check_file(folder).status is status


def test_missing_and_stray_files(folder, tmp_path):
    assert check_file(tmp_path).status is Status.UNREADABLE
    (folder / "X.cnf").touch()
    assert "X.cnf" in check_file(folder).reason
    (folder / "W.drat").unlink()
    assert check_file(folder).reason.startswith("W.drat: can't be read")


def test_a_long_proof_is_too_costly(folder, monkeypatch):
    monkeypatch.setattr(floor_proofs, "MOST_WORK", 50_000)
    (folder / "U.drat").write_text("999 0\n" * 5000 + "0\n")
    assert check_file(folder).status is Status.TOO_COSTLY


def test_a_lemma_must_follow():
    square = [[1, 2], [1, -2], [-1, 2], [-1, -2]]
    assert refutes(square, [[1], []])
    assert not refutes(square, [[]])
    assert not refutes(square[1:], [[1], []])
    assert not refutes(square, [[3], [-3], []])


def test_only_formulas_without_a_model_are_refuted():
    rng, refuted = random.Random(1), 0
    for _ in range(300):
        clauses = [
            [rng.choice((1, -1)) * rng.randint(1, 3) for _ in range(2)] for _ in range(rng.randint(2, 9))
        ]
        models = [m for m in product((1, -1), (2, -2), (3, -3)) if all(set(c) & set(m) for c in clauses)]
        proved = any(refutes(clauses, [[literal], []]) for literal in (1, -1, 2, -2, 3, -3))
        assert proved == (not models)
        refuted += proved
    assert refuted > 20


def test_the_rebuilt_formula_agrees_with_brute_force():
    rng = random.Random(2)
    for _ in range(150):
        linear_map = random_map(rng)
        _, _, clauses = floor_proofs.floor_formula(linear_map.dense())
        assert refutes(clauses, [[]]) == (brute_force_cost(linear_map, 0) is None)
