"""Names that are short enough to stand under the columns of a plot."""

import re
from collections.abc import Sequence
from itertools import takewhile


def short_names(names: Sequence[str], room: int) -> list[str]:
    """`names` without the ending that all share, and with at most `room` characters."""
    # The first character always stays, so no name is left empty.
    shared_end = _shared_start([name[:0:-1] for name in names])[::-1]
    ending = len(re.sub(r"^[^._]*", "", shared_end))
    return [_shortened(name[: len(name) - ending], room) for name in names]


def _shared_start(texts: Sequence[str]) -> str:
    shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*texts, strict=False))
    return "".join(letters[0] for letters in shared)


def _shortened(name: str, room: int) -> str:
    """A file's name tends to open with its shape and to close with its number."""
    if len(name) <= room:
        return name
    tail = room // 3
    return f"{name[: room - tail - 1]}…{name[-tail:]}"
