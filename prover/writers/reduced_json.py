"""A. Perminov's JSON of a reduced program."""

import json
from collections.abc import Iterable
from functools import partial

from prover.algebra import Coefficient
from prover.algebra.shapes import column_major
from prover.formats.settle.metadata import naive_additions
from prover.writers.coefficients import shape_of
from prover.writers.plain_json import scheme_object
from prover.writers.program import Program
from prover.writers.sums import Sums


def reduced_json(program: Program) -> str:
    """A fresh variable has two terms, and a row any number. A fraction is a string."""
    scheme = program.scheme
    n, _, p = shape_of(scheme)
    lists: dict[str, Iterable[object]] = {}
    for name in "UVW":
        fresh, rows = _fresh_and_rows(program, name)
        order = column_major(n, p) if name == "W" else range(scheme.rank)
        lists[f"{name.lower()}_fresh"] = fresh
        lists[name.lower()] = [rows[index] for index in order]
    texts = {key: map(partial(json.dumps, default=str), rows) for key, rows in lists.items()}
    return scheme_object(scheme, {"naive": naive_additions(scheme), "reduced": program.cost}, texts)


def _fresh_and_rows(program: Program, name: str) -> tuple[list[object], list[object]]:
    """As in the published files, a sum that only one row needs is spelled out in that row."""
    circuit, ring = program.circuits[name], program.subject.ring
    sums = Sums(circuit, keep_depth=program.keeps_depth)
    rows = [sums.unfolded([wire]) for wire in sums.outputs]
    kept = [slot for slot in sums.operands if slot not in sums.folded]
    index = {slot: number for number, slot in enumerate([*range(circuit.inputs), *kept])}

    def spelled(terms: Iterable[tuple[Coefficient, int]]) -> object:
        return [{"index": index[slot], "value": ring.reduce(sign)} for sign, slot in terms]

    return [spelled(sums.operands[slot]) for slot in kept], list(map(spelled, rows))
