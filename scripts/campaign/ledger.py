"""Put a result into the folder: its program, its certificate and its row of the index."""

import contextlib
import csv
import fcntl
import gzip
import io
import os
from collections.abc import Iterator
from dataclasses import asdict, fields, replace
from pathlib import Path

import prover
from prover.algebra import Model, Ring
from prover.atomic import write_atomically
from prover.auditing.certificate import certificate_bytes, decode
from prover.auditing.certify import accept, joined
from prover.cataloguing.index import Entry, read_index
from prover.wording import operations

MOST_PACKED_BYTES = 12_000_000
"""Of all certificates, which are what the wheel holds of the folder. It then stays under 15 MB."""


def files_of(entry: Entry) -> set[str]:
    """The names of its files."""
    return {entry.scheme_file, entry.certificate_file}


def file_stem(entry: Entry) -> str:
    """Only a ternary scheme in a fixed basis ends in ZT."""
    ring = "ZT" if entry.model == Model() else "Z2" if entry.ring is Ring.GF2 else entry.ring.value
    return f"{entry.shape}_m{entry.rank}_cr{entry.additions}_{ring}" + "_free" * entry.model.free


def packed_bytes(folder: Path) -> int:
    """Of its certificates."""
    return sum(path.stat().st_size for path in folder.glob("*.json.gz"))


def offer(folder: Path, result: prover.AuditResult, new: Entry | None = None) -> str:
    """Keep what a checked result gains, and say what that was.

    A result about the scheme that is held is joined to it, so no bound and no circuit gets worse. Another
    scheme is taken only if it is cheaper, and comes with `new`, which says how it was found.
    """
    assert result.shape and result.rank
    with _locked(folder):
        old = read_index(folder).get((result.shape, result.rank, result.model))
        if old is None:
            return _enter(folder, new, result, None) if new else "is of no shape, rank and model that is held"
        path = folder / old.certificate_file
        held = decode(path.read_bytes(), str(path))
        if held.subject == result.subject:
            if _gains(result, held):
                return _enter(folder, old, joined(accept(path.read_bytes(), str(path)), result), old)
        elif new is None:
            return "is about another scheme than the one that is held"
        elif result.programs.cost < held.programs.cost:
            return _enter(folder, new, result, old)
        return f"no gain at {_standing(held)}"


def _gains(result: prover.AuditResult, held: prover.AuditResult) -> bool:
    """In any one factor."""
    is_higher = any(each.lower > held.factors[name].lower for name, each in result.factors.items())
    return is_higher or not held.programs.covers(result.programs) or result.programs.cost < held.programs.cost


def _standing(result: prover.AuditResult) -> str:
    return f"{operations(result.upper, result.scalings)}, at least {result.lower:,}"


def _enter(folder: Path, entry: Entry, result: prover.AuditResult, old: Entry | None) -> str:
    entry = replace(entry, additions=result.upper, lower=result.lower, scalings=result.scalings)
    entry = replace(entry, name=file_stem(entry))
    packed = gzip.compress(certificate_bytes(result), mtime=0)
    freed = (folder / old.certificate_file).stat().st_size if old else 0
    if packed_bytes(folder) - freed + len(packed) > MOST_PACKED_BYTES:
        return f"not kept, as the certificates would take more than {MOST_PACKED_BYTES:,} bytes"
    if entry.scheme_file != entry.certificate_file:
        prover.write(result, "reduced-json", folder / entry.scheme_file)
    write_atomically(folder / entry.certificate_file, packed)

    entries = read_index(folder) | {entry.key: entry}
    text = io.StringIO()
    writer = csv.DictWriter(text, [each.name for each in fields(Entry)], delimiter="\t", lineterminator="\n")
    writer.writeheader()
    writer.writerows(map(asdict, sorted(entries.values(), key=_place)))
    write_atomically(folder / "index.tsv", text.getvalue())
    for name in files_of(old) - files_of(entry) if old else ():
        (folder / name).unlink(missing_ok=True)
    return _standing(result)


@contextlib.contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Searches and audits may run side by side on one folder."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)


def _place(entry: Entry) -> tuple[object, ...]:
    return entry.sides, entry.rank, entry.model != Model(), str(entry.model)
