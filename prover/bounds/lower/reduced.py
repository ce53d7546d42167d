"""A map without what costs nothing. Searches see only that, so padding a map cannot change their course.

Their evidence is then written in the numbers of the whole map (docs/methods/lower-bound-search.md).
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from prover.algebra import ZERO, Basis, Circuit, CircuitBuilder, Form, LinearMap, Model, Ring, Wire, direction

Evidence = dict[str, Any]
Name = tuple[int, int]
"""A number, and a sign."""

_NAMING = ("blocked", "loose", "flat", "zero")
_NESTED = ("split", "cases", "shared", "pursuit")


class Reduced:
    """`map` has each direction that needs a gate or a basis once, in an order of their own, and no unread
    input. With a free basis a copy of an input is such a direction."""

    def __init__(self, whole: LinearMap, basis: Basis) -> None:
        self.whole, self.model = whole, Model(whole.ring, basis)
        self._forms = sorted(
            whole.directions if self.model.free else whole.targets, key=lambda f: (len(f), f)
        )
        self.columns = sorted({column for form in self._forms for column, _ in form})
        place = {column: index for index, column in enumerate(self.columns)}
        rows = tuple(tuple([(place[column], value) for column, value in form]) for form in self._forms)
        self.map = LinearMap(len(place), rows, whole.ring)

    @cached_property
    def rows(self) -> list[Name]:
        """For each row of `map`, the first row of the whole map in its direction, and that row's sign."""
        first = {}
        for number, row in reversed(list(enumerate(self.whole.rows))):
            unit, form = direction(row, self.whole.ring)
            first[form] = number, -1 if unit < 0 else 1
        return [first[form] for form in self._forms]

    @cached_property
    def modulo2(self) -> "Reduced":
        """That of the whole map mod 2, where more rows may repeat."""
        return Reduced(self.whole.over(Ring.GF2), self.model.basis)

    def oriented(self, transposed: bool) -> tuple[LinearMap, int]:
        """`map` or its transpose, and the bound on the whole map that an excess of 0 gives there."""
        if not transposed:
            return self.map, self.model.floor(self.whole)
        turned = self.map.transposed()
        return turned, turned.floor - self.map.transposition_offset

    def whole_circuit(self, circuit: Circuit) -> Circuit:
        """From one of `map`, with a fixed basis."""
        builder = CircuitBuilder(self.whole.inputs)
        slots = [Wire(1, column) for column in self.columns]
        for gate in circuit.gates:
            left, right = slots[gate.left].times(gate.left_sign), slots[gate.right].times(gate.right_sign)
            slots.append(builder.add(left, right))
        wires: dict[Form, Wire] = {((index, 1),): Wire(1, index) for index in range(self.whole.inputs)}
        wires[()] = ZERO
        for form, wire in zip(self._forms, circuit.outputs, strict=True):
            wires[form] = slots[wire.slot].times(wire.sign)
        signed = (direction(row, self.whole.ring) for row in self.whole.rows)
        return builder.finish(wires[form].times(unit) for unit, form in signed)


class Numbering:
    """What the evidence about a whole map, or its transpose, calls the vectors of a search."""

    def __init__(self, reduced: Reduced, transposed: bool, vectors: Sequence[int] | None = None) -> None:
        """`vectors` are the search's, as inputs and rows of the reduced matrix. None stands for all."""
        whole, columns = reduced.whole, [(column, 1) for column in reduced.columns]
        inputs, rows = (reduced.rows, columns) if transposed else (columns, reduced.rows)
        width = len(whole.rows) if transposed else whole.inputs
        names = [*inputs, *((width + number, sign) for number, sign in rows)]
        self._names = names if vectors is None else [names[each] for each in vectors]
        self._vectors = whole.inputs + len(whole.rows)
        self.idle = sorted(set(range(width)) - {number for number, _ in inputs})
        """The inputs that the search does not see."""

    def written(self, proof: Evidence) -> Evidence:
        """The `steps` and `branch` of a search, for the whole map."""
        written = self._proof(proof, self._names, self._vectors)
        if "branch" in proof and self.idle:
            written["steps"].append({"zero": self.idle})  # Or they would bring candidates.
        return written

    def read(self, sets: Sequence[Sequence[int]]) -> list[list[int]]:
        """Those members of each set that the search has, under the lowest of its numbers for them."""
        place = {number: index for index, (number, _) in reversed(list(enumerate(self._names)))}
        return [[place[number] for number in each if number in place] for each in sets]

    def _proof(self, proof: Evidence, names: list[Name], vectors: int) -> Evidence:
        written = {"steps": _renamed(proof["steps"], names)}
        if "branch" in proof:
            written["branch"] = []
        for case in proof.get("branch", ()):
            left, sign, right = case["sum"]
            (left, left_sign), (right, right_sign) = names[left], names[right]
            # A sum begins with a plus, so this auxiliary may be the negative of the search's.
            rest = self._proof(case, [*names, (vectors, left_sign)], vectors + 1)
            written["branch"].append({"sum": [left, left_sign * sign * right_sign, right], **rest})
        return written


def _renamed(node: Any, names: Sequence[Name]) -> Any:
    if isinstance(node, list):
        return [_renamed(each, names) for each in node]
    if not isinstance(node, dict):
        return node
    renamed = dict(node)
    for key, value in node.items():
        if key in _NAMING:
            renamed[key] = [names[number][0] for number in value]
        elif key == "weights":
            renamed[key] = [names[number][1] * x for number, x in zip(node["loose"], value, strict=True)]
        elif key in _NESTED:
            renamed[key] = _renamed(value, names)
    return renamed
