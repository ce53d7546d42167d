"""Names that are short enough to stand under the columns of a plot."""

import re
from collections.abc import Sequence
from itertools import takewhile


def short_names(names: Sequence[str], room: int) -> list[str]:
    """`names` without the folders and the ending that all share, and with at most `room` characters."""
    folders = len(re.sub(r"[^/\\]*$", "", _shared_start(names)))
    rests = [name[folders:] for name in names]
    # The first character always stays, so no name is left empty.
    shared_end = _shared_start([rest[:0:-1] for rest in rests])[::-1]
    ending = len(re.sub(r"^[^._]*", "", shared_end))
    return [_shortened(rest[: len(rest) - ending], room) for rest in rests]


def _shared_start(texts: Sequence[str]) -> str:
    shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*texts, strict=False))
    return "".join(letters[0] for letters in shared)


def _shortened(name: str, room: int) -> str:
    """Folders go first. A file's name tends to open with its shape and to close with its number."""
    if len(name) <= room:
        return name
    base = re.split(r"[/\\]", name)[-1]
    if len(base) < room:
        return "…" + name[1 - room :]
    tail = room // 3
    return f"{base[: room - tail - 1]}…{base[-tail:]}"
