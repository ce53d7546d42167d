"""The duals of a flat: `Checker/Lower/Flat.lean` says what they must be."""

from collections.abc import Hashable, Iterator
from fractions import Fraction

from prover.algebra import Form, Ring
from prover.algebra.forms import combine
from prover.lean.hints.pieces import Terms, whole
from prover.lean.hints.quotients import Quotient

Dual = tuple[list[int], list[tuple[int, int]]]


def duals(start: Quotient, flat: list[Form], end: Quotient) -> list[Dual]:
    """As many as the flat gains. `end` is `start` with the flat sent to zero."""
    pieces, merged = start.pieces, start.without(_differences(end))
    vanishing = (end.values == 0).nonzero()[0].tolist()

    def weights_at(point: list[int]) -> Terms:
        values = pieces.values(point).tolist()
        return {piece: values[piece] * pieces.units[piece] for piece in vanishing if values[piece]}

    found: list[tuple[list[int], Terms, Terms]] = []
    for column, *_ in merged.without(flat).pivots[len(merged.pivots) :]:
        point = merged.solved([int(each == column) for each in range(pieces.inputs)])
        weights = weights_at(point)
        for other, theirs, relation in found:
            if ours := pieces.weight_of(relation, weights):
                ratio = Fraction(ours) / pieces.weight_of(relation, theirs)
                point = [
                    ratio.denominator * x - ratio.numerator * y for x, y in zip(point, other, strict=True)
                ]
                point = [x & 1 for x in point] if pieces.ring is Ring.GF2 else point
                weights = weights_at(point)
        if broken := pieces.broken_relation(weights):
            found.append((point, weights, broken))
    return [(point, whole(relation.items())) for point, _, relation in reversed(found)]


def _differences(end: Quotient) -> Iterator[Form]:
    """Of each survivor and the first one that it merges with."""
    first: dict[Hashable, int] = {}
    directions, values = end.pieces.directions, end.values.tolist()
    for piece, value in enumerate(values):
        if value and (root := first.setdefault(end.direction_of(piece), piece)) != piece:
            x, y = Fraction(value, values[root]).as_integer_ratio()
            yield combine(y, directions[piece], -x, directions[root], end.pieces.ring)
