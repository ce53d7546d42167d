from dataclasses import replace
from itertools import permutations

import pytest

import prover
from prover.cataloguing.listing import rows
from prover.cataloguing.records import load_records
from prover.cataloguing.turning import _renumbered
from prover.errors import ReplayError
from prover.formats.document import Proof
from tests.running import run


def listed(name, ring="Z", basis="fixed"):
    (row,) = (
        each for each in rows([name], load_records()) if (each.entry.ring, each.entry.basis) == (ring, basis)
    )
    return row.entry.lower, row.entry.additions


@pytest.mark.parametrize(
    ("sides", "rank", "model"),
    [
        ((2, 3, 4), 20, {}),
        ((2, 3, 4), 20, {"basis": "free"}),
        ((3, 3, 4), 29, {}),
        ((2, 4, 5), 33, {}),
        ((3, 4, 7), 63, {"ring": "Q"}),
        ((4, 4, 4), 47, {"ring": "GF2"}),
    ],
)
def test_every_orientation_starts_from_the_listed_bounds(sides, rank, model):
    for shape in set(permutations(sides)):
        name = f"{'x'.join(map(str, shape))}:{rank}"
        result = prover.audit(name, steps=0, **model)
        assert (result.lower, result.upper) == listed(name, **model)


def test_every_command_shows_the_bound():
    assert "proved optimal" in run("export", "cn122", "--to", "equations", "--steps", 0).stderr
    assert prover.audit("cn122", steps=0, factor="U").verdict == "optimal"
    assert prover.audit(prover.read("cn122"), steps=0).lower == 55
    assert prover.audit("cn122", steps=0, depth=4).lower == 55
    assert prover.search("2x3x4", steps=0, shape="4x2x3").lower == listed("4x2x3")[0]
    assert prover.search("4x9x4:104", steps=0).lower == listed("4x9x4:104", "Q")[0]


def test_a_bound_is_not_taken_into_another_model_or_to_another_scheme():
    document = prover.read("cn122")
    assert prover.audit(document, steps=0, basis="free").lower < 55
    assert prover.audit(document, steps=0, ring="Q").lower < 55
    other = replace(prover.read("2x2x2"), proofs=document.proofs)
    assert prover.audit(other, steps=0).lower <= 15


def test_a_bound_that_comes_with_a_scheme_is_checked():
    document = prover.read("cn122")
    forged = {
        name: Proof(each.lower, each.evidence | {"steps": []})
        for name, each in document.proofs.factors.items()
    }
    with pytest.raises(ReplayError, match="the checker refuses"):
        prover.audit(replace(document, proofs=replace(document.proofs, factors=forged)), steps=0)


def test_a_weaker_result_in_the_folder_does_not_hide_it(tmp_path):
    assert prover.audit(replace(prover.read("cn122"), proofs=None), steps=0, out=tmp_path).lower == 52
    assert prover.audit("cn122", steps=0, out=tmp_path).lower == 55


def test_only_the_numbers_of_vectors_are_renumbered():
    def evidence(a, b):
        split = {
            "loose": [a],
            "weights": [1],
            "gain": 2,
            "split": [{"zero": [b], "cases": [0, {"blocked": [a]}]}],
        }
        moves = {"pursuit": [{"blocked": [b], "then": [[0, 1]]}], "gain": 1}
        steps = [{"rivals": [[a], [b]]}, {"flat": [a], "gain": 1}, {"count": 2}, {"prime": 2}, split, moves]
        return {"transposed": False, "excess": 1, "steps": steps, "branch": [{"sum": [a, 1, b], "steps": []}]}

    assert _renumbered(evidence(1, 2), lambda number: number + 10) == evidence(11, 12)
