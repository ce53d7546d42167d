"""Where the nodes and edges of a circuit go: Sugiyama's layered drawing, from the top down."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations, pairwise
from random import Random

from prover.writers.placing import placed

Point = tuple[float, float]
Edge = tuple[str, str]

_CROSSING_PRICE = 80


@dataclass(frozen=True)
class Layout:
    """Node centres and edge routes inside a box whose top left corner is (0, 0)."""

    width: float
    height: float
    centres: dict[str, Point]
    routes: dict[Edge, list[Point]]
    """An edge's point in every layer, from its source's centre to its target's."""


def layered(edges: Iterable[Edge], column: float, row: float, tries: int) -> list[Layout]:
    """A layout for each connected part of an acyclic graph, in which a node takes `column` by `row`.

    The drawing depends on the order of the nodes, so `tries` orders are drawn and the tidiest is kept.
    """
    from networkx import DiGraph, weakly_connected_components

    graph: DiGraph[str] = DiGraph(list(edges))
    parts = []
    for component in weakly_connected_components(graph):
        names = sorted(component)
        inside = list(graph.edges(names))
        orders = (Random(seed).sample(names, len(names)) for seed in range(tries))
        parts.append(_tidiest([_drawn(order, inside, column, row) for order in orders]))
    return sorted(parts, key=lambda part: -part.height)


def _tidiest(layouts: list[Layout]) -> Layout:
    return layouts[0] if len(layouts) == 1 else min(layouts, key=_clutter)


def _clutter(layout: Layout) -> int:
    """How far the edges run sideways, with a price on each crossing."""
    bands: defaultdict[float, list[Point]] = defaultdict(list)
    for route in layout.routes.values():
        for (start, y), (end, _) in pairwise(route):
            bands[y].append((start, end))
    travel = sum(round(abs(start - end)) for band in bands.values() for start, end in band)
    pairs = (pair for band in bands.values() for pair in combinations(band, 2))
    return travel + _CROSSING_PRICE * sum((a - c) * (b - d) < 0 for (a, b), (c, d) in pairs)


def _drawn(names: list[str], edges: list[Edge], column: float, row: float) -> Layout:
    number = {name: index for index, name in enumerate(names)}
    paths = placed([(number[source], number[target]) for source, target in edges])
    across, layers = zip(*(place for path in paths for place in path), strict=True)
    left, top = min(across) - 0.5, min(layers) - 0.5
    routes = {
        edge: [((x - left) * column, (layer - top) * row) for x, layer in path]
        for edge, path in zip(edges, paths, strict=True)
    }
    centres = sorted({(edge[end], route[end]) for edge, route in routes.items() for end in (0, -1)})
    return Layout((max(across) + 0.5 - left) * column, (max(layers) + 0.5 - top) * row, dict(centres), routes)


def packed(parts: list[Layout], width: float) -> Layout:
    """`parts` side by side, going on to a new shelf where `width` is used up."""
    centres: dict[str, Point] = {}
    routes: dict[Edge, list[Point]] = {}
    left = top = right = bottom = 0.0
    for part in parts:
        if left and left + part.width > width:
            left, top = 0, bottom
        centres.update({name: (x + left, y + top) for name, (x, y) in part.centres.items()})
        routes.update({edge: [(x + left, y + top) for x, y in way] for edge, way in part.routes.items()})
        left += part.width
        right, bottom = max(right, left), max(bottom, top + part.height)
    return Layout(right, bottom, centres, routes)


def curve(route: list[Point]) -> str:
    """SVG path data through `route`, upright at every point so that it passes between the nodes."""
    path = "M{:.0f} {:.0f}".format(*route[0])
    for (x0, y0), (x1, y1) in pairwise(route):
        pull = (y1 - y0) * 0.5
        straight = round(x0) == round(x1)
        path += (
            f"V{y1:.0f}"
            if straight
            else f"C{x0:.0f} {y0 + pull:.0f} {x1:.0f} {y1 - pull:.0f} {x1:.0f} {y1:.0f}"
        )
    return path
