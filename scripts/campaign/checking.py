"""Confirm that the files of the folder bear out its index."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path

import prover
from prover.algebra import Model, Ring, Scheme, row_scales
from prover.auditing.certify import accept
from prover.cataloguing.composing.planner import Planner, built
from prover.cataloguing.composing.ranks import ranks_over
from prover.cataloguing.index import Entry
from prover.cataloguing.records import largest_coefficient

from .ledger import MOST_PACKED_BYTES, file_stem, files_of, packed_bytes

MOST_BYTES = 20_000_000


def faults(folder: Path, entries: Collection[Entry]) -> Iterator[str]:
    """One line for each thing that is wrong."""
    listed = {folder / name for entry in entries for name in files_of(entry)}
    yield from (f"{path}: is not in the index" for path in sorted(set(folder.glob("*.json*")) - listed))
    if packed_bytes(folder) > MOST_PACKED_BYTES:
        yield f"{folder}: its certificates take more than {MOST_PACKED_BYTES:,} bytes"
    if sum(path.stat().st_size for path in folder.iterdir()) > MOST_BYTES:
        yield f"{folder}: holds more than {MOST_BYTES:,} bytes"
    for entry in entries:
        try:
            yield from _faults_of(entry, folder)
        except (prover.ProverError, OSError) as error:
            yield str(error)


def beaten_by_parts() -> Iterator[str]:
    """A name promises the fewest additions that can be built, and a held scheme is taken without building."""
    planner, ranks = Planner(Ring.Z), ranks_over(Ring.Z)
    for entry in (each for each in ranks.usable if each.rank == ranks.least(each.sides)):
        plans = built([*planner.sums(entry.sides, entry.rank), *planner.products(entry.sides, entry.rank)])
        if plans and (cost := plans[0].scheme.cost) < entry.additions:
            name = f"{entry.shape}:{entry.rank}"
            yield f"{name}: {plans[0].name} takes only {cost}; 'scripts/records run {name}' enters that"


def _faults_of(entry: Entry, folder: Path) -> Iterator[str]:
    path, certificate = folder / entry.scheme_file, folder / entry.certificate_file
    document, checked = prover.read(path, ring=entry.ring), accept(certificate.read_bytes(), str(certificate))
    scheme = document.subject
    if not isinstance(scheme, Scheme) or (scheme.shape, scheme.rank, checked.model) != entry.key:
        yield f"{path}: is not of the shape, rank and model in the index"
    elif entry.model == Model() and largest_coefficient(scheme) > 1:
        yield f"{path}: is not ternary"
    # Over Q the program may move scale among the three rows of a product.
    if row_scales(checked.subject, document.circuits, document.conversions) is None or not checked.complete:
        yield f"{certificate}: is not about the whole scheme of {path.name}"
    found = (document.published, checked.upper, checked.lower, checked.scalings)
    if found != (entry.additions, entry.additions, entry.lower, entry.scalings):
        yield f"{path}: its cost or its certificate's bounds are not those in the index"
    if entry.name != file_stem(entry):
        yield f"{path}: its name should begin with {file_stem(entry)}"
    if not (entry.start and entry.credit and re.fullmatch("[0-9a-f]{7,40}", entry.commit)):
        yield f"{path}: the index lacks its start, the start's authors or the commit that found it"
