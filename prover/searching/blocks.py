"""Schemes that are blocks side by side, each multiplying A by some of the columns of B.

Equal blocks need the forms of A only once. Annealing seldom finds that, as every block must make the
same moves. So each kind of block is searched alone, and the scheme is put together from copies.
"""

import random
from collections import Counter
from collections.abc import Callable

from prover.cataloguing.composing.sums import aligned, components, joined, split
from prover.searching.candidate import Candidate

Kind = tuple[int, int]
"""A block's width and rank."""


def splitting_turns(candidate: Candidate) -> int | None:
    """The rotation after which the scheme falls into blocks along its last side, if there is one."""
    return next((turns for turns in range(3) if len(components(candidate.rotated(turns))) > 1), None)


def rebuilt(
    candidate: Candidate, improve: Callable[[Candidate, float], Candidate], rng: random.Random
) -> Candidate:
    """A scheme of the same shape and rank, from copies of one improved block of each kind.

    `improve` takes a block and its share of the budget.
    """
    blocks = split(candidate)
    rng.shuffle(blocks)
    examples = {(block.sides[2], block.rank): block for block in blocks}
    counts = _partition([(block.sides[2], block.rank) for block in blocks], rng)
    total_rank = sum(rank for _, rank in counts)
    chosen: list[Candidate] = []
    for kind, count in counts.items():
        chosen += [aligned(improve(examples[kind], kind[1] / total_rank), chosen, rng)] * count
    return joined(chosen)


def _partition(kinds: list[Kind], rng: random.Random) -> Counter[Kind]:
    """A random mix of these kinds with the same total width and rank."""
    width, rank = map(sum, zip(*kinds, strict=True))
    distinct = sorted(set(kinds))
    for _ in range(100):
        weights = [rng.random() ** 3 for _ in distinct]
        mix: list[Kind] = []
        while sum(each for each, _ in mix) < width:
            mix += rng.choices(distinct, weights)
        if tuple(map(sum, zip(*mix, strict=True))) == (width, rank):
            return Counter(mix)
    return Counter(kinds)
