"""Audit the orbit of one document: search within the budget, then let the checker judge what was found."""

import math
from dataclasses import replace

from prover.algebra import Ring, Scheme
from prover.algebra.change import Change
from prover.algebra.shapes import shape_text
from prover.auditing.certify import certified_orbit
from prover.auditing.orbit_result import OrbitResult
from prover.auditing.result import AuditResult
from prover.auditing.run import audit_document, described, named
from prover.auditing.searches import Watch
from prover.auditing.settings import Settings
from prover.bounds.budget.limits import Budget
from prover.bounds.budget.spending import Spending
from prover.bounds.orbit.cheapest import Placed
from prover.bounds.orbit.search import OrbitSearch
from prover.errors import InputError, LimitError
from prover.formats import Document
from prover.kernel.bit_schemes import LARGEST_RANK, LONGEST_SIDE
from prover.workers.executor import Executor, NoWorkerError

_LAST_AUDIT = (0.03, 1000.0)
"""The share of the budget and the most steps for the cheapest scheme's own audit."""


def scheme_with_an_orbit(document: Document) -> Scheme:
    """Its scheme, or why its orbit can't be bounded."""
    scheme, name = document.subject, document.name
    if not isinstance(scheme, Scheme) or scheme.shape is None:
        raise InputError(
            f"{name}: only a scheme that multiplies matrices has an orbit; "
            "audit --basis free bounds this in every basis"
        )
    ring = "" if scheme.ring is Ring.GF2 else "--ring Q "
    instead = f"audit {ring}--basis free gives a weaker bound that holds for the whole orbit"
    if scheme.ring is Ring.Q:
        raise InputError(f"{name}: is over Q, and an orbit is bounded mod 2, over Z or GF(2); {instead}")
    if max(scheme.shape) > LONGEST_SIDE or scheme.rank > LARGEST_RANK:
        raise LimitError(
            f"{name}: is {shape_text(scheme.shape)} of rank {scheme.rank}, and an orbit may have sides up to "
            f"{LONGEST_SIDE} and a rank up to {LARGEST_RANK}; {instead}"
        )
    return scheme


def in_the_ring_of(document: Document, given: OrbitResult) -> OrbitResult | None:
    """A checked result, in the ring that its cheapest scheme was read in. None if it does not carry over."""
    ring = document.subject.ring
    if ring is given.ring:
        return given
    if ring is not Ring.GF2:
        return None
    cheapest = audit_document(document, Settings(Budget(math.inf, 0)))
    change = Change(*(each.over(ring) for each in given.change))
    return certified_orbit(OrbitResult.around(cheapest, given.audited.over(ring), change, given.proof))


def audit_orbit(
    document: Document,
    settings: Settings,
    start: AuditResult | None = None,
    watch: Watch | None = None,
    reading_seconds: float = 0.0,
    executor: Executor | None = None,
) -> AuditResult:
    """As `audit_document`, for the whole orbit. `start` is an earlier result about that."""
    scheme, earlier = scheme_with_an_orbit(document), start if isinstance(start, OrbitResult) else None
    own = settings.start_of(document).circuits
    starts = [Placed(Change.none(scheme), own)] * bool(own)
    starts += [Placed(earlier.change, earlier.circuits)] if earlier else []
    notes, interrupted = tuple[str, ...](), False

    def budget() -> Budget:
        return settings.budget_at(search.proof.lower, search.best.cost).part(1 - _LAST_AUDIT[0])

    def tell(fraction: float | None = None) -> None:
        if watch:
            watch(fraction or min(spending.fraction, 0.99), search.proof.lower, search.best.cost)

    with named(document.name):
        spending = Spending(budget, reading_seconds)
        search = OrbitSearch(scheme, settings.seed, spending, starts, earlier.proof if earlier else None)
        try:
            search.run(executor, tell)
        except KeyboardInterrupt:
            interrupted = True
        except NoWorkerError as error:
            notes = (str(error),)
        tell(1.0)
        change, circuits = search.best
        moved = Document(document.name, document.format, change.moved(scheme), circuits)
        last = Budget(budget().seconds * _LAST_AUDIT[0], 0 if interrupted else spending.share(*_LAST_AUDIT))
        cheapest = audit_document(moved, Settings(last, settings.seed, records=settings.records))
        found = OrbitResult.around(cheapest, scheme, change, search.proof)
        found = replace(found, notes=notes, interrupted=interrupted or cheapest.interrupted)
        return described(certified_orbit(found), document, settings)
