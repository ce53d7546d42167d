"""All that a census knows between two rounds."""

import gzip
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from prover.algebra import Ring, Scheme, first_brent_failure
from prover.auditing.certify import accept
from prover.auditing.orbit_result import OrbitResult
from prover.cataloguing.classes import class_name
from prover.errors import ReplayError
from prover.kernel import native
from prover.kernel.bit_schemes import from_bits
from prover.searching.candidate import Problem, zero_product

MARGIN = 3
"""How far above the best the cap lies, unless one is given."""

Products = Sequence[Sequence[int]]
"""A scheme as the kernel's bit masks, in a form that travels."""


@dataclass(frozen=True)
class Member:
    """A class that may lie within the cap. Without a certificate, its bounds are the walk's word alone."""

    name: str
    products: Products
    lower: int
    upper: int | None
    fewest: int | None
    """The lowest upper bound that it has had. An audit that is cut short may certify only a higher one."""
    certificate: bytes = b""
    """Gzipped. A checker has accepted it."""
    ring: Ring = Ring.GF2
    is_finished: bool = False
    """Whether it has had all the work that a class gets."""

    @classmethod
    def of(cls, problem: Problem, products: Products, lower: int, upper: int | None) -> "Member":
        """If the products are a scheme of this kind."""
        scheme = scheme_of(problem, products)
        if scheme.rank != problem.rank or zero_product(scheme) is not None or first_brent_failure(scheme):
            raise ReplayError("a class is no scheme of this shape and rank")
        return cls(_name(scheme), products, lower, upper, upper)

    def certified_by(self, certificate: bytes, problem: Problem, is_finished: bool) -> "Member":
        """With the bounds of a certificate, if the checker passes it and it is about this class."""
        result = accept(certificate, "a class")
        scheme = result.subject
        is_its_kind = result.model.free if problem.model.free else isinstance(result, OrbitResult)
        if not (
            is_its_kind and result.complete and result.shape == problem.shape and result.ring is not Ring.Q
        ):
            raise ReplayError("a certificate answers another question")
        if not isinstance(scheme, Scheme) or _name(scheme) != self.name:
            raise ReplayError("a certificate is about another class")
        fewest = result.upper if self.fewest is None else min(self.fewest, result.upper)
        if result.upper < self.lower or result.lower > fewest:
            raise ReplayError(f"internal error: the walk and the certificate disagree about {self.name}")
        bounds = (result.lower, result.upper, fewest)
        return Member(self.name, self.products, *bounds, certificate, result.ring, is_finished)


@dataclass
class CensusState:
    """Costs count the three stages."""

    given_cap: int | None
    members: dict[str, Member] = field(default_factory=dict)
    seen: NDArray[np.uint64] = field(default_factory=lambda: np.zeros(0, np.uint64))
    """The kernel's word for each class that was met, in ascending order."""
    rounds: int = 0
    steps: float = 0.0
    seconds: float = 0.0
    moves: int = 0
    best_since: float = 0.0
    """The steps at which the best last fell."""

    @property
    def best(self) -> int | None:
        """The fewest additions of a member, whether or not it is certified yet."""
        return min((each.fewest for each in self.members.values() if each.fewest is not None), default=None)

    @property
    def cap(self) -> int | None:
        """None while nothing is known. It never rises, as the classes above it are not kept."""
        if self.given_cap is not None or (best := self.best) is None:
            return self.given_cap
        return best + MARGIN

    def enter(self, members: Iterable[Member]) -> None:
        """Add or replace these, and drop those that now lie above the cap."""
        before = self.best
        self.members |= {each.name: each for each in members}
        if self.best != before:
            self.best_since = self.steps
        if (cap := self.cap) is not None:
            self.members = {name: each for name, each in self.members.items() if each.lower <= cap}

    def note(self, sightings: Sequence[int]) -> None:
        """Two workers may have met one class, and given it different bounds."""
        words = np.sort(np.concatenate([self.seen, np.array(sightings, np.uint64)]), kind="stable")
        keys = words >> np.uint64(native().ClassWalk.bound_bits)
        self.seen = np.concatenate([words[:1], words[1:][keys[1:] != keys[:-1]]])


def scheme_of(problem: Problem, products: Products) -> Scheme:
    """Over GF(2). Nothing says yet that it multiplies matrices."""
    return from_bits(native().BitScheme(problem.shape, products))


def packed(certificate: bytes) -> bytes:
    """The same bytes for the same certificate."""
    return gzip.compress(certificate, mtime=0)


def _name(scheme: Scheme) -> str:
    if (name := class_name(scheme)) is None:
        raise ReplayError("a class has too many symmetries to be named")
    return name
