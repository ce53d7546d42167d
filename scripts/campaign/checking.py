"""Confirm that the files of the folder bear out its index."""

from collections.abc import Iterator
from pathlib import Path

import prover
from prover.algebra import Ring, Scheme
from prover.auditing.certify import accept
from prover.searching.candidate import largest_coefficient

from .ledger import Entry, Key

MOST_BYTES = 20_000_000


def faults(folder: Path, entries: dict[Key, Entry]) -> Iterator[str]:
    """One line for each thing that is wrong."""
    listed = {path for entry in entries.values() for path in entry.paths(folder)}
    yield from (f"{path}: is not in the index" for path in sorted(set(folder.glob("*.json")) - listed))
    if sum(path.stat().st_size for path in folder.iterdir()) > MOST_BYTES:
        yield f"{folder}: holds more than {MOST_BYTES:,} bytes"
    for entry in entries.values():
        try:
            yield from _faults_of(entry, folder)
        except (prover.ProverError, OSError) as error:
            yield str(error)


def _faults_of(entry: Entry, folder: Path) -> Iterator[str]:
    if not entry.name:
        if entry.additions < entry.record:
            yield f"{entry.shape}: beats the record, with no scheme to show for it"
        return
    reduced, certificate = entry.paths(folder)
    document, checked = prover.read(reduced), accept(certificate.read_bytes(), str(certificate))
    scheme = document.subject
    if not isinstance(scheme, Scheme) or (scheme.shape, scheme.rank) != entry.key:
        yield f"{reduced}: is not of the shape and rank in the index"
    elif scheme.ring is not Ring.Z or largest_coefficient(scheme) > 1:
        yield f"{reduced}: is not ternary"
    if checked.subject != scheme or not checked.complete:
        yield f"{certificate}: is not about the whole scheme of {reduced.name}"
    if (document.published, checked.upper, checked.lower) != (entry.additions, entry.additions, entry.lower):
        yield f"{reduced}: its cost or its certificate's bounds are not those in the index"
    if entry.additions > entry.record:
        yield f"{reduced}: neither beats nor ties the record"
