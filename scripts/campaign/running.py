"""Search from published schemes, and keep what does better than the folder."""

import shlex
import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import prover
from prover.algebra import Model
from prover.algebra.shapes import shape_text
from prover.cataloguing.index import Entry
from prover.cataloguing.names import named_item
from prover.cataloguing.records import largest_coefficient
from prover.cataloguing.shapes import family
from prover.searching.api import search_collection

from .ledger import offer

_UNAUTHORED = "the classical product"


def commit_of(root: Path) -> str:
    """The commit that is checked out."""
    command = ["git", "-C", str(root), "rev-parse", "--short=7", "HEAD"]
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError) as error:
        raise prover.InputError(f"{root}: git names no commit here; give --commit") from error


def attempts(
    folder: Path,
    starts: Sequence[str],
    seed: int,
    steps: int,
    credit: str,
    commit: str,
    flags: dict[str, Any],
    out: str | None,
) -> Iterator[str]:
    """One race for each shape and rank. `flags` are those of `search` that were given."""
    if not credit and not all(map(named_item, starts)):
        raise prover.InputError("give --credit, the authors of the schemes to start from")
    arguments = shlex.join([*starts, *(f"--{flag}={value}" for flag, value in flags.items())])
    for found in search_collection(starts, steps=steps, seed=seed, out=out, **flags):
        assert found.shape
        if found.shape != family(found.shape):
            raise prover.InputError(
                f"{found.name}: the folder holds schemes with their sides in rising order"
            )
        shape, winner = shape_text(found.shape), found.starts[0]
        entry = Entry(
            shape=shape,
            rank=found.scheme.rank,
            additions=found.upper,
            lower=found.lower,
            published=found.published or 0,
            seed=seed,
            steps=steps,
            start=winner.name if winner.credit is None else f"built: {winner.name}",
            credit=winner.credit or _credit_of(winner.name, found.model) or credit or _UNAUTHORED,
            name="",
            commit=commit,
            ring=found.ring,
            basis=found.basis,
            arguments=arguments,
        )
        if found.model == Model() and largest_coefficient(found.scheme) > 1:
            yield f"{shape}: not ternary"
        elif found.target_rank not in (None, found.rank):
            yield f"{shape}: rank {found.target_rank} was not reached"
        else:
            yield f"{shape}: {offer(folder, found, entry)}"


def _credit_of(start: str, model: Model) -> str | None:
    """A scheme of the catalogue hands on the credit of its own start."""
    item = named_item(start, model.ring, model.basis)
    return item.credit if item else None
