"""Rewrites a branch into the tree of `Checker/Lower/Branch.lean`."""

from collections.abc import Sequence
from itertools import combinations_with_replacement, product

from prover.algebra import LinearMap, combine, direction
from prover.lean.hints.pieces import Pieces
from prover.lean.hints.quotients import Quotient
from prover.lean.hints.steps import Json, Rewriter


def tree(matrix: LinearMap, at: Quotient, cases: Sequence[Json]) -> Json:
    """Lean compares sums exactly, so `at` may send to zero only whole blocks of inputs that no row joins."""
    pieces, found = at.pieces, []
    for case in cases:
        left, sign, right = case["sum"]
        (p, a), (q, b) = _multiple(pieces, left), _multiple(pieces, right)
        form = combine(a, pieces.forms[p], sign * b, pieces.forms[q], matrix.ring)
        extended = LinearMap(matrix.inputs, (*matrix.rows, form), matrix.ring)
        start = Quotient(Pieces(extended, free=False), at.rng, at.pivots)
        if "branch" in case:
            present = tree(extended, start, case["branch"])
        else:
            rewriter = Rewriter(start, [1] * len(start.pieces.named))
            rewriter.chain(case["steps"])
            present = {"steps": rewriter.steps}
        found.append((((p, a), (q, sign * b)), present))
    return {"points": at.points, "free": _free(at), "cases": found}


def _multiple(pieces: Pieces, number: int) -> tuple[int, int]:
    """A vector of the evidence as a piece and a sign."""
    piece, unit = pieces.named[number]
    return piece, int(unit * pieces.units[piece])


def _free(at: Quotient) -> list[int]:
    """Piece 0, the inputs that are not zero, and all that gates make of those without an auxiliary."""
    pieces, ring = at.pieces, at.pieces.ring
    live = {pieces.directions[piece]: piece for piece in at.values.nonzero()[0].tolist()}
    free = {form for form, piece in live.items() if piece <= pieces.inputs}
    while True:
        sums = product(combinations_with_replacement(free, 2), (1, -1))
        made = {direction(combine(1, x, sign, y, ring), ring)[1] for (x, y), sign in sums} & live.keys()
        if made <= free:
            return [0, *sorted(live[form] for form in free)]
        free |= made
