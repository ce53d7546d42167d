"""Both checkers give each forgery the exit code that the specification gives it."""

import random
import shutil
import subprocess
from functools import cache
from pathlib import Path

import pytest

from prover.checker import Status, check_bytes
from tests.checker import flat_forgeries, forgeries, model_forgeries, pursuit_forgeries
from tests.checker.certificates import MODULUS, cost, encoded, lone, targets
from tests.checker.proofs import evidence, guessed_step, instance, quotient, zero

GROUPS = pursuit_forgeries.GROUPS + forgeries.GROUPS + model_forgeries.GROUPS + flat_forgeries.GROUPS
NODE_CHECKER = Path(__file__).resolve().parents[2] / "scripts" / "check_certificate.mjs"
needs_node = pytest.mark.skipif(not shutil.which("node"), reason="needs Node to run the second checker")


@cache
def cases(group):
    return list(group())


@pytest.mark.parametrize("group", GROUPS)
def test_the_python_checker(group):
    verdicts = [(case, check_bytes(case.data)) for case in cases(group)]
    assert [
        (case.name, verdict.reason)
        for case, verdict in verdicts
        if verdict.exit_code != case.exit_code or case.cause not in verdict.reason
    ] == []
    assert all(len(verdict.reason) < 200 and verdict.reason.isprintable() for _, verdict in verdicts)


def node_exit_codes(files, folder):
    """All files in one call, as Node is slow to start."""
    for number, data in enumerate(files):
        (folder / str(number)).write_bytes(data)
    command = ["node", NODE_CHECKER, *map(str, range(len(files)))]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    lines = dict(line.split(": ")[:2] for line in (done.stdout + done.stderr).splitlines())
    codes = [list(Status).index(lines[str(number)]) for number in range(len(files))]
    assert done.returncode == min(filter(None, codes), default=0)
    return codes


@needs_node
@pytest.mark.parametrize("group", GROUPS)
def test_the_node_checker(group, tmp_path):
    codes = node_exit_codes([case.data for case in cases(group)], tmp_path)
    pairs = zip(cases(group), codes, strict=True)
    assert [(case.name, code) for case, code in pairs if code != case.exit_code] == []


@cache
def guesses(ring):
    """Certificates with random steps: the bytes, the gain claimed, the true excess and Python's verdict."""
    chance, found = random.Random(3), []
    while len(found) < 800:
        values, size = ((0, 1), 5) if ring == "GF2" else ((0, 1, 1, -1, 2), 3)
        rows = [chance.choices(values, k=size) for _ in range(chance.randint(1, 3))]
        floor = len(targets(rows, ring))
        if ring == "Z" and lone(rows)["upper"] > floor + 3:
            continue  # too slow for brute force
        excess = cost(rows, ring) - floor
        for _ in range(20):
            vectors, steps = instance(rows), []
            if chance.random() < 0.2:
                steps.append(zero(chance.randrange(len(vectors))))
                vectors = quotient(vectors, steps[0]["zero"][0], ring)
            gain = max(1, min(3, excess + chance.randint(0, 1)))
            if step := guessed_step(chance, vectors, ring, gain):
                data = encoded(lone(rows, ring, evidence(gain, *steps, step), floor + gain))
                found.append((data, gain, excess, check_bytes(data)))
    return found


@pytest.mark.parametrize("ring", MODULUS)
def test_no_guessed_proof_passes_the_true_cost(ring):
    passed = [(gain, excess) for _, gain, excess, verdict in guesses(ring) if verdict.valid]
    assert all(gain <= excess for gain, excess in passed)
    assert {(1, 1), (2, 2)} <= set(passed)


@needs_node
@pytest.mark.parametrize("ring", MODULUS)
def test_both_checkers_agree_on_guessed_proofs(ring, tmp_path):
    codes = node_exit_codes([data for data, *_ in guesses(ring)], tmp_path)
    assert codes == [verdict.exit_code for *_, verdict in guesses(ring)]
