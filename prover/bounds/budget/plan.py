"""How one audit's budget is divided: among reading, the searches, the polish and the check."""

import math
import time

from prover.algebra import LinearMap, Model
from prover.bounds.budget.footprint import PROMISE, Footprint
from prover.bounds.budget.limits import STEPS_A_SECOND, Budget
from prover.bounds.budget.pace import Pace

_LEAST_FOR_SEARCH = 0.5
"""The part of a time budget that the searches keep, however long reading and checking take,"""
_LEAST_UNDER_PROMISE = 0.1
"""and the part that they keep where that would break the promise."""
_POLISH_OF_SCALINGS, _POLISH_OF_CONVERSIONS = 0.2, 0.3
_STEEP, _POLISH_WHILE_STEEP = 0.005, 0.2
"""Additions count first. While a doubling of the search still saves this part of them, the polish shrinks."""
_FULL_ALLOWANCE_SECONDS = 20.0
_MANY_ROWS, _SLOWER = 1200, 1.5
"""There the proofs of all three maps use up their allowance, and the circuits need the time."""
_FOR_ONE_CIRCUIT = 0.15
_FOR_LEVELLING = 0.04
_SECONDS_A_CELL, _WITH_FRACTIONS, _FEW_CELLS, _FOR_SHIFTS = 2.4e-6, 2.5, 20_000, 0.8


def allowance(seconds: float, rows: int) -> float:
    """For the size of a proof. A short budget gets short proofs, as their check must fit into it too."""
    return min(1.0, max(seconds, 1.0) / _FULL_ALLOWANCE_SECONDS / (_SLOWER if rows > _MANY_ROWS else 1))


def horizon(budget: Budget) -> float:
    """About how many steps the circuit search of one large map can count on."""
    return _FOR_ONE_CIRCUIT * min(budget.steps, STEPS_A_SECOND * budget.seconds)


def shifting_seconds(factor_map: LinearMap) -> float:
    """Shifts of the basis make a core dense. Its replays and its check then take about so much longer."""
    has_fractions = any(value.denominator > 1 for row in factor_map.rows for _, value in row)
    cells = max(0, factor_map.inputs * len(factor_map.rows) - _FEW_CELLS)
    return cells * _SECONDS_A_CELL * (_WITH_FRACTIONS if has_fractions else 1)


def affords_shifts(factor_map: LinearMap, steps: float) -> bool:
    """Whether a search with a horizon of so many steps can pay for that."""
    return shifting_seconds(factor_map) * STEPS_A_SECOND <= _FOR_SHIFTS * steps


def for_levelling(budget: Budget) -> Budget:
    """What lowers the depth of the finished circuits. It comes on top, so that it costs no addition."""
    return budget.part(_FOR_LEVELLING)


class Plan:
    """One budget, with its clock. Make it before the searches, so that setting them up counts too."""

    def __init__(self, footprint: Footprint | None = None, reading_seconds: float = 0.0) -> None:
        self._footprint = footprint = footprint or Footprint(Model())
        self._began, self._reading_seconds = time.monotonic(), reading_seconds
        self._search_began: float | None = None
        self._steps = 0.0
        self._pace = Pace()
        model = footprint.model
        self._polish = _POLISH_OF_CONVERSIONS if model.free else _POLISH_OF_SCALINGS * model.scales

    def spend(self, steps: float) -> None:
        """Record a turn of a search."""
        self._steps += steps

    def for_search(self, whole: Budget, checking_seconds: float, upper: int) -> tuple[Budget, float] | None:
        """What the searches may still spend, and the fraction of `whole` that is spent. None at their end."""
        now = time.monotonic()
        if self._search_began is None:
            self._search_began = now
        elapsed = now - self._search_began
        self._pace.book(self._steps if math.isfinite(whole.steps) else elapsed, upper)
        usable = Budget(self._seconds(whole.seconds, checking_seconds), whole.steps)
        is_steep = self._pace.steepness > _STEEP
        limit = usable.part(1 - self._polish * (_POLISH_WHILE_STEEP if is_steep else 1))
        if self._steps >= limit.steps or elapsed >= limit.seconds:
            return None
        fraction = max(self._steps / whole.steps, elapsed / usable.seconds)
        return Budget(limit.seconds - elapsed, limit.steps - self._steps), fraction

    def for_polish(self, whole: Budget, checking_seconds: float) -> Budget:
        """Its share, as far as the searches have left it."""
        elapsed = time.monotonic() - (self._search_began or self._began)
        seconds = self._seconds(whole.seconds, checking_seconds)
        share = Budget(seconds, whole.steps).part(self._polish) if self._polish else Budget(0, 0)
        return Budget(
            max(0.0, min(share.seconds, seconds - elapsed)),
            max(0.0, min(share.steps, whole.steps - self._steps)),
        )

    def _seconds(self, whole: float, checking_seconds: float) -> float:
        """For the searches and the polish. They are the same in every model, as far as the promise allows."""
        reading, footprint = self._reading_seconds, self._footprint
        # Checking a result takes about as long as reading did, or longer.
        usual = whole - reading - max(reading, footprint.plain_seconds) - checking_seconds
        promised = PROMISE * whole - footprint.seconds - checking_seconds
        return max(min(max(usual, _LEAST_FOR_SEARCH * whole), promised), _LEAST_UNDER_PROMISE * whole)
