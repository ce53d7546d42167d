"""Raise the bounds of the triples of least total, until one has circuits that meet them."""

import math
from collections import Counter
from collections.abc import Callable, Sequence

from prover.algebra import Basis, Circuit, Scheme
from prover.algebra.change import Change
from prover.bounds.budget.spending import Spending
from prover.bounds.circuits.search import CircuitSearch
from prover.bounds.lower.prover import LowerProver
from prover.bounds.orbit.attempts import Attempt, Gain, run_attempts, steps_of
from prover.bounds.orbit.cheapest import Cheapest, Placed
from prover.bounds.orbit.ledger import Ledger, OrbitProof, Pair, Triple, raised_by
from prover.kernel import native
from prover.kernel.bit_schemes import factor_map
from prover.workers.executor import Executor, InlineExecutor

_GLANCE_STEPS = 0.5
_OPENING, _SPARSE_BASES, _FREE_BASIS = (0.05, 500.0), (0.12, 20_000.0), (0.06, 10_000.0)
"""For each phase, its share of the budget and its most steps."""
_SPARSE_TRIPLES = 3
_PAIRS_A_FREE_STEP = 400
_LIFTED_STEPS = 30.0
_BATCH_STEPS = 100.0
"""What a worker gets at once, unless one attempt takes more."""
_MOST_RAISED = 100_000
_OUT_OF_SIGHT = 10_000


