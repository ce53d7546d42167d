import random
from itertools import combinations, pairwise

import pytest

from prover.writers.layout import layered


@pytest.mark.parametrize("seed", range(10))
def test_edges_run_down_a_layer_at_a_time_and_nothing_overlaps(seed):
    rng = random.Random(seed)
    edges = [(f"n{source}", f"n{gate}") for gate in range(4, 25) for source in rng.sample(range(gate), 2)]
    parts = layered(edges, 60, 40, 2)
    assert {edge for part in parts for edge in part.routes} == set(edges)
    for part in parts:
        assert all(0 < x < part.width and 0 < y < part.height for x, y in part.centres.values())
        for (x0, y0), (x1, y1) in combinations(part.centres.values(), 2):
            assert y0 != y1 or abs(x0 - x1) > 59.9
        for (source, target), route in part.routes.items():
            assert (route[0], route[-1]) == (part.centres[source], part.centres[target])
            assert all(lower[1] - upper[1] == pytest.approx(40) for upper, lower in pairwise(route))
            assert all(y != v or abs(x - u) > 30 for x, y in route[1:-1] for u, v in part.centres.values())


def test_a_tree_has_no_crossing():
    (part,) = layered([(f"n{node}", f"n{node // 2}") for node in range(2, 32)], 60, 40, 1)
    for (a, b), (c, d) in combinations(part.routes.values(), 2):
        assert a[1] != c[1] or (a[0] - c[0]) * (b[0] - d[0]) >= 0
