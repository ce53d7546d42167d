"""Which start gets the next round.

A start's share of the steps halves each time that it falls further behind the leader by a fixed gap. What
it has gained lately counts in its favour, so a start that still falls keeps its share, and a leader that
has stalled gives way to it. No start is ever dropped: a late gain is rare, but it happens.
"""

from collections.abc import Mapping

from prover.searching.state import State

_OPTIMISM = 1.0
"""How much more a start is expected to gain, for each addition that it has gained lately."""
_LEAST_GAP = 1.5
_GAP_A_PRODUCT = 0.02
_MOST_DOUBLINGS, _MOST_HALVINGS = 2, 6


def next_runner(state: State, under_way: Mapping[int, float], rank: int) -> int:
    """`under_way` gives the steps of each runner's rounds that have not ended. Each start is tried once.

    One that is still above `rank` is judged by its rank alone.
    """
    lead = state.best
    gap = max(_LEAST_GAP, _GAP_A_PRODUCT * state.best.rank)

    def turn(number: int) -> tuple[float, bool, int]:
        runner = state.runners[number]
        behind = (runner.best.cost - _OPTIMISM * runner.gain - lead.cost) / gap
        if runner.best.rank > rank:
            behind = runner.best.rank - lead.rank + _MOST_HALVINGS / 2 * (lead.rank == rank)
        weight = 2.0 ** min(max(behind, -_MOST_DOUBLINGS), _MOST_HALVINGS)
        return (runner.steps + under_way.get(number, 0)) * weight, runner.credit is not None, runner.best.cost

    return min(range(len(state.runners)), key=turn)