class OrbitSearch:
    """Of a matrix product over Z or GF(2), with sides up to 4."""

    def __init__(
        self,
        scheme: Scheme,
        seed: int,
        spending: Spending,
        starts: Sequence[Placed],
        proof: OrbitProof | None,
    ) -> None:
        """It goes on from `starts`, and from `proof`, which a checker has accepted."""
        self._scheme, self._seed, self._spending = scheme, seed, spending
        self._ledger = Ledger(scheme, proof.bounds if proof else None)
        self._cheapest = Cheapest(scheme, seed, spending, starts)
        self._circuits: dict[Pair, Circuit] = {}
        self._tries = Counter[Pair]()
        self._taken: set[tuple[Triple, int]] = set()
        self._level, self._cursor = self.proof.lower, (0, 0, 0)
        self._is_minimum_known = False
        """Mod 2. Over Z the search may then go on, for a triple whose circuits lift."""

    @property
    def proof(self) -> OrbitProof:
        """The lower bound, which no checker has seen yet."""
        return self._ledger.proof

    @property
    def best(self) -> Placed:
        """The upper bound. Its circuits have been replayed."""
        return self._cheapest.best

    def run(self, executor: Executor | None, watch: Callable[[], None]) -> None:
        """Until nothing is left to try, or the budget is spent. Its state is sound at any Ctrl-C."""
        spending = self._spending
        self._cheapest.search(Change.none(self._scheme), _GLANCE_STEPS)
        self._raise_with_a_free_basis(lambda _: _GLANCE_STEPS)
        self._raise_pairs(InlineExecutor(), watch, spending.steps + spending.share(*_OPENING))
        if self._goes_on:
            self._search_sparse_bases(spending.share(*_SPARSE_BASES), watch)
            most = spending.share(*_FREE_BASIS)
            self._raise_with_a_free_basis(lambda pairs: min(most, pairs / _PAIRS_A_FREE_STEP))
            self._raise_pairs(executor or InlineExecutor(), watch, math.inf)

    @property
    def _goes_on(self) -> bool:
        self._spending.seconds_kept = self._ledger.checking_seconds
        has_room = len(self._ledger.raised) < _MOST_RAISED
        return self._level < self.best.cost and has_room and not self._spending.is_over

    def _raise_with_a_free_basis(self, steps_for: Callable[[int], float]) -> None:
        ledger, spending, before = self._ledger, self._spending, dict(self._ledger.free)
        for factor, pairs in enumerate(ledger.sizes):
            if not self._goes_on:
                break
            unmoved, steps = factor_map(ledger.bits, factor), steps_for(pairs)
            core = CircuitSearch(unmoved, self._seed, basis=Basis.FREE)
            spending.spend(core.run(*spending.within(steps / 8), 0))
            prover = LowerProver(unmoved, self._seed, basis=Basis.FREE, allowance=0.1)
            spending.spend(prover.run(*spending.within(steps), core.cost))
            ledger.raise_all(factor, raised_by(prover, unmoved))
        if ledger.free != before and ledger.table.least_total() + ledger.offset > self.proof.lower:
            ledger.settle()
            self._level, self._cursor = max(self._level, self.proof.lower), (0, 0, 0)

    def _search_sparse_bases(self, steps: float, watch: Callable[[], None]) -> None:
        """Where the bounds stay apart, the triples of least total say little of where circuits are short."""
        weights, each = native().OrbitTable.of_weights(self._ledger.bits), steps / 3 / (_SPARSE_TRIPLES + 2)
        total, sparsest = weights.least_total(), list[Triple]()
        while len(sparsest) < min(_SPARSE_TRIPLES, math.isqrt(math.prod(self._ledger.sizes))):
            if (at := weights.first_within(total, (0, 0, 0))) is None:
                total += 1
            else:
                sparsest.append(at)
                weights.set(0, at, weights.entry(0, at) + 10)  # The next should differ in more than R.
        for at in dict.fromkeys(map(tuple, sparsest)):
            if self._goes_on:
                self._cheapest.search_at((at[0], at[1], at[2]), each)
                watch()
        if self._goes_on:
            self._cheapest.search(self.best.change, 2 * each)

    def _raise_pairs(self, executor: Executor, watch: Callable[[], None], until_steps: float) -> None:
        while self._goes_on and self._spending.steps < until_steps:
            watch()
            found = self._ledger.table.first_within(self._level - self._ledger.offset, self._cursor)
            if found is None:
                self._level, self._cursor = self._level + 1, (0, 0, 0)
                if not self._is_minimum_known:
                    self._ledger.settle()
                continue
            p, q, r = self._cursor = found[0], found[1], found[2]
            self._take_circuits_at(self._cursor)
            if self._open_pairs(self._cursor):
                self._attempt(executor)
            else:
                self._is_minimum_known, self._cursor = True, (p, q, r + 1)

    def _open_pairs(self, at: Triple) -> list[Pair]:
        return [
            pair
            for pair in Pair.three_at(at)
            if pair not in self._circuits or self._circuits[pair].cost > self._ledger.bound(pair)
        ]

    def _take_circuits_at(self, at: Triple) -> None:
        circuits = [self._circuits[pair] for pair in Pair.three_at(at) if pair in self._circuits]
        cost = sum(each.cost for each in circuits) + self._ledger.offset
        if len(circuits) == 3 and cost < self.best.cost and (at, cost) not in self._taken:
            self._taken.add((at, cost))
            self._cheapest.take(at, circuits, _LIFTED_STEPS)

    def _attempt(self, executor: Executor) -> None:
        """One attempt here, or a batch for each worker."""
        steps, seconds = self._spending.within(math.inf)
        if isinstance(executor, InlineExecutor):
            self._absorb(run_attempts(self._attempts(0.0, 1, steps), seconds))
            return
        attempts = self._attempts(_BATCH_STEPS * executor.slots, executor.slots, steps)
        for slot in range(min(executor.slots, len(attempts))):
            executor.submit(slot, run_attempts, attempts[slot :: executor.slots], seconds)
        while executor.pending:
            self._absorb(executor.next_done(seconds).result())

    def _attempts(self, steps: float, count: int, steps_left: float) -> list[Attempt]:
        """At least so many steps and attempts if there are, for triples that no earlier one of them is in."""
        ledger, attempts, at = self._ledger, list[Attempt](), self._cursor
        try:
            while at and (steps > 0 or len(attempts) < count) and (pairs := self._open_pairs(at)):
                # A pair of a small table is in more triples, and so is worth more steps.
                pair = min(pairs, key=lambda each: steps_of(self._tries[each]) * ledger.sizes[each.factor])
                attempts.append(self._attempt_on(pair, at, steps_left))
                steps -= attempts[-1].steps
                ledger.table.set(pair.factor, at, _OUT_OF_SIGHT)
                if steps > 0 or len(attempts) < count:
                    at = ledger.table.first_within(self._level - ledger.offset, at)
        finally:
            for each in attempts:
                ledger.table.set(each.pair.factor, each.pair.triple, each.bound)
        return attempts

    def _attempt_on(self, pair: Pair, at: Triple, steps_left: float) -> Attempt:
        ledger, tries = self._ledger, self._tries[pair]
        bound, known = ledger.bound(pair), ledger.raised.get(pair)
        enough = bound + self.best.cost - ledger.offset - sum(map(ledger.bound, Pair.three_at(at)))
        evidence, steps = known.evidence if known else None, min(steps_of(tries), steps_left)
        return Attempt(
            pair,
            ledger.map_of(pair),
            bound,
            evidence,
            self._circuits.get(pair),
            enough,
            tries,
            steps,
            self._seed,
        )

    def _absorb(self, gains: Sequence[Gain]) -> None:
        for gain in gains:
            self._spending.spend(gain.steps)
            self._tries[gain.pair] += 1
            if gain.raised:
                self._ledger.raise_pair(gain.pair, gain.raised)
            if gain.circuit:
                self._circuits[gain.pair] = gain.circuit
