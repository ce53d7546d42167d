"""Starts that are built from smaller schemes of the catalogue: sums of blocks, and tensor products."""

import math
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice, permutations, product

from prover.algebra import Circuit, Model, Ring, Shape, Wire, simplify
from prover.catalogue.index import Entry, entries
from prover.catalogue.names import item_of
from prover.catalogue.shapes import family, shape_name
from prover.searching import blocks
from prover.searching.candidate import Candidate, Problem
from prover.searching.products import product_gates, tensor_product

_MOST_OF_A_KIND = 3
"""Of sums, and of products."""
_MOST_MIXES = 50
"""Of widths, that are tried from one supply of blocks."""
_LONGEST_SIDE = 256


@dataclass(frozen=True)
class Part:
    """A scheme, and where it is from."""

    scheme: Candidate
    name: str
    credits: tuple[str, ...] = ()


def built_starts(problem: Problem, seed: int) -> list[Part]:
    """The cheapest schemes of exactly this shape and rank that can be built. Often there are none."""
    rng = random.Random(seed)
    usable = [
        each
        for each in entries()
        if each.model in (Model(), Model(problem.ring)) and family(each.sides) != family(problem.shape)
    ]
    plans = [plan for turns in range(3) for plan in _sums(problem, turns, usable)]
    plans.sort(key=lambda plan: _estimate(plan[1]))
    sums = [_summed(parts, turns, rng) for turns, parts in plans[: 3 * _MOST_OF_A_KIND]]
    return [*_cheapest(sums), *_cheapest(list(_products(problem, usable)))]


def classical(sides: Shape, ring: Ring) -> Candidate:
    """One product for each term."""
    n, m, p = sides
    terms = list(product(range(n), range(m), range(p)))
    entries_read = (
        [i * m + j for i, j, _ in terms],
        [j * p + k for _, j, k in terms],
        [k * n + i for i, _, k in terms],
    )
    circuits = (
        Circuit(size, (), tuple(Wire(1, entry) for entry in read))
        for size, read in zip((n * m, m * p, p * n), entries_read, strict=True)
    )
    return Candidate(sides, ring, tuple(circuits))


def _cheapest(parts: list[Part]) -> list[Part]:
    """Those of one name and cost are most likely one scheme in two orientations."""
    distinct = {(part.name, part.scheme.cost): part for part in reversed(parts)}
    return sorted(distinct.values(), key=lambda part: part.scheme.cost)[:_MOST_OF_A_KIND]


@cache
def _held(entry: Entry, ring: Ring) -> Part:
    name = f"{entry.shape}:{entry.rank}"
    document = item_of(entry, name).read()
    scheme = Candidate.of(entry.sides, ring, document.circuits)
    tidy = replace(scheme, circuits=tuple(simplify(each, ring) for each in scheme.circuits))
    return Part(tidy, name, tuple(entry.credit.split("; ")))


def _classical(sides: Shape, ring: Ring) -> Part:
    return Part(classical(sides, ring), f"{shape_name(sides)}:{math.prod(sides)}")


def _sums(problem: Problem, turns: int, usable: Sequence[Entry]) -> Iterator[tuple[int, list[Part]]]:
    """Blocks that fill the side which is last after these turns. Those of one scheme share forms of A."""
    n, m, p = problem.shape[turns:] + problem.shape[:turns]
    kinds = {each: (width, each.rank) for each in usable if (width := _third_side(each.sides, n, m))}
    column = (1, n * m)
    if p > _LONGEST_SIDE or not any(_mixes([column, *kinds.values()], p, problem.rank)):
        return
    supplies = []
    for entry, (width, rank) in kinds.items():
        if width < p or any(_mixes([column, *kinds.values()], width, rank)):
            held = _held(entry, problem.ring)
            supplies += [
                _blocks_of(held, each) for each in held.scheme.orientations() if each.sides == (n, m, width)
            ]
    everything = [_classical((n, m, 1), problem.ring), *(part for supply in supplies for part in supply)]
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
        Part(each, f"{shape_name(family(each.sides))}:{each.rank} of {held.name}", held.credits)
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
    return Part(blocks.joined(chosen).rotated(-turns), name, _credits(parts))


def _products(problem: Problem, usable: Sequence[Entry]) -> Iterator[Part]:
    """One factor is held. The other is held too, or classical with two sides or more to split."""
    for entry in usable:
        for sides in dict.fromkeys(permutations(entry.sides, 3)):
            if problem.rank % entry.rank or any(
                whole % side for whole, side in zip(problem.shape, sides, strict=True)
            ):
                continue
            n, m, p = (whole // side for whole, side in zip(problem.shape, sides, strict=True))
            rank = problem.rank // entry.rank
            others = [each for each in usable if (family(each.sides), each.rank) == (family((n, m, p)), rank)]
            seconds = [
                _held(each, problem.ring) for each in others if usable.index(each) >= usable.index(entry)
            ]
            if rank == n * m * p and (n, m, p).count(1) < 2:
                seconds.append(_classical((n, m, p), problem.ring))
            for second in seconds:
                yield _multiplied(_held(entry, problem.ring), sides, second, (n, m, p))


def _multiplied(first: Part, first_sides: Shape, second: Part, second_sides: Shape) -> Part:
    ones, others = (
        [each for each in part.scheme.orientations() if each.sides == sides]
        for part, sides in ((first, first_sides), (second, second_sides))
    )
    one, other = min(product(ones, others), key=lambda pair: product_gates(*pair))
    return Part(tensor_product(one, other), f"{first.name} (x) {second.name}", _credits([first, second]))


def _credits(parts: Sequence[Part]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(credit for part in parts for credit in part.credits))
