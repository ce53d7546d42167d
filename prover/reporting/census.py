"""The report of a census: its classes by their minimum, as a page or as the plot alone."""

import math
import os
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from prover.algebra import Basis
from prover.algebra.shapes import shape_text
from prover.atomic import write_atomically
from prover.counting.result import CensusResult
from prover.errors import OutputError
from prover.wording import printable, typographic
from prover.writers.templating import template
from prover.writers.writing import check_place

_TEMPLATES = {".svg": "census.svg", ".html": "census.html", ".htm": "census.html", "": "census.html"}
_LONGEST_BAR, _PITCH, _MARGINS = 560, 26, 96


def check_report(path: str) -> None:
    """Say now, and not after a night's work, if it can't be written."""
    check_place(path)
    if _ending(path) not in _TEMPLATES:
        raise OutputError(f"{printable(path)}: end the name of a census's report in .html or .svg")


def write_report(path: str, results: Sequence[CensusResult]) -> None:
    """One plot for each census."""
    parts = list(map(_part, results))
    tops = [0, *accumulate(_MARGINS + _PITCH * len(part["bars"]) for part in parts)]
    page = template("prover.reporting", _TEMPLATES[_ending(path)])
    write_atomically(path, page.render(parts=parts, tops=tops, pitch=_PITCH))


def _ending(path: str) -> str:
    return os.path.splitext(path)[1].lower()


def _part(result: CensusResult) -> dict[str, Any]:
    """The counts span orders of magnitude, so the bars are logarithmic."""
    labels = {"more": "more" if result.cap is None else f"over {result.cap}"}
    scale = _LONGEST_BAR / math.log1p(max(1, *result.classes.values()))
    bars = [
        {
            "label": labels.get(key, key),
            "count": count,
            "length": scale * math.log1p(count),
            "certified": key.isdigit(),
        }
        for key, count in result.classes.items()
    ]
    basis = ", with a free basis" * (result.basis is Basis.FREE)
    title = f"Classes of {typographic(shape_text(result.shape))} at rank {result.rank} mod 2{basis}"
    return {"title": f"{title}: {result.total:,} met", "bars": bars}
