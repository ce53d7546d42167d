"""Put a scheme into the folder: its program, its certificate and its row of the index."""

import csv
import io
from dataclasses import asdict, fields, replace
from pathlib import Path

import prover
from prover.algebra import Model, Ring
from prover.atomic import write_atomically
from prover.auditing.certificate import certificate_bytes
from prover.catalogue.index import Entry, read_index

AUDIT_STEPS = 600
"""Enough for good bounds, and few enough for all the certificates to stay small and quick to check."""


def files_of(entry: Entry) -> set[str]:
    """The names of its files."""
    return {entry.scheme_file, entry.certificate_file}


def file_stem(entry: Entry) -> str:
    """Only a ternary scheme in a fixed basis ends in ZT."""
    ring = "ZT" if entry.model == Model() else "Z2" if entry.ring is Ring.GF2 else entry.ring.value
    return f"{entry.shape}_m{entry.rank}_cr{entry.additions}_{ring}" + "_free" * entry.model.free


def enter(folder: Path, entry: Entry, source: object) -> Entry:
    """Audit the scheme, and let it replace the folder's scheme of its shape, rank and model."""
    audited = prover.audit(source, steps=AUDIT_STEPS, ring=entry.ring, basis=entry.basis)
    entry = replace(entry, additions=audited.upper, lower=audited.lower, scalings=audited.scalings)
    entry = replace(entry, name=file_stem(entry))
    if entry.scheme_file != entry.certificate_file:
        prover.write(audited, "reduced-json", folder / entry.scheme_file)
    write_atomically(folder / entry.certificate_file, certificate_bytes(audited))

    entries = read_index(folder)
    old, entries[entry.key] = entries.get(entry.key), entry
    text = io.StringIO()
    writer = csv.DictWriter(text, [each.name for each in fields(Entry)], delimiter="\t", lineterminator="\n")
    writer.writeheader()
    writer.writerows(map(asdict, sorted(entries.values(), key=_place)))
    write_atomically(folder / "index.tsv", text.getvalue())
    for name in files_of(old) - files_of(entry) if old else ():
        (folder / name).unlink(missing_ok=True)
    return entry


def _place(entry: Entry) -> tuple[object, ...]:
    return entry.sides, entry.rank, entry.model != Model(), str(entry.model)
