"""Files that belong together, by PLinOpt's names: x_L, x_R and x_P; and x-ALT with x-CoB."""

import os
import re
from collections.abc import Iterable, Iterator

from prover.errors import InputError

StrPath = str | os.PathLike[str]

_MEMBER = re.compile(r"(.*?)(?:-(ALT|CoB))?(?:_([LRP]))?((?:\.\w+)?(?:\.gz)?)", re.DOTALL)
_HALVES = ("ALT", "CoB")


def companions(name: str, key: str | None) -> list[str] | None:
    """The files that `name` stands for: ALT before CoB, and L, R, P within each. None for a file on its own.

    The key L, R or P picks that one map, and ALT or CoB that half.
    """
    groups = _groups(name)
    if not groups:
        return None
    if key is not None:
        picked = groups.get(key.upper())
        if picked is None:
            raise InputError(f"the key of these PLinOpt files is one of {', '.join(filter(None, groups))}")
        return picked
    if missing := [each for each in groups[""] if not os.path.isfile(each)]:
        own = next(key for key, files in groups.items() if name in files and not {*files} & {*missing})
        raise InputError(
            f"{os.path.basename(missing[0])} is missing, so this is only part of a scheme; "
            f"--key {own} reads that part alone"
        )
    return groups[""]


def is_half(name: str) -> bool:
    """Whether a file is named as a core or a conversion, which multiplies no matrices by itself."""
    match = _MEMBER.fullmatch(name)
    return bool(match and match[2])


def distinct_paths(paths: Iterable[StrPath]) -> Iterator[StrPath]:
    """`paths` with the files of each PLinOpt scheme once, under the first of them that comes up."""
    seen = set()
    for path in paths:
        if groups := _groups(os.fspath(path)):
            leader = os.path.abspath(groups[""][0])
            if leader in seen:
                continue
            seen.add(leader)
        yield path


def _groups(name: str) -> dict[str, list[str]]:
    """The files under each key, and all of them under the empty one."""
    match = _MEMBER.fullmatch(name)
    if not match or not os.path.isfile(name):
        return {}
    stem, half, side, ending = match.groups()

    def path(half: str | None, side: str | None) -> str:
        return f"{stem}{f'-{half}' if half else ''}{f'_{side}' if side else ''}{ending}"

    sides = "LRP" if side else [None]
    groups = {"": [path(each, side) for each in (_HALVES if half else [None]) for side in sides]}
    if sum(map(os.path.isfile, groups[""])) < 2:
        return {}
    if half:
        groups |= {each.upper(): [path(each, side) for side in sides] for each in _HALVES}
    return groups | ({each: [path(half, each)] for each in "LRP"} if side else {})
