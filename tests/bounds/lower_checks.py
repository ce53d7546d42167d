"""Maps for the prover's tests, and both checkers' verdicts on what it proves."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from prover.algebra import LinearMap, naive_circuit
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


class Certificates:
    """Collects provers' claims. The Python checker sees each at once, and Node all of them at the end."""

    def __init__(self):
        self.files = {}

    def add(self, linear_map, prover):
        circuit = naive_circuit(linear_map)
        totals = {"lower": prover.bound, "upper": circuit.cost}
        factor = {"gates": circuit.gates, "outputs": circuit.outputs, "evidence": prover.evidence()}
        certificate = {
            "format": "cn122-audit-certificate",
            "version": 1,
            "ring": linear_map.ring,
            "shape": None,
            "verdict": "optimal" if prover.bound == circuit.cost else "open",
            "maps": {"F": {"inputs": linear_map.inputs, "rows": linear_map.rows}},
            "factors": {"F": {"floor": linear_map.floor, **totals, **factor}},
            **totals,
        }
        text = json.dumps(certificate)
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
