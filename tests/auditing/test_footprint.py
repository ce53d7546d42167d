import random

import pytest

import prover
from prover.bounds.budget import footprint
from prover.bounds.contests.contest import Contest
from tests.running import run

_RNG = random.Random(1)
DENSE = [[_RNG.randint(0, 1) for _ in range(12)] for _ in range(10)]


@pytest.fixture
def slow(monkeypatch):
    """As if the matrix took some 6 s to replay, and ten times that to check."""
    monkeypatch.setattr(footprint, "_SECONDS_A_TERM", 0.1)
    monkeypatch.setattr(footprint, "_SLOWDOWNS_WITH_A_PROOF", (11.0,))


def test_what_the_time_cannot_hold_is_refused_before_any_search(slow, monkeypatch):
    monkeypatch.delattr(Contest, "__init__")
    with pytest.raises(prover.LimitError, match=r"a map of 10 by 12\) it can't be audited in 2 s.*--time"):
        prover.audit(DENSE, time=2)


def test_no_time_limit_and_no_search_are_never_refused(slow):
    assert prover.audit(DENSE, steps=20).lower > prover.audit(DENSE, time=0).lower == 10


def test_no_bound_is_sought_whose_proof_would_not_fit(slow):
    result = prover.audit(DENSE, time=20, steps=20)
    assert result.lower == 10 and "would not fit" in result.notes[-1]


def test_a_free_basis_is_refused_where_the_eliminations_outlast_the_time(monkeypatch):
    monkeypatch.delattr(Contest, "__init__")
    rng = random.Random(2)
    dense = [[rng.randint(-9, 9) for _ in range(120)] for _ in range(120)]
    with pytest.raises(prover.LimitError, match="can't be audited with a free basis in 1 s"):
        prover.audit(dense, time=1, ring="Q", basis="free")


def test_what_the_memory_cannot_hold_is_refused(monkeypatch):
    monkeypatch.setattr(footprint, "_memory_limit", lambda: 1000)
    with pytest.raises(prover.LimitError, match=r"10 by 12\) an audit needs about .* of memory"):
        prover.audit(DENSE, steps=1)


def test_running_out_of_memory_is_one_line(tmp_path, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(Contest, "shorten", exhausted)
    with pytest.raises(prover.LimitError, match="out of memory"):
        prover.audit(DENSE, steps=1)
    (path := tmp_path / "dense.txt").write_text("".join(" ".join(map(str, row)) + "\n" for row in DENSE))
    result = run("audit", path, "--steps", 1)
    assert (result.exit_code, result.stderr) == (2, f"cn122-prove: {path}: out of memory\n")
