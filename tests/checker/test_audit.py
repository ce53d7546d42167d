"""The audit certificate apart from its evidence: maps, identities, circuits, floors and totals."""

import json
import pickle
import random
import re
import shutil
import subprocess
import sys
from itertools import product
from pathlib import Path

import pytest

from prover.checker import Status, check, check_bytes, check_file, standalone
from tests.checker.certificates import MODULUS, certificate, encoded, lone, schoolbook, strassen, targets
from tests.checker.mutations import replaced

ROOT = Path(__file__).resolve().parents[2]
STRASSEN = certificate(strassen(), shape=[2, 2, 2])


@pytest.mark.parametrize("number", [0, 1])
def test_the_examples_of_the_specification(number):
    examples = re.findall(
        r"```json\n(.*?)```", (ROOT / "docs/reference/certificate.md").read_text("utf-8"), re.S
    )
    verdict = check_bytes(examples[number].encode())
    assert (verdict.status, verdict.kind, verdict.figures["verdict"]) == ("valid", "audit", "optimal")


@pytest.mark.parametrize("ring", MODULUS)
def test_the_totals_count_stages(ring):
    figures = check(certificate(strassen(ring), ring, [2, 2, 2])).figures
    assert figures["factors"]["W"] == {"floor": 5, "lower": 5, "upper": 5}
    assert (figures["rank"], figures["lower"], figures["upper"]) == (7, 18, 18)


def test_one_factor_of_three_is_said_to_be_alone():
    verdict = check(STRASSEN | {"factors": {"W": STRASSEN["factors"]["W"]}, "lower": 8, "upper": 8})
    assert any("Only W is covered" in line for line in verdict.confirmed)


def test_a_negative_offset_with_zero_rows_and_columns():
    rows = [[1, 1, 1, 0], [0, 0, 0, 0]]
    verdict = check(certificate({"U": rows, "V": rows, "W": rows}))
    assert verdict.figures["factors"]["W"] == {"floor": 1, "lower": 1, "upper": 2}
    assert (verdict.figures["lower"], verdict.figures["upper"]) == (1, 4)
    assert "nothing is claimed" in verdict.confirmed[0]


@pytest.mark.parametrize("ring", MODULUS)
def test_random_maps_have_their_floors(ring):
    chance = random.Random(1)
    for _ in range(100):
        values = (0, 1) if ring == "GF2" else (0, 0, 1, -1, 2)
        rows = [chance.choices(values, k=3) for _ in range(chance.randint(1, 6))]
        assert check(lone(rows, ring)).figures["lower"] == len(targets(rows, ring))


def multiplies(maps, shape, modulus):
    def tensor(scheme):
        products = list(zip(*scheme.values(), strict=True))
        entries = product(*(range(len(row)) for row in products[0]))
        totals = [sum(u[a] * v[b] * w[c] for u, v, w in products) for a, b, c in entries]
        return [total % modulus if modulus else total for total in totals]

    return tensor(maps) == tensor(schoolbook(*shape))


@pytest.mark.parametrize("ring", MODULUS)
def test_packed_identities_agree_with_plain_sums(ring):
    """Two products that cancel are added to a scheme, and half of the time one entry is altered."""
    chance, outcomes = random.Random(2), set()
    values = (0, 1) if ring == "GF2" else (0, 1, -1, 4, -7)
    for _ in range(150):
        shape = [chance.randint(1, 3) for _ in range(3)]
        maps = {name: list(map(list, rows)) for name, rows in schoolbook(*shape).items()}
        for name, rows in maps.items():
            row = chance.choices(values, k=len(rows[0]))
            rows += [row, [-x if name == "V" and ring == "Z" else x for x in row]]
        if chance.random() < 0.5:
            row = chance.choice(maps[chance.choice("UVW")])
            row[chance.randrange(len(row))] = chance.choice(values)
        verdict = check(certificate(maps, ring, shape))
        assert verdict.valid == multiplies(maps, shape, MODULUS[ring])
        assert verdict.valid or "Brent" in verdict.reason
        outcomes.add(verdict.valid)
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("limit", "cause"),
    [("MOST_WORK", "work"), ("MOST_MEMORY", "memory"), ("MOST_GATES", "gates"), ("MOST_SIDE", "inputs")],
)
def test_a_true_certificate_past_a_limit_does_not_pass(monkeypatch, limit, cause):
    monkeypatch.setattr(standalone, limit, 4)
    verdict = check(STRASSEN)
    assert (verdict.status, verdict.exit_code, bool(verdict)) == (Status.TOO_COSTLY, 3, False)
    assert f"past the limit on {cause}" in verdict.reason


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_certificate_saved_by_an_editor(encoding):
    text = json.dumps(STRASSEN, indent=2, sort_keys=True).replace("\n", "\r\n")
    assert check_bytes(text.encode(encoding)) == check(STRASSEN)


def test_a_verdict_travels_between_processes():
    verdict = check(STRASSEN)
    assert pickle.loads(pickle.dumps(verdict)) == verdict
    assert json.loads(json.dumps(verdict.to_json()))["factors"]["U"]["upper"] == 5


def test_a_missing_or_oversized_file(tmp_path):
    assert check_file(tmp_path / "absent").reason == "can't be read: No such file or directory"
    with (tmp_path / "large").open("wb") as file:
        file.truncate(standalone.MOST_BYTES + 1)
    assert check_file(tmp_path / "large").reason.startswith("larger than")


def test_the_single_file_runs_wherever_it_is_copied(tmp_path):
    shutil.copy(standalone.__file__, tmp_path / "check.py")
    costly = replaced(STRASSEN, ("maps", "U", "inputs"), 10**9)
    for code, document in enumerate([STRASSEN, STRASSEN | {"lower": 19}, [], costly]):
        (tmp_path / str(code)).write_bytes(encoded(document))

    def run(*names):
        command = [sys.executable, "-I", "-O", "-S", "check.py", *names]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert not done.stderr
        return done

    assert "valid: optimal at 18 additions" in run("0").stdout
    assert [run(*names).returncode for names in ("0", "30", "032", "3210", "")] == [0, 3, 2, 1, 2]
