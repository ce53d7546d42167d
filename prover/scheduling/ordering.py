"""Orders of the products that keep few values alive."""

import sys
from collections.abc import Sequence
from typing import NamedTuple

from prover.scheduling.dataflow import Dataflow, Product

WORK = 40_000
"""The beam's width times the rank times the values. It is a count, so every machine finds one order."""
MOST_WORK = 120_000
"""Past this even a beam of one is too slow, and the orders are those that take linear time."""
WIDEST = 16
BURDEN = 4
"""A living value weighs as much as this many gates still to come, or the search would put off all work."""

_NO, _YES = ((bit).to_bytes(2, sys.byteorder) for bit in (0, 1))


def orders(flow: Dataflow) -> list[Sequence[Product]]:
    """A few candidates."""
    # Counting a low rank as 16 keeps BURDEN times the values within a lane.
    work = max(len(flow.products), 16) * flow.size
    if work > MOST_WORK:
        return [flow.products, _by_outputs(flow)]
    return [_beam_search(flow, min(max(WORK // work, 1), WIDEST)), _by_outputs(flow)]


def _by_outputs(flow: Dataflow) -> list[Product]:
    """Finish one sum before the next is begun."""
    products = {each.value: each for each in flow.products}
    order, seen, pending = [], set(), list(reversed(flow.outputs))
    while pending:
        value = pending.pop()
        if value not in seen:
            seen.add(value)
            if value in products:
                order.append(products[value])
            else:
                pending += [term for _, term in flow.sums[value]]
    return order


class _Prefix(NamedTuple):
    """The first products of an order."""

    peak: int
    done: int
    """A bit a product."""
    results: int
    """The living values of kind C."""
    order: tuple[int, ...]


def _beam_search(flow: Dataflow, width: int) -> list[Product]:
    """What is alive between two products depends on the set that is done, and not on its order."""
    rank, blocks = len(flow.products), len(flow.outputs)
    beam = [_Prefix(0, 0, 0, ())]
    alone = [_NO * index + _YES + _NO * (rank - index - 1) for index in range(rank)]
    everywhere = _YES * rank
    for _ in range(rank):
        # A lane of 16 bits for each prefix and each next product, so that one walk of the graph tries all.
        now = [_lanes(each * len(beam)) for each in alone]
        done = [
            _lanes(b"".join([everywhere if prefix.done >> index & 1 else each for prefix in beam]))
            for index, each in enumerate(alone)
        ]
        every = _lanes(everywhere * len(beam))
        during, burden, results = (
            memoryview(count.to_bytes(2 * rank * len(beam), sys.byteorder)).cast("H")
            for count in (*_living_operands(flow, now, done, every), _living_results(flow, done, every))
        )
        extended = []
        for number, (peak, before, held, _) in enumerate(beam):
            spilled = max(held + 1 - blocks, 0)
            extended += [
                (burden[lane] + BURDEN * results[lane], max(peak, during[lane] + spilled), lane)
                for index, lane in enumerate(range(number * rank, (number + 1) * rank))
                if not before >> index & 1
            ]
        best: dict[int, _Prefix] = {}
        for _, peak, lane in sorted(extended):
            prefix, index = beam[lane // rank], lane % rank
            if (after := prefix.done | 1 << index) not in best:
                best[after] = _Prefix(peak, after, results[lane], (*prefix.order, index))
                if len(best) == width:
                    break
        beam = list(best.values())
    return [flow.products[index] for index in beam[0].order]


def _lanes(packed: bytes) -> int:
    return int.from_bytes(packed, sys.byteorder)


def _living_operands(flow: Dataflow, now: list[int], done: list[int], every: int) -> tuple[int, int]:
    """The values of kinds A and B alive during the lane's last product, and their burden after it."""
    formed, in_use = [0] * len(flow.kinds), [0] * len(flow.kinds)
    all_read = [every] * len(flow.kinds)
    for product, running, finished in zip(flow.products, now, done, strict=True):
        for value in (product.left, product.right):
            formed[value] |= finished
            all_read[value] &= finished
            in_use[value] |= running
    during = after = 0
    for value, terms in reversed(flow.gates.items()):
        exists = formed[value]
        for _, source in terms:
            formed[source] |= exists
            all_read[source] &= exists
        alive = exists ^ all_read[value]
        during += alive | in_use[value]
        after += BURDEN * alive + (every ^ exists)
    return during, after


def _living_results(flow: Dataflow, done: list[int], every: int) -> int:
    """The values of kind C that are alive once every term that exists is added to its sums."""
    complete = {product.value: finished for product, finished in zip(flow.products, done, strict=True)}
    alive = dict.fromkeys(complete, 0)
    for value, terms in flow.sums.items():
        one, two, whole = 0, 0, every
        for _, source in terms:
            arrived = complete[source]
            two |= one & arrived
            one |= arrived
            whole &= arrived
        complete[value], alive[value] = whole, two & (every ^ whole)
        # A sum's first term waits where it is for the second.
        waiting = every ^ (two | whole)
        for _, source in terms:
            alive[source] |= complete[source] & waiting
    for value in flow.outputs:
        alive[value] |= complete[value]
    return sum(alive.values())
