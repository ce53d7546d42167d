"""Search from published schemes, and keep what does better than the folder."""

import subprocess
from pathlib import Path

import prover
from prover.catalogue.index import Entry, read_index
from prover.catalogue.shapes import shape_name

from .ledger import enter


def commit_of(root: Path) -> str:
    """The commit that is checked out."""
    command = ["git", "-C", str(root), "rev-parse", "--short=7", "HEAD"]
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError) as error:
        raise prover.InputError(f"{root}: git names no commit here; give --commit") from error


def attempt(folder: Path, start: Path, seed: int, steps: int, credit: str, commit: str) -> Entry | None:
    """One search. Gives its entry if it is a gain."""
    found = prover.search(start, steps=steps, seed=seed)
    assert found.shape
    shape, rank = shape_name(found.shape), found.scheme.rank
    entry = Entry(
        shape, rank, found.upper, 0, found.published or 0, seed, steps, start.name, credit, "", commit
    )
    old = read_index(folder).get(entry.key)
    return None if old and old.additions <= found.upper else enter(folder, entry, found)
