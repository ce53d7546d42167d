"""What a search is asked to do, and the start that follows from it."""

import math
import operator
import re
from collections.abc import Sequence
from dataclasses import dataclass

from prover.algebra import Circuit, Scheme, Shape, stage_maps
from prover.auditing.settings import whole_number
from prover.bounds.budget import Budget
from prover.bounds.upper import CircuitSearch
from prover.catalogue.records import largest_coefficient
from prover.catalogue.shapes import shape_name
from prover.errors import InputError, LimitError
from prover.formats import Document
from prover.searching.candidate import Candidate, Problem, zero_product

DEFAULT_SECONDS = 60.0
LARGEST_COEFFICIENT = 63
"""The kernel keeps the sum of two coefficients in a byte."""

_AUDIT_SHARE = 0.05
_LONGEST_AUDIT = Budget(seconds=10.0, steps=10_000.0)


@dataclass(frozen=True)
class Request:
    """The budget covers the search and the audit of its result."""

    budget: Budget
    seed: int = 0
    target: int | None = None
    shape: Shape | None = None
    largest: int | None = None

    @classmethod
    def of(
        cls,
        time: float | None,
        steps: float | None,
        seed: int,
        target: int | None,
        shape: str | Sequence[int] | None,
        largest: int | None,
    ) -> "Request":
        """From a user's arguments, or an error that names the wrong one."""
        if largest is not None and not 1 <= whole_number("largest", largest) <= LARGEST_COEFFICIENT:
            raise InputError(f"largest must be from 1 to {LARGEST_COEFFICIENT}, not {largest}")
        return cls(
            Budget(seconds=DEFAULT_SECONDS) if time is None and steps is None else Budget.of(time, steps),
            whole_number("seed", seed),
            None if target is None else whole_number("target", target),
            None if shape is None else _shape(shape),
            None if largest is None else int(largest),
        )

    @property
    def audit_budget(self) -> Budget:
        """A small share of each limit that is set."""
        seconds, steps = self.budget.seconds, self.budget.steps
        if steps == math.inf:
            return Budget(seconds=min(seconds * _AUDIT_SHARE, _LONGEST_AUDIT.seconds))
        return Budget(seconds * _AUDIT_SHARE, min(steps * _AUDIT_SHARE, _LONGEST_AUDIT.steps))

    @property
    def search_budget(self) -> Budget:
        """What the audit leaves."""
        whole, audit = self.budget, self.audit_budget
        return Budget(_less(whole.seconds, audit.seconds), _less(whole.steps, audit.steps))

    def problem(self, document: Document) -> Problem:
        """What the search looks for, or why it can't start from this document."""
        scheme, name = document.subject, document.name
        if not isinstance(scheme, Scheme) or scheme.shape is None:
            raise InputError(
                f"{name}: search needs a scheme that multiplies matrices; audit takes any linear map"
            )
        if (product := zero_product(scheme)) is not None:
            raise InputError(
                f"{name}: product {product + 1} is zero; take it out, and search at the lower rank"
            )
        own = largest_coefficient(scheme)
        if own > LARGEST_COEFFICIENT:
            raise LimitError(
                f"{name}: has a coefficient of {own}, and search takes up to {LARGEST_COEFFICIENT}"
            )
        if own > (self.largest or own):
            raise InputError(f"{name}: has a coefficient of {own}, so the largest can't be {self.largest}")
        if self.shape and sorted(self.shape) != sorted(scheme.shape):
            raise InputError(
                f"{name}: {shape_name(self.shape)} is not an orientation of {shape_name(scheme.shape)}"
            )
        return Problem(self.shape or scheme.shape, scheme.rank, scheme.ring, self.largest or own)

    def start(self, document: Document, problem: Problem) -> Candidate:
        """The document's scheme in the problem's orientation, with its own program or a quick one."""
        assert isinstance(document.subject, Scheme) and document.subject.shape
        stages: dict[str, Circuit] = {}
        for name, stage in stage_maps(document.subject).items():
            quick = CircuitSearch(stage, self.seed, document.circuits.get(name))
            quick.run(problem.rank / 20, math.inf, 0)
            stages[name] = quick.circuit()
        orientations = Candidate.of(document.subject.shape, problem.ring, stages).orientations()
        return problem.admit(next(each for each in orientations if each.sides == problem.shape))


def _shape(value: str | Sequence[int]) -> Shape:
    try:
        sides = (
            map(int, re.split("[x×,]", value.lower()))
            if isinstance(value, str)
            else map(operator.index, value)
        )
        n, m, p = sides
    except (ValueError, TypeError) as error:
        raise InputError(f"a shape is three numbers, such as 3x2x4, not {value!r}") from error
    return n, m, p


def _less(whole: float, part: float) -> float:
    return whole if whole == math.inf else whole - part
