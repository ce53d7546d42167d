"""A lower bound's evidence, told in words and in the scheme's own names (docs/methods/lower-bounds.md)."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from prover.algebra import Basis, LinearMap, Model
from prover.bounds.lower.counting import among_themselves
from prover.bounds.lower.matrix import matrix_of, oriented
from prover.explaining import terms
from prover.explaining.terms import auxiliaries, joined
from prover.wording import counted

Node = Mapping[str, Any]

_MOST_CASES = 4


def explain(
    linear_map: LinearMap,
    evidence: Node | None,
    input_names: Sequence[str],
    row_names: Sequence[str],
    *,
    basis: Basis = Basis.FIXED,
    factor: str = "F",
) -> list[str]:
    """One paragraph for each move of the proof about U, V, W or F. The evidence is not checked here."""
    given = Model(linear_map.ring, basis)
    lines = [
        terms.introduction(factor, linear_map, given, input_names, row_names),
        terms.floor(linear_map, given),
    ]
    if evidence is None:
        return lines
    matrix, model, base = matrix_of(linear_map, basis, evidence["modulo2"], evidence["transposed"])
    floor, excess = model.floor(matrix), evidence["excess"]
    shift = floor - base
    if base + excess <= given.floor(linear_map):
        return lines
    if model.scales and oriented(linear_map, False)[0] != linear_map:
        lines.append("Multiples are free, so scale each row to whole numbers with no common divisor.")
    if evidence["modulo2"]:
        lines.append(
            "Read the coefficients mod 2: a circuit over the integers is then still a circuit"
            + (", and a basis is still a basis." if model.free else ".")
        )
    if evidence["transposed"]:
        input_names, row_names = row_names, input_names
        lines.append(
            "Leave out the rows that repeat an input or an earlier row, and transpose the matrix: each row's "
            "name now stands for an input, and each input's name for a row. "
            + (f"That changes the cost by exactly {shift:+}." if shift else "That does not change the cost.")
        )
    counted_floor = counted(floor, "target") + " beyond the rank" * model.free
    if evidence["modulo2"] or evidence["transposed"]:
        lines.append(f"This map has {counted_floor}.")
    total = counted_floor
    if excess:
        lines += _Teller(matrix, model, input_names, row_names).tell(evidence)
        total += f" + {auxiliaries(excess)}"
    if shift:
        total += f" {'-' if shift > 0 else '+'} {abs(shift)} for the transposition"
    return [*lines, f"So every circuit has at least {counted(base + excess, 'gate')}: {total}."]


class _Teller:
    """Tells steps and branches, keeps the running count of auxiliaries, and notes the rows that it names."""

    def __init__(self, matrix: LinearMap, model: Model, inputs: Sequence[str], rows: Sequence[str]) -> None:
        self._matrix, self._model = matrix, model
        self._names = [*inputs, *rows, "that auxiliary"]
        self._named: set[int] = set()
        self._own = "targets" if model.free else "inputs and targets"

    def tell(self, evidence: Node) -> list[str]:
        proof = list(self._proof(evidence))
        told = " ".join(proof)
        meanings = [
            "Any other form of a circuit, even an input, is an auxiliary, and means one more gate."
            if self._model.free
            else "Any other gate makes an auxiliary: a form that is neither an input nor a target."
        ]
        if " to zero" in told:
            meanings.append(
                "To send a form to zero is to consider only those values of the inputs at which it is zero. "
                "That turns a circuit into one for what is left of the map, of which the next step speaks. "
                "An auxiliary is lost if it then equals zero or another form, and the losses add up."
            )
        meanings += [
            text for word, text in (("blocked", terms.BLOCKED), ("loose", terms.LOOSE)) if word in told
        ]
        return [" ".join(meanings), *self._definitions(), *proof]

    def _definitions(self) -> Iterator[str]:
        rows = {
            self._names[number]: terms.formula(row, self._names)
            for number, row in enumerate(self._matrix.rows, self._matrix.inputs)
            if number in self._named
        }
        if rows:
            listed = "; ".join(f"{name} = {form}" for name, form in rows.items())
            yield f"The proof names {'this row' if len(rows) == 1 else 'these rows'}: {listed}."

    def _proof(self, evidence: Node) -> Iterator[str]:
        so_far = 0
        for step in evidence["steps"]:
            if "zero" in step:
                yield f"Send {self._listed(step['zero'])} to zero, and look at what is left."
            elif "exhaust" in step:
                yield self._exhaust(step["exhaust"])
            elif "prime" in step:
                yield self._prime(step["prime"], evidence["excess"])
            elif "count" in step:
                yield self._count(step["count"])
            elif "flat" in step:
                so_far += step["gain"]
                yield f"{self._flat(step)} ({so_far} so far)."
            elif "pursuit" in step:
                so_far += step["gain"]
                yield f"{self._obstacle(step['pursuit'][-1])} {self._pursuit(step)} ({so_far} so far)."
            else:
                so_far += step.get("gain", 1)
                obstacle = self._rivals(step["rivals"]) if "rivals" in step else self._obstacle(step)
                cost = self._split(step) if "split" in step else self._quotient(step)
                yield f"{obstacle} {cost} ({so_far} so far)."
        if "branch" in evidence:
            yield from self._branch(evidence["branch"], evidence["excess"] - so_far)

    def _obstacle(self, step: Node) -> str:
        members = _members(step)
        listed = self._listed(members)
        if "blocked" in step and len(members) == 1:
            return (
                f"{listed} is blocked: no {terms.gate(self._model)} of two other inputs or targets gives it."
            )
        if "blocked" in step:
            return f"{listed} are blocked: the first of them to be made needs an auxiliary."
        if len(members) == 1:
            return f"{listed} is loose: some gate must hold it, but no gate on {self._own} alone can."
        shifts = [
            f"{self._names[number]} by {weight:+}"
            for number, weight in zip(members, step["weights"], strict=True)
        ]
        return (
            f"{listed} are loose: no change of the inputs' values moves just {joined(shifts)}, yet no gate "
            f"on {self._own} would notice. So one of them shares a gate with an auxiliary."
        )

    def _flat(self, step: Node) -> str:
        return (
            f"Take the span of {self._listed(step['flat'])}. The values of the forms in it can be shifted in "
            f"{counted(step['gain'], 'independent way')} that no change of the inputs explains, and that "
            f"move no difference of two of the {self._own} outside it. Only an auxiliary that is lost with "
            "the span can stop such a shift, and each stops one way at most. So sending the span to zero "
            f"costs {auxiliaries(step['gain'])}"
        )

    def _rivals(self, sets: Sequence[Sequence[int]]) -> str:
        listed = joined([f"{{{self._listed(each)}}}" for each in terms.shown(sets)])
        more = len(sets) - len(terms.shown(sets))
        return (
            f"Take the {len(sets)} sets {listed}{f', with {more} others' if more else ''}. No gate on "
            "targets leads into any of them from outside, so each holds an input or is blocked. Together "
            f"they have a rank below {len(sets)}, so they cannot all hold an input."
        )

    @staticmethod
    def _exhaust(gain: int) -> str:
        none = "Whichever targets serve as the inputs, gates on targets alone do not make all the others"
        if gain == 1:
            return f"{none}: the checker tries every way. So there is an auxiliary."
        return (
            f"{none}. A lone auxiliary helps only if two gates hold it, and each form that two gates could "
            "hold fails in the same way: the checker tries them all. So there are 2 auxiliaries."
        )

    def _count(self, gain: int) -> str:
        return (
            "Take the targets that share no gate on inputs and targets alone. Each is made either from an "
            "auxiliary and an input or target, or from two auxiliaries. The checker counts how many of them "
            f"each form could serve in the first way. The best {gain - 1:,}, with the "
            f"{counted(among_themselves(gain - 1, self._model.ring), 'form')} that gates make of those "
            f"alone, still leave a target over. So it takes {auxiliaries(gain)}."
        )

    @staticmethod
    def _prime(prime: int, excess: int) -> str:
        return (
            f"Mod {prime} the rank of the targets falls by at least {excess}, while a basis over the "
            f"integers keeps its rank. It takes {auxiliaries(excess)} to make up for that."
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
        kinds = "loose" if self._model.free else "blocked or loose"
        return (
            f"Send {'it' if len(_members(step)) == 1 else 'that one'} to zero, and ask which forms the lost "
            f"auxiliaries now equal. Every answer leads to a further {kinds} set ({len(inner):,} in all, "
            f"within {self._listed(sorted(further))}). Sending all of these to zero costs "
            f"{auxiliaries(step['gain'])}"
        )

    def _pursuit(self, step: Node) -> str:
        *later, first = step["pursuit"]
        if not later:
            return self._quotient(first)
        further = sorted({number for move in later for number in _members(move)})
        kinds = "loose" if self._model.free else "blocked or loose"
        return (
            f"Send {'it' if len(_members(first)) == 1 else 'that one'} to zero, and follow the one auxiliary "
            "that this loses. It now equals some form, with some sign, and its gates pass to that form; no "
            f"other gate changes. Wherever it lands, a further set is {kinds}, and so on, {step['gain']} "
            f"moves deep ({counted(len(later), 'further move')} in all, within {self._listed(further)}). "
            f"Sending all of these to zero costs {auxiliaries(step['gain'])}"
        )

    def _branch(self, cases: Sequence[Node], excess: int) -> Iterator[str]:
        choice = "can only be one form" if len(cases) == 1 else f"is one of {counted(len(cases), 'form')}"
        yield (
            f"Some target cannot be made from inputs and targets alone. The first auxiliary {choice}"
            + (f", and then there is still a need for {excess - 1} more:" if excess > 1 else ".")
        )
        if excess == 1:
            return
        for case in cases[:_MOST_CASES]:
            left, sign, right = case["sum"]
            form = f"{self._listed([left])} {'+' if sign > 0 else '-'} {self._listed([right])}"
            yield f"If it is {form}: {self._outline(case)}."
        if len(cases) > _MOST_CASES:
            yield f"The certificate holds {counted(len(cases) - _MOST_CASES, 'more case')}."

    def _outline(self, case: Node) -> str:
        moves = [
            f"{self._listed(_members(first))} ({_kind(first)}, costs {step.get('gain', 1)})"
            for step in case["steps"]
            if "zero" not in step
            for first in step.get("pursuit", [step])[-1:]
        ]
        told = [f"send to zero {'; then '.join(moves)}"] if moves else []
        if "branch" in case:
            told.append(f"go through {counted(len(case['branch']), 'form')} for the next auxiliary")
        return "; then ".join(told)

    def _listed(self, numbers: Sequence[int]) -> str:
        self._named.update(terms.shown(numbers))
        return joined([self._names[number] for number in numbers])


def _members(step: Node) -> list[int]:
    if "rivals" in step:
        return [number for each in step["rivals"] for number in each]
    return list(step[_kind(step)])


def _kind(step: Node) -> str:
    return next(kind for kind in ("blocked", "loose", "flat") if kind in step)


def _inner_steps(step: Node) -> Iterator[Node]:
    cases = [case for part in step.get("split", ()) for case in part["cases"]]
    for inner in (*cases, *step.get("shared", ())):
        if not isinstance(inner, int):
            yield inner
            yield from _inner_steps(inner)
