"""The sharing of a budget, on scripted searches and a clock that only they advance."""

from collections import Counter
from types import SimpleNamespace

import pytest

from prover.algebra import Basis, LinearMap, Model, Ring
from prover.bounds.budget import plan
from prover.bounds.budget.footprint import Footprint
from prover.bounds.budget.limits import Budget
from prover.bounds.budget.pace import Rivalry
from prover.bounds.circuits.kernels import seeks_every_depth
from prover.bounds.contests import turns


@pytest.fixture
def clock(monkeypatch):
    state = SimpleNamespace(now=0.0)
    for module in (plan, turns):
        monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: state.now))
    return state


class Scripted:
    """A step takes a millisecond. The circuit loses a gate every `gain_every` steps."""

    def __init__(self, clock, lower, upper, gain_every=float("inf"), checking_seconds=0.0):
        self.lower, self.upper, self.checking_seconds = lower, upper, checking_seconds
        self.clock, self.start, self.gain_every = clock, upper, gain_every
        self.spent = Counter()

    map = LinearMap.from_dense([[1, 1]])
    model = Model(Ring.Z, Basis.FIXED)
    gains_late = property(lambda self: seeks_every_depth(self.map, self.model.free, None))
    unlimited_upper = property(lambda self: self.upper)

    def may_gain(self, shortens):
        return self.lower < self.upper

    def shorten(self, steps, seconds):
        steps = self._spend("circuit", steps, seconds)
        self.upper = max(self.lower, self.start - int(self.spent["circuit"] / self.gain_every))
        return steps

    def prove(self, steps, seconds):
        return self._spend("proof", steps, seconds)

    def _spend(self, side, steps, seconds):
        steps = min(steps, 1000 * seconds + 1e-6)
        self.spent[side] += steps
        self.clock.now += steps / 1000
        return steps


def share(budget, *contests, reading_seconds=0.0, footprint=None):
    """Gives what is left for the polish."""
    divided, checking = plan.Plan(footprint, reading_seconds), sum(each.checking_seconds for each in contests)

    def left(steps):
        divided.spend(steps)
        state = divided.for_search(budget, checking, sum(each.upper for each in contests))
        return state and state[0]

    turns.take_turns(contests, left)
    return divided.for_polish(budget, checking)


def test_the_budget_goes_to_the_maps_whose_bounds_are_apart(clock):
    settled, easy = Scripted(clock, 9, 9), Scripted(clock, 9, 10, gain_every=2)
    narrow, wide = Scripted(clock, 29, 30), Scripted(clock, 14, 30)
    share(Budget(steps=10_000), settled, easy, narrow, wide)
    totals = [each.spent.total() for each in (settled, easy, narrow, wide)]
    assert sum(totals) == pytest.approx(10_000, abs=1)
    assert totals[0] == 0 < totals[1] < 10 < totals[2] < totals[3] / 2


def test_the_run_ends_when_the_bounds_meet(clock):
    share(Budget(seconds=100), Scripted(clock, 9, 12, gain_every=1))
    assert clock.now < 0.01


def test_a_stalled_circuit_search_yields_to_the_prover_and_a_gaining_one_does_not(clock):
    stalled, gaining = Scripted(clock, 100, 400), Scripted(clock, 100, 400, gain_every=500)
    for contest in (stalled, gaining):
        share(Budget(steps=50_000), contest)
    assert 0.05 < stalled.spent["circuit"] / stalled.spent["proof"] < 0.2
    assert gaining.spent["circuit"] > 2 * gaining.spent["proof"]


@pytest.mark.parametrize(("reading", "checking", "searching"), [(0, 0, 10), (1, 2, 6), (30, 0, 5), (0, 7, 5)])
def test_reading_and_checking_come_out_of_the_time_but_leave_half(clock, reading, checking, searching):
    share(Budget(seconds=10), Scripted(clock, 9, 20, checking_seconds=checking), reading_seconds=reading)
    assert clock.now == pytest.approx(searching)


def test_a_circuit_search_over_q_has_longer_before_it_counts_as_stalled(clock):
    whole, rational = Scripted(clock, 50, 85), Scripted(clock, 50, 85)
    rational.model = Model(Ring.Q, Basis.FIXED)
    for contest in (whole, rational):
        share(Budget(steps=4000), contest)
    assert rational.spent["circuit"] > 1.3 * whole.spent["circuit"]


@pytest.mark.parametrize(("ring", "share_of_circuit"), [(Ring.Z, 1 / 11), (Ring.GF2, 6 / 7)])
def test_a_race_among_starts_keeps_most_of_the_budget_through_a_silence(clock, ring, share_of_circuit):
    stalled = Scripted(clock, 20, 30)
    stalled.map = LinearMap.from_dense([[int(i != j) for j in range(12)] for i in range(12)], ring)
    stalled.model = Model(ring, Basis.FIXED)
    share(Budget(steps=50_000), stalled)
    assert stalled.spent["circuit"] / 50_000 == pytest.approx(share_of_circuit, abs=0.01)


def test_the_search_gives_way_before_the_promise_breaks(clock):
    share(Budget(seconds=10), Scripted(clock, 9, 20, checking_seconds=11))
    assert 1 <= clock.now <= 15 - 11


@pytest.mark.parametrize(("gain_every", "polishing"), [(float("inf"), 3000), (10, 600)])
def test_the_polish_waits_while_the_additions_fall_steeply(clock, gain_every, polishing):
    contest = Scripted(clock, 100, 5000, gain_every)
    left = share(Budget(steps=10_000), contest, footprint=Footprint(Model(Ring.Q, Basis.FREE)))
    assert left.steps == pytest.approx(polishing) == 10_000 - contest.spent.total()


@pytest.mark.parametrize("power", [0.3, 0.6, 1.0])
def test_a_useless_wider_search_costs_under_half_a_percent_wherever_the_budget_ends(power):
    def cost(steps):
        return round(2000 + 3000 / (1 + steps / 10) ** power)

    rivalry, narrow = Rivalry(cost(0), cost(0), is_owed=True), 0
    for spent in range(10, 100_000, 10):
        narrow += 10 * rivalry.narrow_is_next
        rivalry.book(10, cost(narrow), cost(narrow))
        assert cost(narrow) <= 1.005 * cost(spent)
    assert narrow < 0.96 * spent


def test_a_large_circuit_that_only_creeps_leaves_most_of_the_budget_to_the_prover(clock):
    creeping, falling = (
        Scripted(clock, 900, 1500, gain_every=1500),
        Scripted(clock, 900, 1500, gain_every=100),
    )
    for contest in (creeping, falling):
        share(Budget(steps=8000), contest)
    assert creeping.spent["circuit"] < 0.4 * 8000 and falling.spent["circuit"] > 0.8 * 8000
