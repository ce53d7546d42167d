"""A. Perminov's two JSON formats: plain coefficient rows, and the reduced program."""

import json
from collections.abc import Iterable, Mapping

from prover.algebra import Circuit, Coefficient, Ring, Scheme, Shape
from prover.formats.layout import column_major
from prover.formats.metadata import naive_additions
from prover.writers.sums import Sums
from prover.writers.write_numbers import dense_rows, with_c_transposed


def write_json(scheme: Scheme) -> str:
    """The plain format. A general bilinear algorithm has no "n"."""
    maps = {"u": scheme.u, "v": scheme.v, "w": with_c_transposed(scheme)}
    lists = {key: (f"[{', '.join(row)}]" for row in dense_rows(factor)) for key, factor in maps.items()}
    return _object(scheme, naive_additions(scheme), lists)


def write_reduced_json(scheme: Scheme, shape: Shape, circuits: Mapping[str, Circuit]) -> str:
    """The reduced format: a fresh variable has two terms, and a row any number."""
    lists: dict[str, Iterable[object]] = {}
    for name in "UVW":
        fresh, rows = _fresh_and_rows(circuits[name], scheme.ring)
        order = column_major(shape[0], shape[2]) if name == "W" else range(scheme.rank)
        lists[f"{name.lower()}_fresh"] = fresh
        lists[name.lower()] = [rows[index] for index in order]
    cost = sum(circuit.cost for circuit in circuits.values())
    texts = {key: map(json.dumps, rows) for key, rows in lists.items()}
    return _object(scheme, {"naive": naive_additions(scheme), "reduced": cost}, texts)


def _fresh_and_rows(circuit: Circuit, ring: Ring) -> tuple[list[object], list[object]]:
    """As in the published files, a sum that only one row needs is spelled out in that row."""
    sums = Sums(circuit)
    rows = [sums.unfolded([wire]) for wire in circuit.outputs]
    kept = [slot for slot in sums.operands if slot not in sums.folded]
    index = {slot: number for number, slot in enumerate([*range(circuit.inputs), *kept])}

    def spelled(terms: Iterable[tuple[Coefficient, int]]) -> object:
        return [{"index": index[slot], "value": ring.reduce(sign)} for sign, slot in terms]

    return [spelled(sums.operands[slot]) for slot in kept], list(map(spelled, rows))


def _object(scheme: Scheme, complexity: object, lists: Mapping[str, Iterable[str]]) -> str:
    head = {"n": scheme.shape, "m": scheme.rank, "z2": scheme.ring is Ring.GF2, "complexity": complexity}
    members = [f'    "{key}": {json.dumps(value)}' for key, value in head.items() if value is not None]
    for key, rows in lists.items():
        body = ",\n".join(f"        {row}" for row in rows)
        members.append(f'    "{key}": [\n{body}\n    ]' if body else f'    "{key}": []')
    return "{\n" + ",\n".join(members) + "\n}\n"
