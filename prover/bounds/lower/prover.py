"""Certified lower bounds on the cost of one linear map, in any model (docs/methods/lower-bounds.md)."""

import time
from collections.abc import Callable, Sequence
from functools import partial

from prover.algebra import Basis, Circuit, LinearMap, Model, Ring
from prover.bounds.lower.allowance import CHECKING_SECONDS, Size
from prover.bounds.lower.counting import among_themselves
from prover.bounds.lower.matrix import largest_coefficient
from prover.bounds.lower.reduced import Reduced
from prover.bounds.lower.searches import (
    BasisSearch,
    CountSearch,
    Evidence,
    KernelSearch,
    Options,
    Search,
    Stored,
)
from prover.errors import ReplayError
from prover.kernel import native

_MOST_CELLS = 2_000_000
"""Past this many vectors times inputs, a checker can afford too few steps to matter."""

_TALL = 120
"""Rows from which a tall map's transpose is not worth a try."""

_TURN = 25.0
"""The most steps that one search runs before the others are considered."""

_TRIAL = 10.0
"""The steps that a search gets before its share depends on its bound."""

_HEAD_START = 5.0
"""The steps that the first search gets before the others are set up."""


class LowerProver:
    """Raises a certified lower bound on the cost of a map for as long as it is given budget.

    The model is the map's ring with `basis`. `transposed`, one of `orientations(...)`, keeps the search
    to the map or to its transpose. `start` is evidence for this map and model that a checker has accepted:
    the search goes on from it. Without `by_bases`, it leaves out the rules that only a free basis has.
    Tests narrow `hash_bits` to force collisions, and lower `allowance` to shrink the limits on the size and
    the checking work of the evidence.
    """

    def __init__(
        self,
        linear_map: LinearMap,
        seed: int = 0,
        *,
        basis: Basis = Basis.FIXED,
        transposed: bool | None = None,
        start: Evidence | None = None,
        by_bases: bool = True,
        hash_bits: int = 64,
        allowance: float = 1.0,
    ) -> None:
        model = Model(linear_map.ring, basis)
        self._map = linear_map
        self._reduced = reduced = Reduced(linear_map, basis)
        self._options = Options(model, seed % 2**64, hash_bits, allowance)
        self._floor = Search(model.floor(linear_map))
        self._stored = Stored(linear_map, self._options, start) if start else None
        self._searches: list[Search] = [self._stored] if self._stored else []
        self._waiting: list[Callable[[], Search]] = []
        self._planned: set[tuple[bool, bool]] = set()
        self._circuit: Circuit | None = None
        self._advice: tuple[int, float] | None = None
        too_large = largest_coefficient(reduced.map.rows) > native().ExcessProver.largest_coefficient
        wanted = [each for each in _orientations(reduced) if transposed in (None, each)]
        if (
            start
            and start["excess"]
            and start["transposed"] in wanted
            and (start["modulo2"] or not too_large)
        ):
            self._plan(start["modulo2"], start["transposed"])
        for each in wanted:
            self._plan(too_large and model == Model(Ring.Z), each)
        for each in wanted if not (model.free or model.scales) else ():
            # Within the dimension quotients do better, and a count is at most a square root.
            width, height = (reduced.map.inputs, len(reduced.map.rows))[:: -1 if each else 1]
            if among_themselves(width, model.ring) < height:
                self._waiting.append(partial(CountSearch, reduced, self._options, each))
        if model.free and by_bases and self._waiting:
            self._waiting.append(partial(BasisSearch, reduced, self._options, self._follow_rivals))

    @property
    def bound(self) -> int:
        """No circuit of the map has fewer gates, and `evidence()` proves it."""
        return max(each.bound for each in (self._floor, *self._searches))

    @property
    def searched(self) -> int:
        """At least `bound`: what the search has shown, counting proofs too large to write down."""
        return max([self.bound, *(each.searched for each in self._searches)])

    @property
    def checking_seconds(self) -> float:
        """About how long the Python checker takes over `evidence()`."""
        return CHECKING_SECONDS * self._options.allowance * self._best().burden

    @property
    def finished(self) -> bool:
        """Whether more budget would change nothing."""
        if self._circuit is not None and self._circuit.cost <= self.bound:
            return True
        return not self._waiting and not self._running()

    def advise(self, proved: int, emphasis: float) -> None:
        """For one prover of several: aim past the bound `proved`, which another has, and scale by `emphasis`
        the share of the searches that take much the same course from every seed."""
        self._advice = proved, emphasis

    def run(self, steps: float, seconds: float, stop_at: int) -> float:
        """Search on until either limit is spent or `bound` reaches `stop_at`. Gives the steps spent."""
        deadline = time.monotonic() + seconds
        spent = 0.0
        while spent < steps and self.bound < stop_at and not self.finished:
            if time.monotonic() >= deadline:
                break
            if (chosen := self._next_search()) is None:
                break
            if self._advice and isinstance(chosen, KernelSearch):
                chosen.advise(*self._advice)
            turn = min(steps - spent, _TURN, 1 + chosen.spent)
            used = chosen.run(turn, deadline - time.monotonic(), stop_at)
            chosen.spent += used
            spent += used
            self._take_stock(chosen)
            if not used and not chosen.is_finished(self.bound):
                break
        return spent

    def evidence(self) -> Evidence:
        """The proof of `bound`, as docs/reference/evidence.md specifies it."""
        return self._best().evidence()

    def circuit(self) -> Circuit | None:
        """A circuit that the branching met, replayed exactly. Q and a free basis have no branching."""
        return self._circuit

    def _plan(self, modulo2: bool, transposed: bool) -> None:
        if (modulo2, transposed) not in self._planned:
            self._planned.add((modulo2, transposed))
            self._waiting.append(partial(KernelSearch, self._reduced, self._options, modulo2, transposed))

    def _take_stock(self, search: Search) -> None:
        if self._circuit is None:
            self._keep(search.circuit())
        # Mod 2 nothing overflows, so a dense map gets a far longer chain there.
        if isinstance(search, KernelSearch) and search.overflowed and self._map.ring is Ring.Z:
            self._plan(True, search.transposed)

    def _follow_rivals(self, rivals: Sequence[Sequence[int]]) -> None:
        self._waiting.append(partial(KernelSearch, self._reduced, self._options, False, False, rivals))

    def _best(self) -> Search:
        return max((self._floor, *self._searches), key=lambda each: (each.bound, -each.burden))

    def _keep(self, circuit: Circuit | None) -> None:
        if circuit is not None and not circuit.computes(self._map):
            raise ReplayError("the lower-bound kernel met a circuit that does not replay")
        self._circuit = circuit

    def _running(self) -> list[Search]:
        known = self.bound
        return [each for each in self._searches if not each.is_finished(known)]

    def _next_search(self) -> Search | None:
        running = self._running()
        while self._waiting and (not running or running[0].spent >= _HEAD_START):
            self._searches.append(search := self._waiting.pop(0)())
            if self._stored and isinstance(search, KernelSearch):
                search.resume(self._stored)
            if not search.is_finished(self.bound):
                return search
            self._take_stock(search)
        if not running:
            return None
        leader = max(running, key=lambda each: (each.bound, each.floor))

        def handicap(each: Search) -> int:
            # A count or a search of bases ends by itself, and shows nothing until then.
            if each is leader or isinstance(each, BasisSearch | CountSearch):
                return 1
            return 5 << 2 * min(leader.bound - each.bound, 4)

        return min(running, key=lambda each: max(0.0, each.spent - _TRIAL) * handicap(each))


def orientations(linear_map: LinearMap, basis: Basis = Basis.FIXED) -> list[bool]:
    """The values of `transposed` that a prover tries. A tall matrix has the higher floor, and is first."""
    return _orientations(Reduced(linear_map, basis))


def _orientations(reduced: Reduced) -> list[bool]:
    rows, inputs = len(reduced.map.rows), reduced.map.inputs
    # Quotients of the transpose prove at most twice the inputs, and it is too large to branch.
    is_futile = rows >= max(2 * inputs, _TALL)
    tried = [False] if reduced.model.free or is_futile else [False, True] if inputs <= rows else [True, False]
    sizes = ((each, Size.of(reduced.map, each), Size.of(reduced.whole, each)) for each in tried)
    return [
        each for each, own, whole in sizes if own.vectors * own.inputs <= _MOST_CELLS and whole.is_checked
    ]
