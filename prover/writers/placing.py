"""The layers of a connected acyclic graph, and each node's place in its layer, by sweeps of barycentres."""

from collections import defaultdict
from graphlib import TopologicalSorter
from itertools import accumulate, pairwise
from math import fsum

Place = tuple[float, int]
"""Sideways in widths of a node, and the layer from the top."""

_SWEEPS = 6
_BEND_WIDTH = 0.3
"""The room that a passing edge takes in a layer, as a share of a node's."""


def placed(edges: list[tuple[int, int]]) -> list[list[Place]]:
    """The place of each edge in every layer from its source's to its target's. The nodes are 0, 1, ..."""
    level = _levels(edges)
    nodes, paths = len(level), []
    for source, target in edges:
        bends = range(len(level), len(level) + level[target] - level[source] - 1)
        level.update({bend: level[source] + below for below, bend in enumerate(bends, 1)})
        paths.append([source, *bends, target])
    above, below, layers = (defaultdict[int, list[int]](list) for _ in range(3))
    for source, target in (step for path in paths for step in pairwise(path)):
        above[target].append(source)
        below[source].append(target)
    for node in sorted(level):
        layers[level[node]].append(node)

    x = {node: float(place) for layer in layers.values() for place, node in enumerate(layer)}
    downwards = [(layers[depth], above) for depth in sorted(layers)]
    upwards = [(layers[depth], below) for depth in sorted(layers, reverse=True)]
    for layer, neighbours in (downwards + upwards[1:]) * _SWEEPS + downwards[1:]:
        wanted = {}
        for node in layer:
            near = neighbours[node] or [node]
            wanted[node] = x[near[0]] if len(near) == 1 else fsum([x[each] for each in near]) / len(near)
        layer.sort(key=wanted.__getitem__)
        widths = [1.0 if node < nodes else _BEND_WIDTH for node in layer]
        x.update(zip(layer, _spread([wanted[node] for node in layer], widths), strict=True))
    return [[(x[node], level[node]) for node in path] for path in paths]


def _levels(edges: list[tuple[int, int]]) -> dict[int, int]:
    """Each node as high as it can be, then moved down where that shortens more edges than it stretches."""
    sources, targets = defaultdict[int, list[int]](list), defaultdict[int, list[int]](list)
    for source, target in edges:
        sources[target].append(source)
        targets[source].append(target)
    order, level = list(TopologicalSorter(sources).static_order()), dict[int, int]()
    for node in order:
        level[node] = max((level[each] + 1 for each in sources[node]), default=0)
    for node in reversed(order):
        if len(targets[node]) > len(sources[node]):
            level[node] = min(level[each] for each in targets[node]) - 1
    return level


def _spread(wanted: list[float], widths: list[float]) -> list[float]:
    """The centres nearest to `wanted` that don't overlap: neighbours that collide move as one block."""
    offsets = list(accumulate(((left + right) / 2 for left, right in pairwise(widths)), initial=0.0))
    blocks: list[tuple[float, int]] = []
    for centre, offset in zip(wanted, offsets, strict=True):
        total, count = centre - offset, 1
        while blocks and blocks[-1][0] / blocks[-1][1] > total / count:
            before = blocks.pop()
            total, count = total + before[0], count + before[1]
        blocks.append((total, count))
    shifts = (total / count for total, count in blocks for _ in range(count))
    return [shift + offset for shift, offset in zip(shifts, offsets, strict=True)]
