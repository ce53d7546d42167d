"""A lower bound's evidence, told in words and in the scheme's own names (docs/methods/lower-bounds.md)."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from prover.algebra import Basis, LinearMap, Model, Ring
from prover.bounds.lower_matrix import oriented

Node = Mapping[str, Any]

_MOST_NAMES = 12
_MOST_CASES = 4


def explain(
    linear_map: LinearMap,
    evidence: Node | None,
    input_names: Sequence[str],
    row_names: Sequence[str],
    *,
    basis: Basis = Basis.FIXED,
) -> list[str]:
    """One paragraph for each move of the proof. The evidence must be valid: it is not checked here."""
    lines = [_floor(Model(linear_map.ring, basis).floor(linear_map))]
    if evidence is None:
        return lines
    matrix = linear_map.over(Ring.GF2) if evidence["modulo2"] else linear_map
    matrix, shift = oriented(matrix, evidence["transposed"])
    excess = evidence["excess"]
    bound = matrix.floor + excess - shift
    if bound <= linear_map.floor:
        return lines
    if evidence["modulo2"]:
        lines.append("Read the coefficients mod 2: a circuit over the integers is then still a circuit.")
    if evidence["transposed"]:
        input_names, row_names = row_names, input_names
        lines.append(
            "Leave out repeated and unit rows, and transpose: rows become inputs and inputs become rows. "
            f"That changes the cost by exactly {shift:+}."
        )
    if evidence["modulo2"] or evidence["transposed"]:
        lines.append(f"This map has {_count(matrix.floor, 'target')}.")
    if excess:
        names = [*input_names, *row_names, "that auxiliary"]
        lines += _Teller(names, matrix.ring).tell(evidence)
    total = f"{_count(matrix.floor, 'target')} + {_auxiliaries(excess)}"
    if shift:
        total += f" {'-' if shift > 0 else '+'} {abs(shift)} for the transposition"
    return [*lines, f"So every circuit has at least {_count(bound, 'gate')}: {total}."]


class _Teller:
    """Tells steps and branches, and keeps the running count of auxiliaries."""

    def __init__(self, names: Sequence[str], ring: Ring) -> None:
        self._names = names
        self._sum = "sum" if ring is Ring.GF2 else "sum or difference"

    def tell(self, evidence: Node) -> Iterator[str]:
        yield (
            "Any other gate makes an auxiliary. Sending forms to zero turns a circuit into one for "
            "what is left of the map, so the auxiliaries that are lost on the way add up."
        )
        counted = 0
        for step in evidence["steps"]:
            if "zero" in step:
                yield f"Send {self._listed(step['zero'])} to zero, and look at what is left."
                continue
            counted += step.get("gain", 1)
            cost = self._split(step) if "split" in step else self._quotient(step)
            yield f"{self._obstacle(step)} {cost} ({counted} so far)."
        if "branch" in evidence:
            yield from self._branch(evidence["branch"], evidence["excess"] - counted)

    def _obstacle(self, step: Node) -> str:
        members = _members(step)
        listed = self._listed(members)
        if "blocked" in step and len(members) == 1:
            return f"{listed} is blocked: no {self._sum} of two other inputs or targets gives it."
        if "blocked" in step:
            return f"{listed} are blocked: the first of them to be made needs an auxiliary."
        if len(members) == 1:
            return f"{listed} is loose: it must be used, but no gate on inputs and targets can hold it."
        shifts = [
            f"{self._names[number]} by {weight:+}"
            for number, weight in zip(members, step["weights"], strict=True)
        ]
        return (
            f"{listed} are loose: no change of the inputs moves just {_joined(shifts)}, yet no gate on "
            "inputs and targets would notice. So one of them shares a gate with an auxiliary."
        )

    @staticmethod
    def _quotient(step: Node) -> str:
        return f"Sending {'it' if len(_members(step)) == 1 else 'them'} to zero costs 1 auxiliary"

    def _split(self, step: Node) -> str:
        inner = list(_inner_steps(step))
        further = {number for each in inner for number in _members(each)}
        further.update(
            number for each in (step, *inner) for part in each.get("split", ()) for number in part["zero"]
        )
        further = further.difference(_members(step)) or further
        return (
            f"Send {'it' if len(_members(step)) == 1 else 'that one'} to zero, and ask which forms the lost "
            f"auxiliaries fall on. Every answer leads to more blocked or loose sets, {len(inner)} in all, "
            f"among {self._listed(sorted(further))}. Sending all of these to zero costs "
            f"{_auxiliaries(step['gain'])}"
        )

    def _branch(self, cases: Sequence[Node], excess: int) -> Iterator[str]:
        yield (
            "Some target cannot be made from inputs and targets alone. The first auxiliary is one of "
            f"{_count(len(cases), 'form')}"
            + (f", and each leaves a need for {excess - 1} more:" if excess > 1 else ".")
        )
        if excess == 1:
            return
        for case in cases[:_MOST_CASES]:
            left, sign, right = case["sum"]
            form = f"{self._names[left]} {'+' if sign > 0 else '-'} {self._names[right]}"
            yield f"If it is {form}: {self._outline(case)}."
        if len(cases) > _MOST_CASES:
            yield f"The certificate holds the other {_count(len(cases) - _MOST_CASES, 'case')}."

    def _outline(self, case: Node) -> str:
        moves = [
            f"{self._listed(_members(step))} ({'blocked' if 'blocked' in step else 'loose'}, "
            f"costs {step.get('gain', 1)})"
            for step in case["steps"]
            if "zero" not in step
        ]
        told = [f"send to zero {'; then '.join(moves)}"] if moves else []
        if "branch" in case:
            told.append(f"branch again, on {_count(len(case['branch']), 'form')}")
        return "; then ".join(told)

    def _listed(self, numbers: Sequence[int]) -> str:
        return _joined([self._names[number] for number in numbers])


def _floor(floor: int) -> str:
    if not floor:
        return "Every row is zero or an input, up to sign, so no gate is needed."
    return (
        f"The rows hold {_count(floor, 'target')}: distinct forms, up to sign, that are not inputs. "
        "Each needs a gate of its own."
    )


def _members(step: Node) -> list[int]:
    return list(step["blocked"] if "blocked" in step else step["loose"])


def _inner_steps(step: Node) -> Iterator[Node]:
    cases = [case for part in step.get("split", ()) for case in part["cases"]]
    for inner in (*cases, *step.get("shared", ())):
        if not isinstance(inner, int):
            yield inner
            yield from _inner_steps(inner)


def _joined(words: Sequence[str]) -> str:
    if len(words) > _MOST_NAMES + 1:
        words = [*words[:_MOST_NAMES], f"{len(words) - _MOST_NAMES} others"]
    return " and ".join([", ".join(words[:-1]), words[-1]]) if len(words) > 1 else "".join(words)


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _auxiliaries(number: int) -> str:
    return f"{number} {'auxiliary' if number == 1 else 'auxiliaries'}"
