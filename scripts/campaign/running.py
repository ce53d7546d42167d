"""Search from published schemes, and keep what beats or ties a record."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import prover
from prover.algebra import Ring, Scheme
from prover.atomic import write_atomically
from prover.auditing.certificate import certificate_bytes
from prover.catalogue.records import public_records
from prover.searching.request import shape_name

from .ledger import Entry, Key

AUDIT_STEPS = 600
"""Enough for good bounds, and few enough for all the certificates to stay small and quick to check."""


def starts(paths: Iterable[Path]) -> dict[Key, prover.Document]:
    """For each record, the published scheme of its shape and rank with the longest program."""
    found = {}
    for document in sorted(map(prover.read, paths), key=lambda each: each.published or 0):
        scheme = document.subject
        if isinstance(scheme, Scheme) and scheme.shape and scheme.ring is Ring.Z:
            found[scheme.shape, scheme.rank] = document
    return {key: found[key] for key in public_records() if key in found}


def attempt(
    folder: Path, start: prover.Document, seed: int, steps: int, credit: str, old: Entry | None
) -> Entry | None:
    """One search. Gives its entry, with its files written, if it does better than `old`."""
    found = prover.search(start, steps=steps, seed=seed)
    if found.record is None or found.shape is None or (old and old.additions <= found.upper):
        return None
    entry = Entry(
        shape_name(found.shape),
        found.scheme.rank,
        found.upper,
        found.lower,
        start.published or 0,
        seed,
        steps,
        Path(start.name).name,
        credit,
        "",
    )
    if found.upper > found.record.additions or (
        found.upper == found.record.additions and found.subject == start.subject
    ):
        return entry
    return certified(folder, entry, prover.Document(found.name, "object", found.subject, found.circuits))


def certified(folder: Path, entry: Entry, document: prover.Document) -> Entry:
    """Audit the scheme, and write its two files."""
    audited = prover.audit(document, steps=AUDIT_STEPS)
    name = f"{entry.shape}_m{entry.rank}_cr{audited.upper}_ZT"
    entry = replace(entry, additions=audited.upper, lower=audited.lower, name=name)
    reduced, certificate = entry.paths(folder)
    prover.write(audited, "reduced-json", reduced)
    write_atomically(certificate, certificate_bytes(audited))
    return entry
