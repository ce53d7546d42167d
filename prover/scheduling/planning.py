"""From a scheme's circuits to its schedule."""

from prover.algebra import Circuits, Ring, Scheme, Subject
from prover.errors import ReplayError
from prover.scheduling.buffers import assigned
from prover.scheduling.dataflow import dataflow
from prover.scheduling.deriving import rederived
from prover.scheduling.drafts import with_drafts
from prover.scheduling.ordering import orders
from prover.scheduling.replay import runs
from prover.scheduling.signs import with_plain_signs
from prover.scheduling.statements import Listing, listing, with_sums_delayed
from prover.scheduling.steps import Schedule

MOST_GATES_TO_REDERIVE = 32


def temporaries(subject: Subject, circuits: Circuits, conversions: Circuits) -> int | None:
    """The blocks that one level of `schedule` needs beside A, B and C. None unless it multiplies matrices.

    With a free basis the levels run the cores, so the conversions change nothing.
    """
    if not isinstance(subject, Scheme) or subject.shape is None or len(circuits) < 3:
        return None
    return _leanest(circuits, subject.ring).temporaries


def schedule(scheme: Scheme, circuits: Circuits) -> Schedule:
    """One level of a matrix product, replayed against `scheme`. With a free basis, that is the cores'."""
    plain = _leanest(circuits, scheme.ring)
    listings = [each for each in (with_sums_delayed(plain), plain) if each.temporaries == plain.temporaries]
    plans = (assigned(with_plain_signs(each)) for each in listings)
    best = with_drafts(min(plans, key=lambda each: each.traffic))
    if not runs(best, scheme):
        raise ReplayError("the schedule does not compute the scheme on its buffers")
    return best


def _leanest(circuits: Circuits, ring: Ring) -> Listing:
    variants = [circuits]
    cost = sum(each.cost for each in circuits.values())
    if cost <= MOST_GATES_TO_REDERIVE:
        other = rederived(circuits, ring)
        variants += [other] * (sum(each.cost for each in other.values()) <= cost)
    flows = [dataflow(each, ring) for each in variants]
    listings = (listing(flow, order) for flow in flows for order in orders(flow))
    return min(listings, key=lambda each: each.temporaries)
