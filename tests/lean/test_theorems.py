"""The specification, and exported theorems in Lean's kernel."""

import re
import subprocess
from pathlib import Path

import pytest

import prover
from prover.algebra import LinearMap, Ring, Scheme
from prover.lean import sources, theorem
from tests.checker.models import MODELS
from tests.running import run, save
from tests.schemes import strassen

AXIOMS = "depends on axioms: [propext, Classical.choice, Quot.sound]"
STATEMENT = "Multiplies 3 3 3 U V W ∧ CostIs .fixed [.map U, .map V, .transposed W] 55"


@pytest.fixture
def lean(with_lean, tmp_path):
    def check(text):
        (tmp_path / "Theorem.lean").write_text(text, encoding="utf-8")
        command = ["lean", tmp_path / "Theorem.lean"]
        return subprocess.run(command, cwd=sources.PROJECT, capture_output=True, encoding="utf-8")

    return check


def test_the_specification_is_short_and_stands_alone():
    text = sources.files()["Checker/Spec.lean"].decode()
    assert len(text.splitlines()) <= 200
    assert not re.search(r"^(import|open|instance|notation|macro|theorem)\b", text, re.MULTILINE)


def test_no_source_goes_around_the_kernel():
    ways = r"\b(sorry|admit|axiom|native_decide|unsafe|implemented_by|extern|csimp|set_option|macro|elab)\b"
    files = sources.files()
    assert [name for name, text in files.items() if re.search(ways, text.decode())] == []
    for name, module in (("check_sound", "Sound"), ("checkOrbit_sound", "Orbit/Sound")):
        assert f"{AXIOMS} -/\n#guard_msgs in #print axioms {name}" in files[f"Checker/{module}.lean"].decode()


def test_the_specification_is_not_vacuous(lean):
    done = lean(
        sources.joined("Checker.Algebra") + Path(__file__).with_name("Meaning.lean").read_text("utf-8")
    )
    assert (done.returncode, done.stdout) == (0, "")


def test_the_theorem_of_cn122(lean):
    text = run("export", "cn122", "--to", "lean").stdout
    assert f"theorem additions : {STATEMENT} :=" in text and not re.search(r"(?m)^import", text)
    done = lean(text)
    assert (done.returncode, done.stdout) == (0, f"'additions' {AXIOMS}\n")


def test_theorems_in_every_model_and_two_that_are_false(lean):
    """They share one copy of the proofs, which take most of the time."""
    triple = LinearMap.from_dense([[1, 1, 1], [1, -1, 1]], Ring.Z)
    results = [prover.audit("2x2x2", ring=ring, basis=basis, steps=30) for ring, basis in MODELS]
    results += [
        prover.audit([[1, 5]], ring="Z", steps=30),
        prover.audit([[3, 0], [0, 3]], ring="Z", basis="free", steps=30),
        prover.audit([[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1], [1] * 6], ring="Q", steps=30),
        prover.audit(Scheme(triple, triple, triple, None), any_tensor=True, basis="free", steps=30),
        prover.audit("2x2x3", factor="W", steps=30),
    ]
    true = [prover.write(result, "lean").partition("\nopen Additions\n")[2] for result in results]
    paper = run("export", "cn122", "--to", "lean").stdout.partition("\nopen Additions\n")[2]
    false = [paper.replace("W] 55", "W] 56"), true[0].replace("15", "14").replace("7, 7, 4, 4", "6, 6, 3, 3")]
    parts = (f"namespace T{number}\n{text}\nend T{number}" for number, text in enumerate(true + false))
    proofs = sources.joined("Checker.Sound", "Checker.Rings.Integers", "Checker.Rings.Rationals")
    done = lean("\n".join([proofs, "open Additions", *parts]))
    passed = [f"'T{number}.additions' {AXIOMS}" in done.stdout for number in range(len(true + false))]
    assert passed == [True] * len(true) + [False] * len(false)
    assert (done.returncode, done.stdout.count(": error")) == (1, len(false))


def test_a_file_name_stays_text(tmp_path):
    name = 'x\naxiom a : False -- "-/\r .json'
    plain, odd = (save(strassen(), tmp_path / each) for each in ("x.json", name))
    texts = [run("export", path, "--to", "lean", "--steps", 5).stdout.splitlines() for path in (plain, odd)]
    assert texts[0][1:] == texts[1][1:] and texts[1][0].startswith("-- ") and texts[1][0].isascii()


def test_past_a_size_it_names_verify(tmp_path, monkeypatch):
    result = run("export", "4x4x5", "--to", "lean", "-o", tmp_path / "out")
    assert result.exit_code == 2 and "3,416 entries" in result.stderr and "verify --lean" in result.stderr
    monkeypatch.setattr(theorem, "MOST_WORK", 100)
    result = run("export", "cn122", "--to", "lean", "-o", tmp_path / "out")
    assert result.exit_code == 2 and "units of work" in result.stderr and "verify --lean" in result.stderr
    assert not list(tmp_path.iterdir())


def test_an_orbit_states_the_theorem_of_its_cheapest_scheme():
    result = prover.audit("2x3x3", orbit=True, steps=0)
    assert result.lower < result.cheapest.lower
    assert prover.write(result, "lean") == prover.write(result.cheapest, "lean")


def test_circuits_alone_state_no_theorem():
    with pytest.raises(prover.InputError, match="the result of `audit`"):
        prover.write(strassen(), "lean")
