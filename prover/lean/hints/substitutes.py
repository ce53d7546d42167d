"""Lean has no rule for `rivals` or `exhaust`. Other steps nearly always prove as much."""

import math
import random
from contextlib import suppress

from prover.algebra import Basis, LinearMap, Ring
from prover.errors import MissingPartError
from prover.lean.hints.pieces import Pieces
from prover.lean.hints.quotients import Quotient
from prover.lean.hints.steps import Json

_SEARCH_STEPS = 1000


def in_leans_rules(matrix: LinearMap, evidence: Json, lower: int) -> Json:
    """Other evidence for the bound `lower` where that is needed and found, or else `evidence` as it is."""
    if not any("rivals" in step or "exhaust" in step for step in evidence["steps"]):
        return evidence
    from prover.bounds.lower.prover import LowerProver

    with suppress(MissingPartError):
        prover = LowerProver(matrix, basis=Basis.FREE, by_bases=False)
        prover.run(_SEARCH_STEPS, math.inf, lower)
        if prover.bound >= lower:
            return prover.evidence()
    if matrix.ring is Ring.Q and evidence["steps"] == [{"exhaust": 2}] and len(lonely := _lonely(matrix)) > 1:
        # No valid split, as it fears a landing anywhere on a line at once. Lean tells those places apart.
        first, *cases = ({"loose": [number], "weights": [1]} for number in lonely)
        return evidence | {"steps": [first | {"gain": 2, "split": [{"zero": lonely[:1], "cases": cases}]}]}
    return evidence


def _lonely(matrix: LinearMap) -> list[int]:
    """The vectors that are in some relation, but in no triangle."""
    pieces, found = Pieces(matrix, free=True), []
    for piece, row in enumerate(pieces.targets, 1):
        at = Quotient(pieces, random.Random(0)).without([pieces.directions[piece]])
        others = [at.direction_of(each) for each in at.values.nonzero()[0].tolist()]
        if len(set(others)) == len(others) and pieces.broken_relation({piece: 1}):
            found.append(matrix.inputs + row)
    return found
