"""The plot of published cost, our circuit and our lower bound.

A few schemes get three labelled bars each. In a collection the costs span orders of magnitude and differ
by a few per cent, so one panel shows them on a logarithmic axis, and a second as shares of our circuit.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate, count
from math import ceil, floor, log
from statistics import fmean, median_low
from typing import Any, NamedTuple

from prover.reporting.labels import short_names
from prover.writers.templating import template

MOST_BAR_GROUPS = 8
MOST_COLUMNS = 200
"""Past this many schemes, neighbours in cost share a column."""

_WIDTH, _LEFT, _RIGHT_MARGIN = 920, 68, 30
_LEAST_PITCH = 10
"""A column is wide enough for its name, which stands upright below it."""
_LONGEST_LABEL = 28
_LABEL_LETTER = 5.5
_COSTS = (96, 266)
_SHARES = (310, 510)
"""The top and the bottom of each panel."""


class Costs(NamedTuple):
    """One scheme's additions."""

    published: int | None
    upper: int
    lower: int
    name: str = ""
    anchor: str = ""
    """The id of its part of the page."""
    model: str = ""
    scalings: int = 0

    @property
    def optimal(self) -> bool:
        """Whether the bounds meet."""
        return self.lower == self.upper


@dataclass(frozen=True)
class _Column:
    """Schemes that stand at one place on the horizontal axis."""

    x: float
    members: Sequence[Costs]
    label: str

    def costs(self, series: str) -> list[int]:
        return [cost for each in self.members if (cost := getattr(each, series)) is not None]

    def shares(self, series: str) -> list[float]:
        """By how many per cent each member's figure exceeds our circuit."""
        pairs = ((getattr(each, series), each.upper) for each in self.members)
        return [100 * (cost - upper) / max(upper, 1) for cost, upper in pairs if cost is not None]

    @property
    def optimal(self) -> float:
        return fmean(each.optimal for each in self.members)


def by_model(schemes: Iterable[Costs]) -> dict[str, list[Costs]]:
    """The schemes of each cost model, in order of the models' first schemes."""
    groups: dict[str, list[Costs]] = {}
    for each in schemes:
        groups.setdefault(each.model, []).append(each)
    return groups


def plot(schemes: Sequence[Costs], *, standalone: bool = True) -> str:
    """An SVG file, or without `standalone` an element for a page that holds figure.css.

    Each cost model has a plot of its own, with its own axes and totals.
    """
    parts = [_part(each, standalone) for each in [*by_model(schemes).values()] or [[]]]
    return template("prover.reporting", "plot.svg").render(
        standalone=standalone,
        count=len(schemes),
        parts=parts,
        tops=[0, *accumulate(part["height"] for part in parts)],
        width=max(part["width"] for part in parts),
    )


def _part(schemes: Sequence[Costs], standalone: bool) -> dict[str, Any]:
    published = [each.published for each in schemes if each.published is not None]
    shared = {
        "standalone": standalone,
        "schemes": schemes,
        "published": published,
        "upper": sum(each.upper for each in schemes),
        "lower": sum(each.lower for each in schemes),
        "optimal": sum(each.optimal for each in schemes),
    }
    few = len(schemes) <= MOST_BAR_GROUPS
    part = shared | (_bars(schemes, published) if few else _columns(schemes))
    marks = template("prover.reporting", "plot_bars.svg" if few else "plot_columns.svg").render(part)
    return part | {"marks": marks}


def _bars(schemes: Sequence[Costs], published: Sequence[int]) -> dict[str, Any]:
    group = 94 if published else 74
    return {
        "width": _WIDTH,
        "height": 56 + group * len(schemes),
        "group": group,
        "longest": max([1, *published, *(each.upper for each in schemes)]),
    }


def _columns(schemes: Sequence[Costs]) -> dict[str, Any]:
    ordered = sorted(schemes, key=lambda each: (each.upper, each.lower, each.published or 0))
    places = min(len(ordered), MOST_COLUMNS)
    width = max(_WIDTH, _LEFT + places * _LEAST_PITCH + _RIGHT_MARGIN)
    right = width - _RIGHT_MARGIN
    pitch = (right - _LEFT) / places
    cuts = [place * len(ordered) // places for place in range(places + 1)]
    names = short_names([ordered[cut].name for cut in cuts[:-1]], _LONGEST_LABEL)
    columns = []
    for at, name in enumerate(names):
        members = ordered[cuts[at] : cuts[at + 1]]
        label = f"{name} +{len(members) - 1:,}" if len(members) > 1 else name
        columns.append(_Column(_LEFT + (at + 0.5) * pitch, members, label))
    labels_height = ceil(_LABEL_LETTER * max(len(each.label) for each in columns))

    dearest = max(max(each.upper, each.published or 0) for each in ordered)
    cost_ticks = _logarithmic_ticks(min(each.lower for each in ordered), dearest)
    cost_axis = _axis(log(cost_ticks[0]), log(cost_ticks[-1]), _COSTS)
    shares = [share for each in columns for series in ("published", "lower") for share in each.shares(series)]
    share_ticks = _even_ticks(min([*shares, -1]), max([*shares, 1]))
    return {
        "width": width,
        "height": _SHARES[1] + labels_height + 70,
        "left": _LEFT,
        "right": right,
        "cost_panel": _COSTS,
        "share_panel": _SHARES,
        "columns": columns,
        "pitch": pitch,
        "cost_ticks": cost_ticks,
        "cost_y": lambda cost: cost_axis(log(max(cost, 1))),
        "share_ticks": share_ticks,
        "share_y": _axis(share_ticks[0], share_ticks[-1], _SHARES),
        "median": median_low,
        "mean": fmean,
    }


def _axis(low: float, high: float, panel: tuple[int, int]) -> Callable[[float], float]:
    top, bottom = panel
    return lambda value: bottom - (value - low) / (high - low) * (bottom - top)


def _round_number(index: int) -> int:
    """1, 2, 5, 10, 20, 50, ..."""
    return int((1, 2, 5)[index % 3] * 10 ** (index // 3))


def _even_ticks(low: float, high: float) -> list[int]:
    """Evenly spaced round numbers that enclose `low` and `high`."""
    step = next(step for step in map(_round_number, count()) if high - low <= 9 * step)
    return [step * tick for tick in range(floor(low / step), ceil(high / step) + 1)]


def _logarithmic_ticks(low: int, high: int) -> list[int]:
    """Round numbers from 1 up that enclose `low` and `high`: even ones where the range is narrow."""
    low = max(low, 1)
    high = max(high, low + 1)
    if high <= 3 * low:
        return _even_ticks(low, high)
    first = next(index for index in count() if _round_number(index + 1) > low)
    last = next(index for index in count() if _round_number(index) >= high)
    if last - first > 10:
        return [_round_number(3 * decade) for decade in range(first // 3, ceil(last / 3) + 1)]
    return [_round_number(index) for index in range(first, last + 1)]
