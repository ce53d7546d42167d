"""Measure the circuit search on a pickled list of maps. The section `scaling` runs this file."""

import json
import math
import pickle
import re
import sys
import time
from pathlib import Path
from typing import NamedTuple

from prover.algebra import LinearMap
from prover.bounds.circuits.search import CircuitSearch
from prover.kernel import native

WARMING_SWEEPS = 15
"""The greedy start, and rounds on both the map and its transpose."""
TIMED_SWEEPS = 150
ROWS_AT_ONCE = 6000
"""One small search takes too few pages to weigh, so copies of it run side by side."""


class Cost(NamedTuple):
    """Of the searches of all the maps together."""

    nodes: int
    seconds: float
    """The CPU time of one sweep."""
    megabytes: float
    """At their peak, the greedy start included."""


def measure(maps: list[LinearMap]) -> Cost:
    """Memory first, while the heap is fresh."""
    native()
    copies = math.ceil(ROWS_AT_ONCE / sum(len(each.rows) for each in maps))
    before = _megabytes("VmRSS")
    searches = [(CircuitSearch(each, seed), each) for seed in range(copies) for each in maps]
    _sweep(searches, WARMING_SWEEPS)
    megabytes = (_megabytes("VmHWM") - before) / copies

    nodes, seconds = 0, 0.0
    for search, linear_map in searches[: len(maps)]:
        size, moves, start = linear_map.inputs + search.cost, search.moves, time.process_time()
        _sweep([(search, linear_map)], WARMING_SWEEPS + TIMED_SWEEPS)
        seconds += (time.process_time() - start) * size / (search.moves - moves)
        nodes += size
    return Cost(nodes, seconds, megabytes)


def _sweep(searches: list[tuple[CircuitSearch, LinearMap]], sweeps: int) -> None:
    """The searches take short turns, so that all reach their peak of memory together."""
    while searches:
        for search, _ in searches:
            search.run(0.5, math.inf, 0)
        searches = [
            (search, each)
            for search, each in searches
            if not search.moves
            or (search.moves < sweeps * (each.inputs + search.cost) and search.cost > each.floor)
        ]


def _megabytes(field: str) -> float:
    (kibibytes,) = re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())
    return int(kibibytes) * 1024 / 1e6


if __name__ == "__main__":
    print(json.dumps(measure(pickle.loads(Path(sys.argv[1]).read_bytes()))._asdict()))
