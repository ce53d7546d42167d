"""Rewrites the steps of docs/reference/evidence.md into Lean's moves and flats."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from prover.algebra import Form
from prover.algebra.forms import Coefficient, quotient
from prover.lean.hints.flats import duals
from prover.lean.hints.pieces import NoHintError, Terms, whole
from prover.lean.hints.quotients import Quotient

Json = dict[str, Any]

_NAMING = ("blocked", "loose", "flat", "zero")
_NESTED = ("split", "cases", "shared", "pursuit")


class Rewriter:
    """Step k proves fact k + 1, which later steps may cite. Fact 0 is about what follows the chain."""

    def __init__(self, start: Quotient, scales: Sequence[Coefficient]) -> None:
        """The evidence's vector k is `scales[k]` times Lean's."""
        self.start, self.pieces, self.scales = start, start.pieces, scales
        self.steps: list[Json] = []
        self._facts: dict[tuple[int, bytes], int] = {}
        self._quotients: dict[tuple[bytes, tuple[int, ...]], Quotient] = {}

    def chain(self, steps: Sequence[Json]) -> tuple[Quotient, int]:
        """Gives the last quotient, and the gain that the steps state.

        They are written from the last one back, as each one's cases end in the fact about those after it.
        """
        quotients, fact = [self.start], 0
        for step in steps:
            quotients.append(quotients[-1].without(self._forms(sorted(set(_named(step))))))
        last = quotients[-1]
        for step in reversed(steps):
            end, start = quotients.pop(), quotients[-1]
            self._facts, self._quotients = {}, {}
            if "flat" in step:
                found = duals(start, self._forms(step["flat"]), end)
                fact = self._write({"points": end.points, "duals": found, "rest": fact})
            elif "pursuit" in step:
                moves = [(move, self._weights(move, start)) for move in step["pursuit"]]
                fact = self._pursuit(moves, len(moves) - 1, start, fact)
            elif "blocked" in step or "loose" in step:
                fact = self._split(step, step.get("shared", []), start, fact)
            elif "zero" not in step:
                raise NoHintError(f"Lean has no rule for `{next(iter(step))}`")
        return last, sum(step.get("gain", "zero" not in step) for step in steps)

    def _split(self, step: Json, shared: Sequence[Json], at: Quotient, rest: int) -> int:
        """A move answers one landing at a time, so the cases for several at once are left out."""
        if (key := (id(step), at.key)) not in self._facts:
            cases = []
            for part in step.get("split", ()):
                new = self._after(at, part["zero"])
                each = (shared[case] if isinstance(case, int) else case for case in part["cases"])
                strong = (case for case in each if case.get("gain", 1) + 1 >= step["gain"])
                cases += [self._split(case, shared, new, rest) for case in strong]
            self._facts[key] = self._move(step, self._weights(step, at), at, cases or [rest])
        return self._facts[key]

    def _pursuit(self, moves: Sequence[tuple[Json, Terms]], index: int, at: Quotient, rest: int) -> int:
        if (key := (index, at.key)) not in self._facts:
            (move, weights), cases = moves[index], []
            for member, listed in zip(_members(move), move.get("then", ()), strict=False):
                new = self._after(at, [member])
                cases += [self._pursuit(moves, case, new, rest) for case in listed]
            self._facts[key] = self._move(move, weights, at, cases or [rest])
        return self._facts[key]

    def _move(self, step: Json, weights: Terms, at: Quotient, cases: list[int]) -> int:
        relation = None if "blocked" in step else whole((self.pieces.broken_relation(weights) or {}).items())
        move = {"points": at.points, "weights": whole(weights.items()), "relation": relation}
        return self._write(move | {"cases": list(dict.fromkeys(cases))})

    def _weights(self, step: Json, at: Quotient) -> Terms:
        """On the members and on all that share their directions here."""
        pieces, members, found = self.pieces, _members(step), {}
        for number, weight in zip(members, step.get("weights") or [1] * len(members), strict=True):
            piece, unit = pieces.named[number]
            of_direction = quotient(weight, unit * self.scales[number])
            for twin, multiple in at.twins(piece):
                found[twin] = of_direction * multiple * pieces.units[twin]
        return found

    def _after(self, at: Quotient, numbers: Sequence[int]) -> Quotient:
        if (key := (at.key, tuple(numbers))) not in self._quotients:
            self._quotients[key] = at.without(self._forms(numbers))
        return self._quotients[key]

    def _forms(self, numbers: Iterable[int]) -> list[Form]:
        return [self.pieces.directions[self.pieces.named[number][0]] for number in numbers]

    def _write(self, step: Json) -> int:
        self.steps.append(step)
        return len(self.steps)


def _members(step: Json) -> list[int]:
    return list(step.get("blocked") or step["loose"])


def _named(step: Json | int) -> Iterator[int]:
    """All vectors that a step sends to zero."""
    for name, value in step.items() if isinstance(step, dict) else ():
        if name in _NAMING:
            yield from value
        elif name in _NESTED:
            for inner in value:
                yield from _named(inner)
