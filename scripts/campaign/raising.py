"""Raise the bounds of the schemes that are held, by further audits or from certificates made elsewhere."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import prover
from prover.auditing.certify import accept
from prover.auditing.inputs import find_files
from prover.auditing.orbit_result import OrbitResult
from prover.cataloguing.index import read_index
from prover.formats.items import load
from prover.formats.syntax import located

from .ledger import offer

Report = tuple[str, bool]
"""A line to print, and whether it tells of a fault."""


def audits(folder: Path, names: Sequence[str], **budget: Any) -> Iterator[Report]:
    """Go on from the certificate of each open entry of these names, or of all. Small gaps come first."""
    entries = read_index(folder).values()
    known = {each: {each.shape, f"{each.shape}:{each.rank}"} for each in entries}
    if unknown := [name for name in names if not any(name in each for each in known.values())]:
        raise prover.InputError(f"{unknown[0]}: {folder} holds no scheme of this shape or rank")
    wanted = (
        each for each in entries if each.lower < each.additions and (not names or known[each] & {*names})
    )
    paths = [
        folder / each.certificate_file
        for each in sorted(wanted, key=lambda each: each.additions - each.lower)
    ]
    for result in prover.audit_collection(paths, **budget) if paths else ():
        if isinstance(result, prover.AuditFailure):
            yield result.error, True
        else:
            yield f"{Path(result.name).name}: {offer(folder, result)}", False


def taken(folder: Path, sources: Sequence[str]) -> Iterator[Report]:
    """Offer each certificate in these files and folders, once the checker has passed it."""
    for file in find_files(sources, lambda path: path.endswith("_reduced.json")):
        try:
            with located(file):
                content = load(file)
            result = accept(content, file)
        except prover.ProverError as error:
            yield str(error), True
            continue
        is_whole = result.shape and result.complete and not isinstance(result, OrbitResult)
        yield (
            f"{file}: {offer(folder, result) if is_whole else 'is not the audit of a whole matrix product'}",
            False,
        )
