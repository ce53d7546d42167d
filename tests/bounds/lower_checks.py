"""Maps for the prover's tests, and both checkers' verdicts on what it proves."""

import os
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

from prover.algebra import Basis, LinearMap, Model, naive_circuit
from prover.auditing.certificate import certificate_bytes
from prover.auditing.result import AuditResult, FactorResult
from prover.checker import check_bytes

NODE_CHECKER = Path(__file__).resolve().parents[2] / "scripts" / "check_certificate.mjs"
ROUNDS = int(os.environ.get("LOWER_ROUNDS", 1))
"""Multiplies the number of random maps."""


def dense_map(rng, ring, inputs, rows, values=(0, 0, 1, -1)):
    return LinearMap.from_dense([[rng.choice(values) for _ in range(inputs)] for _ in range(rows)], ring)


def planted_map(rng, ring, inputs, gates, hidden):
    """The values of a random circuit of `gates` gates, less `hidden` of those that it reads again."""
    values = [[int(i == j) for j in range(inputs)] for i in range(inputs)]
    read = set()
    for _ in range(gates):
        left, right = rng.sample(range(len(values)), 2)
        sign = rng.choice((1, -1))
        values.append([x + sign * y for x, y in zip(values[left], values[right], strict=True)])
        read |= {left, right} - set(range(inputs))
    left_out = rng.sample(sorted(read), min(hidden, len(read)))
    return LinearMap.from_dense([row for slot, row in enumerate(values) if slot not in left_out], ring)


def side_by_side(first, second):
    """One map whose two blocks share no input."""
    moved = (tuple((index + first.inputs, value) for index, value in row) for row in second.rows)
    return LinearMap(first.inputs + second.inputs, (*first.rows, *moved), first.ring)


def padded(rng, linear_map, model):
    """A map of the same cost: rows repeated, scaled and shuffled, zero rows, copies and unread inputs."""
    inputs = linear_map.inputs + rng.randint(1, 5)
    places = sorted(rng.sample(range(inputs), linear_map.inputs))
    rows = [[(places[column], value) for column, value in row] for row in linear_map.rows]
    rows += [
        [],
        *rng.choices(rows, k=5),
        *([(rng.randrange(inputs), 1)] for _ in range(4 * (not model.free))),
    ]
    factors = rng.choices((1, -1, *[3, Fraction(-2, 5)] * model.scales), k=len(rows))
    multiples = [
        [(column, factor * x) for column, x in row] for factor, row in zip(factors, rows, strict=True)
    ]
    return LinearMap.from_terms(inputs, rng.sample(multiples, len(rows)), model.ring)


def certificate_text(linear_map, basis, lower, evidence):
    """A certificate of this bound, with the naive circuit and no change of basis."""
    model, circuit = Model(linear_map.ring, basis), naive_circuit(linear_map)
    units = LinearMap(linear_map.inputs, tuple(((i, 1),) for i in range(linear_map.inputs)), linear_map.ring)
    conversion = naive_circuit(units) if model.free else None
    factor = FactorResult(model.floor(linear_map), lower, circuit.cost, lower, circuit, evidence, conversion)
    return certificate_bytes(AuditResult("map", linear_map, {"F": factor})).decode()


class Certificates:
    """Collects provers' claims. The Python checker sees each at once, and Node all of them at the end."""

    def __init__(self):
        self.files = {}

    def add(self, linear_map, prover, basis=Basis.FIXED):
        text = certificate_text(linear_map, basis, prover.bound, prover.evidence())
        if text not in self.files:
            verdict = check_bytes(text.encode())
            assert verdict, (verdict.reason, linear_map)
            self.files[text] = f"{len(self.files)}.json"

    def use(self, *rules):
        """Whether each of these members turns up in some evidence."""
        return all(any(f'"{rule}"' in text for text in self.files) for rule in rules)

    def check_with_node(self, folder):
        if not shutil.which("node"):
            pytest.skip("the Python checker agreed; the second checker needs Node.js")
        for text, name in self.files.items():
            (folder / name).write_text(text)
        command = ["node", NODE_CHECKER, *self.files.values()]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        assert done.returncode == 0, [line for line in done.stdout.splitlines() if ": valid" not in line]
        assert len(done.stdout.splitlines()) == len(self.files)
