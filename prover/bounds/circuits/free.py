"""The circuit search with a free basis. A fixed basis is a free one, and its search is the faster."""

import time
from collections.abc import Sequence

from prover.algebra import Circuit, LinearMap
from prover.bounds.budget.pace import LONGEST_TURN, Rivalry
from prover.bounds.circuits.bases import weight
from prover.bounds.circuits.engine import Engine, engine_for

_RACE_STEPS_A_GATE, _RACE_SHARE = 0.25, 0.08
"""The most that each first core gets, by its gates and as a part of the horizon."""
_HEAT = 0.002
"""Steps a gate, of one turn in that race."""
_LEAST_STEPS_A_TERM, _FAR_LIGHTER = 0.005, 0.75
"""A shorter race shows nothing. Without one, the first core stays unless another is that much lighter."""
_LEAD = 0.02
"""By which another core must beat the first."""
_STEPS_A_GATE_ALONE = 0.3
"""The free search has these before it takes over another find."""


class FreeEngine:
    """Races the `cores` in their fixed bases. The winner goes on beside a search that shifts the basis."""

    def __init__(
        self, cores: Sequence[LinearMap], seed: int, start: Circuit | None, horizon: float, may_shift: bool
    ) -> None:
        """`start` computes the first core. `horizon` is about how many steps there will be."""
        self._seed, self._horizon, self._may_shift = seed, horizon, may_shift
        self._cores = cores = list(cores) if start else _affordable(cores, horizon)
        self._fixed: list[Engine] = [
            engine_for(core, seed, None if at else start) for at, core in enumerate(cores)
        ]
        self._losers: list[Engine] = []
        """Kept, as the cost must not rise."""
        self._raced = [0.0] * len(cores)
        self._rivalry = Rivalry(self._fixed[0].cost, self._fixed[0].cost, is_owed=True)
        self._shifting: Engine | None = None
        self._steps_alone = 0.0
        self.may_fail = self._fixed[0].may_fail

    @property
    def cost(self) -> int:
        """Of the best program."""
        return self._leader().cost

    @property
    def is_signed(self) -> bool:
        """Whether the best program has signs alone in its gates."""
        return self._leader().is_signed

    @property
    def moves(self) -> int:
        """How many have been tried."""
        return sum(each.moves for each in self._engines())

    def circuit(self) -> Circuit | None:
        """The best core."""
        return self._leader().circuit()

    def run(self, steps: float, seconds: float, stop_at: int) -> float:
        """Gives the steps spent."""
        end, spent = time.monotonic() + seconds, 0.0
        while spent < steps and self.cost > stop_at and (left := end - time.monotonic()) > 0:
            take_turn = self._race if len(self._fixed) > 1 else self._share
            if not (done := take_turn(min(steps - spent, LONGEST_TURN), left, stop_at)):
                break
            spent += done
        return spent

    def _engines(self) -> list[Engine]:
        return [*self._fixed, *filter(None, [self._shifting]), *self._losers]

    def _leader(self) -> Engine:
        return min(self._engines(), key=lambda each: each.cost)

    def _race(self, steps: float, seconds: float, stop_at: int) -> float:
        gates, at = self.cost, self._raced.index(min(self._raced))
        done = self._fixed[at].run(min(steps, _HEAT * gates), seconds, stop_at)
        self._raced[at] += done
        if min(self._raced) >= min(_RACE_STEPS_A_GATE * gates, _RACE_SHARE * self._horizon):
            costs = [each.cost * (1 + _LEAD * bool(place)) for place, each in enumerate(self._fixed)]
            at = costs.index(min(costs))
            self._losers = [each for each in self._fixed if each is not self._fixed[at]]
            self._cores, self._fixed = [self._cores[at]], [self._fixed[at]]
        return done

    def _share(self, steps: float, seconds: float, stop_at: int) -> float:
        fixed = self._fixed[0]
        if not self._may_shift:
            return fixed.run(steps, seconds, stop_at)
        if self._rivalry.narrow_is_next:
            done = fixed.run(min(steps, 1 + _RACE_STEPS_A_GATE * fixed.cost / 4), seconds, stop_at)
        else:
            done = self._shifter().run(steps, seconds, stop_at)
            self._steps_alone += done
        self._rivalry.book(done, fixed.cost, self.cost)
        return done

    def _shifter(self) -> Engine:
        fixed, shifting = self._fixed[0], self._shifting
        is_overtaken = (
            shifting and fixed.cost < shifting.cost and self._steps_alone > _STEPS_A_GATE_ALONE * fixed.cost
        )
        if shifting is None or is_overtaken:
            self._shifting = shifting = engine_for(self._cores[0], self._seed, fixed.circuit(), free=True)
            self._steps_alone = 0.0
        return shifting


def _affordable(cores: Sequence[LinearMap], horizon: float) -> list[LinearMap]:
    weights = [weight(each) for each in cores]
    if _RACE_SHARE * horizon >= _LEAST_STEPS_A_TERM * max(weights):
        return list(cores)
    return [cores[weights.index(min(weights)) if min(weights) < _FAR_LIGHTER * weights[0] else 0]]
