"""From the paths that a user names to the files to audit."""

import os
import re
from collections.abc import Callable, Iterable, Iterator

from prover.errors import InputError
from prover.formats import distinct_paths

_NO_SCHEME = re.compile(r"(readme|licen[cs]e|copying)(\.\w+)?|.+\.checkpoint", re.IGNORECASE)
_FOUND_SCHEME = re.compile(r"(.*?)(?:_cr\d+_[^_/]+)?_reduced\.json", re.DOTALL)


def find_files(paths: Iterable[str], is_output: Callable[[str], bool] = lambda _: False) -> list[str]:
    """Each named file, and the files under each named folder in the order of their names.

    In a folder, hidden entries, a README, a licence, a search's checkpoints and this run's own output are
    passed over.
    """
    files: list[str] = []
    for path in paths:
        if path == "-" or not os.path.isdir(path):
            files.append(path)
            continue
        found = [each for each in _walk(path, set()) if not is_output(each)]
        if not found:
            raise InputError(f"{path}: the folder holds no file to audit or check")
        files += found
    return list(dict.fromkeys(files))


def certificates_beside(file: str) -> set[str]:
    """For a scheme that is named as `search` names it, the paths that its certificate may have."""
    file = file.removesuffix(".gz")
    match = _FOUND_SCHEME.fullmatch(file)
    stems = (match[1], file.removesuffix("_reduced.json")) if match else ()
    return {f"{stem}_certificate.json{packing}" for stem in stems for packing in ("", ".gz")}


def _without_twins(files: list[str]) -> list[str]:
    """`files` less each certificate that `search` wrote beside a scheme among them: both hold that scheme."""
    twins = {twin for file in files for twin in certificates_beside(file)}
    return [file for file in files if file not in twins]


def input_files(paths: Iterable[str], is_output: Callable[[str], bool]) -> list[str]:
    """The files to audit, with each scheme that lies in several of them once."""
    return [os.fspath(path) for path in distinct_paths(_without_twins(find_files(paths, is_output)))]


def _walk(folder: str, seen: set[str]) -> Iterator[str]:
    real = os.path.realpath(folder)
    if real in seen:
        return
    seen.add(real)
    try:
        names = sorted(os.listdir(folder))
    except OSError:
        yield folder  # Reading it fails too, and that gives its error row.
        return
    for name in names:
        path = os.path.join(folder, name)
        if name.startswith(".") or _NO_SCHEME.fullmatch(name):
            continue
        # A broken link gets an error row. A pipe or a device would block the run, and is passed over.
        if os.path.isfile(path) or not os.path.exists(path):
            yield path
        elif os.path.isdir(path):
            yield from _walk(path, seen)
