"""Starts that are smaller schemes side by side."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from prover.algebra import Shape
from prover.algebra.shapes import shape_text
from prover.catalogue.index import Entry
from prover.catalogue.shapes import family
from prover.searching import blocks
from prover.searching.candidate import Candidate, Problem
from prover.searching.parts import Part, classical_part, credits_of, held_part

_MOST_MIXES = 50
"""Of widths, that are tried from one supply of blocks."""
_MOST_JOINED = 9
_LONGEST_SIDE = 256


def sums(problem: Problem, usable: Sequence[Entry], rng: random.Random) -> list[Part]:
    """The most promising ones, along any side."""
    plans = [plan for turns in range(3) for plan in _plans(problem, turns, usable)]
    plans.sort(key=lambda plan: _estimate(plan[1]))
    return [_summed(parts, turns, rng) for turns, parts in plans[:_MOST_JOINED]]


def _plans(problem: Problem, turns: int, usable: Sequence[Entry]) -> Iterator[tuple[int, list[Part]]]:
    """Blocks that fill the side which is last after these turns. Those of one scheme share forms of A."""
    n, m, p = problem.shape[turns:] + problem.shape[:turns]
    kinds = {each: (width, each.rank) for each in usable if (width := _third_side(each.sides, n, m))}
    column = (1, n * m)
    if p > _LONGEST_SIDE or not any(_mixes([column, *kinds.values()], p, problem.rank)):
        return
    supplies = []
    for entry, (width, rank) in kinds.items():
        if width < p or any(_mixes([column, *kinds.values()], width, rank)):
            held = held_part(entry, problem.ring)
            supplies += [
                _blocks_of(held, each) for each in held.scheme.orientations() if each.sides == (n, m, width)
            ]
    everything = [classical_part((n, m, 1), problem.ring), *(part for supply in supplies for part in supply)]
    for supply in (*supplies, everything):
        best: dict[blocks.Kind, Part] = {}
        for part in sorted(supply, key=lambda each: _estimate([each, each])):
            best.setdefault((part.scheme.sides[2], part.scheme.rank), part)
        for mix in islice(_mixes(list(best), p, problem.rank), _MOST_MIXES):
            yield turns, [best[kind] for kind in mix]


def _third_side(sides: Shape, n: int, m: int) -> int | None:
    rest = Counter(sides) - Counter((n, m))
    return next(iter(rest)) if rest.total() == 1 else None


def _blocks_of(held: Part, scheme: Candidate) -> list[Part]:
    found = blocks.split(scheme)
    if len(found) == 1:
        return [replace(held, scheme=scheme)]
    return [
        Part(each, f"{shape_text(family(each.sides))}:{each.rank} of {held.name}", held.credits)
        for each in found
    ]


def _mixes(kinds: Sequence[blocks.Kind], width: int, rank: int) -> Iterator[tuple[blocks.Kind, ...]]:
    """The ways to reach this width and rank exactly, with two blocks or more, wide ones first."""
    narrower = sorted({kind for kind in kinds if kind[0] < width}, reverse=True)
    # Bit r of ranks[k][w] says whether the kinds from the k-th on can have width w and rank r.
    ranks = [[1] + [0] * width]
    for kind_width, kind_rank in reversed(narrower):
        ranks.insert(0, row := list(ranks[0]))
        for total in range(kind_width, width + 1):
            row[total] |= row[total - kind_width] << kind_rank

    def fill(first: int, width_left: int, rank_left: int) -> Iterator[tuple[blocks.Kind, ...]]:
        if width_left == rank_left == 0:
            yield ()
        elif min(width_left, rank_left) > 0 and ranks[first][width_left] >> rank_left & 1:
            kind = narrower[first]
            yield from ((kind, *rest) for rest in fill(first, width_left - kind[0], rank_left - kind[1]))
            yield from fill(first + 1, width_left, rank_left)

    return fill(0, width, rank)


def _estimate(parts: Sequence[Part]) -> int:
    """The gates of the blocks side by side, if none is turned to suit another."""
    schemes = [part.scheme for part in parts]
    shared = blocks.forms_of_a(list({id(each): each for each in schemes}.values()))
    own = sum(circuit.cost for each in schemes for circuit in each.circuits[1:])
    return len(shared) - schemes[0].circuits[0].inputs + own


def _summed(parts: list[Part], turns: int, rng: random.Random) -> Part:
    chosen: list[Candidate] = []
    counts = Counter(parts)
    for part, count in counts.items():
        ways = (
            [*chosen, *[each] * count] for each in (part.scheme, blocks.aligned(part.scheme, chosen, rng))
        )
        chosen = min(ways, key=lambda each: len(blocks.forms_of_a(each)))
    name = " + ".join(f"{count} * " * (count > 1) + part.name for part, count in counts.items())
    return Part(blocks.joined(chosen).rotated(-turns), name, credits_of(parts))
