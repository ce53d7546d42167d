"""Counting by degree: how many targets a few auxiliaries can serve (docs/methods/lower-bounds.md)."""

import operator
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import accumulate, chain, count, repeat

from prover.algebra import Form, LinearMap, Ring

MOST_PAIRS = 500_000
"""Of a target and a direction: the limit of docs/reference/evidence.md."""

_MOST_BITS = 2048
"""Of a packed form. All sums are kept, so this bounds the memory."""

_PAIR_SECONDS = 5e-7


def among_themselves(auxiliaries: int, ring: Ring) -> int:
    """How many directions a gate can make of two auxiliaries."""
    return auxiliaries * (auxiliaries - 1) // 2 if ring is Ring.GF2 else auxiliaries**2


def highest_count(matrix: LinearMap, idle: int = 0) -> int:
    """No count gains more. 0 where counting is too much work, for a checker with `idle` more inputs too."""
    targets = matrix.floor
    if (
        targets * (targets + matrix.inputs + idle) > MOST_PAIRS
        or _digit_bits(matrix) * matrix.inputs > _MOST_BITS
    ):
        return 0
    return next(each for each in count() if each + among_themselves(each, matrix.ring) >= targets)


def count_by_degree(matrix: LinearMap, on_gain: Callable[[int], None]) -> Iterator[float]:
    """Hands the gain to `on_gain`. Until then it yields the seconds that each piece of work is worth."""
    bits = _digit_bits(matrix)
    targets = [abs(_packed(form, bits)) for form in matrix.targets]
    directions = {*targets, *(1 << bits * column for column in range(matrix.inputs))}
    gates = (operator.xor,) if matrix.ring is Ring.GF2 else (operator.add, operator.sub)
    degrees: Counter[int] = Counter()
    lonely = 0
    for target in targets:
        partners = {abs(gate(target, other)) for gate in gates for other in directions} - {0}
        if partners.isdisjoint(directions):
            lonely += 1
            degrees.update(partners)
        yield _PAIR_SECONDS * len(gates) * len(directions)
    served = accumulate(chain([0], sorted(degrees.values(), reverse=True), repeat(0)))
    totals = (total + among_themselves(used, matrix.ring) for used, total in enumerate(served))
    on_gain(next(used for used, total in enumerate(totals) if total >= lonely))


def _digit_bits(matrix: LinearMap) -> int:
    """Room for the sum of two coefficients, with its sign."""
    largest = max((abs(int(value)) for row in matrix.rows for _, value in row), default=1)
    return 1 if matrix.ring is Ring.GF2 else largest.bit_length() + 2


def _packed(form: Form, bits: int) -> int:
    return sum(int(value) << bits * column for column, value in form)
