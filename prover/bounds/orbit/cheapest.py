"""The cheapest scheme of an orbit so far, in the ring of the scheme itself."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from prover.algebra import Circuit, Circuits, Ring, Scheme, factor_maps, naive_circuit, simplify, transpose
from prover.algebra.change import Change
from prover.bounds.budget.spending import Spending
from prover.bounds.circuits.search import CircuitSearch
from prover.bounds.orbit.ledger import Triple
from prover.errors import LimitError
from prover.kernel.bit_schemes import bases

if TYPE_CHECKING:
    from prover.bounds.orbit.lifts import Lifts

_LIFTS_TRIED, _LIFTING_STEPS = 3, 20.0


class Placed(NamedTuple):
    """A member of the orbit, with the circuits of its stages."""

    change: Change
    circuits: Circuits

    @property
    def cost(self) -> int:
        """Of all three stages."""
        return sum(each.cost for each in self.circuits.values())


class Cheapest:
    """It keeps the best of what it is offered, and of what it finds in the bases that it is shown."""

    def __init__(self, scheme: Scheme, seed: int, spending: Spending, starts: Sequence[Placed]) -> None:
        self._scheme, self._seed, self._spending = scheme, seed, spending
        plain = [naive_circuit(each) for each in factor_maps(scheme).values()]
        self.best = min([*starts, self._placed(Change.none(scheme), plain)], key=lambda each: each.cost)

    def take(self, at: Triple, circuits: Sequence[Circuit], steps: float) -> None:
        """Three factor maps mod 2 have these circuits. Over Z, as short ones are sought for `steps` each."""
        if self._scheme.ring is Ring.GF2:
            self._offer(self._placed(self._residues(at), circuits))
            return
        goal = self._placed(self._residues(at), circuits, Ring.GF2).cost
        for change in self._changes(at)[:_LIFTS_TRIED]:
            if self.best.cost > goal:
                self.search(change, steps, [each.cost for each in circuits])

    def search_at(self, at: Triple, steps: float) -> None:
        """`search` in these bases, or over Z in their likeliest lift."""
        self.search(self._changes(at)[0], steps)

    def search(self, change: Change, steps: float, enough: Sequence[int] = (0, 0, 0)) -> None:
        """Give each factor map `steps` after this change."""
        circuits, self._seed = list[Circuit](), self._seed + 1
        for name, moved in factor_maps(change.moved(self._scheme)).items():
            start = self.best.circuits[name] if change == self.best.change else None
            if start and name == "W":
                start = transpose(simplify(start, moved.ring))
            try:
                search = CircuitSearch(moved, self._seed, start)
            except LimitError:
                return
            self._spending.spend(search.run(*self._spending.within(steps), enough[len(circuits)]))
            circuits.append(search.circuit())
        self._offer(self._placed(change, circuits))

    def _offer(self, found: Placed) -> None:
        if found.cost < self.best.cost:
            self.best = found

    def _placed(self, change: Change, circuits: Sequence[Circuit], ring: Ring | None = None) -> Placed:
        u, v, w = circuits
        return Placed(change, {"U": u, "V": v, "W": transpose(simplify(w, ring or self._scheme.ring))})

    def _residues(self, at: Triple) -> Change:
        assert self._scheme.shape
        return Change(*(bases(side)[number] for side, number in zip(self._scheme.shape, at, strict=True)))

    def _changes(self, at: Triple) -> list[Change]:
        if self._scheme.ring is Ring.GF2:
            return [self._residues(at)]
        self._spending.spend(_LIFTING_STEPS)
        return self._lifts.smallest(self._residues(at))

    @cached_property
    def _lifts(self) -> "Lifts":
        from prover.bounds.orbit.lifts import Lifts  # NumPy is slow to import, and often not needed.

        return Lifts(self._scheme, self._seed)
