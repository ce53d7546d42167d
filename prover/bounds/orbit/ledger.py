"""The bound of each factor map mod 2 in each pair of bases, and the evidence for those above their floors."""

import json
import math
from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple

from prover.algebra import Basis, LinearMap, Ring, Scheme
from prover.bounds.lower.prover import LowerProver
from prover.bounds.lower.searches import Evidence
from prover.kernel import native
from prover.kernel.bit_schemes import bases, factor_map, to_bits

Triple = tuple[int, int, int]
"""The numbers of the bases P, Q and R."""
SIDES_OF = ((0, 1), (1, 2), (0, 2))
"""Which of them U, V and W depend on."""

_CHECKING_SECONDS_A_PAIR, _CHECKING_SECONDS_A_CELL = 5e-7, 3e-6


class Pair(NamedTuple):
    """One factor map in one pair of bases."""

    factor: int
    left: int
    right: int

    @classmethod
    def three_at(cls, at: Triple) -> list["Pair"]:
        """U, V and W at a triple."""
        return [cls(factor, at[a], at[b]) for factor, (a, b) in enumerate(SIDES_OF)]

    @property
    def triple(self) -> Triple:
        """One that holds it."""
        numbers = dict(zip(SIDES_OF[self.factor], (self.left, self.right), strict=True))
        return numbers.get(0, 0), numbers.get(1, 0), numbers.get(2, 0)


class Raised(NamedTuple):
    """A bound with its proof."""

    bound: int
    evidence: Evidence
    checking_seconds: float


@dataclass(frozen=True)
class OrbitProof:
    """A lower bound on the three stages, for the whole orbit."""

    lower: int
    bounds: dict[str, Any]
    """As docs/reference/orbit-certificate.md specifies it."""

    def without_pairs(self, scheme: Scheme) -> "OrbitProof":
        """What the floors and the free basis prove alone."""
        return Ledger(scheme, {name: each | {"raised": []} for name, each in self.bounds.items()}).proof


class Ledger:
    """Bounds only rise. `proof` follows them when it is told to `settle`."""

    proof: OrbitProof

    def __init__(self, scheme: Scheme, bounds: dict[str, Any] | None = None) -> None:
        """`bounds` are those of a certificate that a checker has accepted."""
        assert scheme.shape
        self.bits = to_bits(scheme)
        self.table = native().OrbitTable.of_floors(self.bits)
        self.offset = scheme.w.over(Ring.GF2).transposition_offset
        self.sizes = [math.prod(len(bases(scheme.shape[side])) for side in each) for each in SIDES_OF]
        self.free: dict[int, Raised] = {}
        self.raised: dict[Pair, Raised] = {}
        self.checking_seconds = _CHECKING_SECONDS_A_PAIR * sum(self.sizes)
        for name, each in (bounds or {}).items():
            self._restore("UVW".index(name), each)
        self.settle()

    def bound(self, pair: Pair) -> int:
        """Of the factor map."""
        return int(self.table.entry(pair.factor, pair.triple))

    def map_of(self, pair: Pair) -> LinearMap:
        """The moved map, over GF(2)."""
        return factor_map(self.bits.moved(pair.triple), pair.factor)

    def raise_pair(self, pair: Pair, found: Raised) -> None:
        """Keep it if it is higher."""
        if found.bound > self.bound(pair):
            self.table.set(pair.factor, pair.triple, found.bound)
            self._keep(self.raised, pair, found)

    def raise_all(self, factor: int, found: Raised) -> None:
        """A bound with a free basis holds in every pair."""
        if found.evidence["excess"] and (factor not in self.free or found.bound > self.free[factor].bound):
            self.table.raise_all(factor, found.bound)
            self._keep(self.free, factor, found)

    def settle(self) -> None:
        """Write down the bounds so far. Those that gain nothing yet are better left out of a certificate."""
        bounds = {name: self._bounds_of(factor) for factor, name in enumerate("UVW")}
        self.proof = OrbitProof(self.table.least_total() + self.offset, bounds)

    def _keep(self, held: dict[Any, Raised], key: object, found: Raised) -> None:
        earlier = held[key].checking_seconds if key in held else 0.0
        self.checking_seconds += found.checking_seconds - earlier
        held[key] = found

    def _bounds_of(self, factor: int) -> dict[str, Any]:
        free, groups = self.free.get(factor), defaultdict[str, list[Pair]](list)
        for pair, each in sorted(self.raised.items()):
            if pair.factor == factor and not (free and free.bound >= each.bound):
                groups[json.dumps(each.evidence)].append(pair)
        raised = [
            {"pairs": [list(pair[1:]) for pair in pairs], "evidence": self.raised[pairs[0]].evidence}
            for pairs in groups.values()
        ]
        return {"free": free and free.evidence, "raised": raised}

    def _restore(self, factor: int, bounds: dict[str, Any]) -> None:
        if bounds["free"]:
            unmoved = factor_map(self.bits, factor)
            self.raise_all(
                factor, raised_by(LowerProver(unmoved, basis=Basis.FREE, start=bounds["free"]), unmoved)
            )
        for group in bounds["raised"]:
            for pair in (Pair(factor, *numbers) for numbers in group["pairs"]):
                moved = self.map_of(pair)
                self.raise_pair(pair, raised_by(LowerProver(moved, start=group["evidence"]), moved))


def raised_by(prover: LowerProver, linear_map: LinearMap) -> Raised:
    """What a prover has shown. A checker also has to move the map and set up its instance."""
    setting_up = _CHECKING_SECONDS_A_CELL * linear_map.inputs * len(linear_map.rows)
    return Raised(prover.bound, prover.evidence(), prover.checking_seconds + setting_up)
