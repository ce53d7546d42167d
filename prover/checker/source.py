"""Recomputes the `source` block of the paper's certificate from A. Perminov's reduced JSON."""

import hashlib
from typing import Any

from . import published
from .nodes import transposed
from .standalone import Refusal, Unreadable, integer, items, members, parse, require

MOST_BYTES = 2**20  # a 3x3 program takes 7 kB
MOST_COEFFICIENT = 2**64


def replayed_source(data: bytes) -> tuple[dict[str, Any], dict[str, list[list[int]]]]:
    """The block that describes this file, and the three factor maps that its programs compute."""
    try:
        require(len(data) <= MOST_BYTES, "its size", f"more than {MOST_BYTES} bytes")
        scheme = parse(data)
        require(type(scheme) is dict, "its top level", "must be an object")
        require(type(scheme.get("complexity")) is dict, "complexity", "must be an object")
        declared = integer(scheme["complexity"].get("reduced"), "complexity.reduced", 0, MOST_BYTES)
        costs, maps = {}, {}
        for name, inputs, outputs in (("U", 9, 23), ("V", 9, 23), ("W", 23, 9)):
            costs[name], maps[name] = _program(scheme, name.lower(), inputs, outputs)
    except Refusal as refusal:
        raise Unreadable(f"the source file is no reduced 3x3 scheme of rank 23: {refusal}") from None
    require(sum(costs.values()) == declared, "source", "the file's programs do not cost what it declares")
    block = {
        "sha256": hashlib.sha256(data).hexdigest(),
        "path": published.SOURCE["path"],
        "declared_reduced_additions": declared,
        "replayed_side_costs": costs,
    }
    return block, maps | {"W": transposed(maps["W"])}


def _program(scheme: dict[str, Any], key: str, inputs: int, outputs: int) -> tuple[int, list[list[int]]]:
    """The additions that one side takes, and its rows."""
    slots = [[int(i == j) for j in range(inputs)] for i in range(inputs)]
    fresh = items(scheme.get(f"{key}_fresh"), f"{key}_fresh")
    additions = 0
    for number, terms in enumerate(fresh + items(scheme.get(key), key, outputs)):
        place = f"{key}_fresh[{number}]" if number < len(fresh) else f"{key}[{number - len(fresh)}]"
        total = [0] * inputs
        for term in items(terms, place):
            members(term, place, ("index", "value"))
            slot = slots[integer(term["index"], f"{place}.index", 0, inputs + min(number, len(fresh)) - 1)]
            sign = integer(term["value"], f"{place}.value", -1, 1)
            total = [x + sign * y for x, y in zip(total, slot, strict=True)]
        require(max(map(abs, total)) <= MOST_COEFFICIENT, place, "a coefficient is too large")
        additions += max(len(terms) - 1, 0)
        slots.append(total)
    return additions, slots[-outputs:]
