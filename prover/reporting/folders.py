"""A report gets passed on, so it names files and not the folders around them."""

import os
import re
from collections import Counter
from dataclasses import replace

from prover.auditing.result import AuditFailure, AuditResult


class FolderRemover:
    """Takes the local paths out of one outcome after another."""

    def __init__(self) -> None:
        self._met: Counter[str] = Counter()

    def __call__(self, outcome: AuditResult | AuditFailure) -> AuditResult | AuditFailure:
        """Files of one name are told apart by a number."""
        name = os.path.basename(outcome.name.rstrip(os.sep)) or outcome.name
        self._met[name] += 1
        name += f" ({self._met[name]})" * (self._met[name] > 1)
        if isinstance(outcome, AuditFailure):
            error = _without_folders(outcome.error.removeprefix(f"{outcome.name}: "), outcome.name)
            return replace(outcome, name=name, error=error)

        record = outcome.record
        # A user's table that states no source is cited by its path.
        if record and os.path.isfile(record.source):
            record = replace(record, listing=replace(record.listing, source=os.path.basename(record.source)))
        return replace(
            outcome,
            name=name,
            notes=tuple(_without_folders(note, outcome.name) for note in outcome.notes),
            ring_reason=outcome.ring_reason and _without_folders(outcome.ring_reason, outcome.name),
            record=record,
            certificate=None,
        )


def _without_folders(text: str, path: str) -> str:
    """A message may name the file at `path`, or its neighbours. A fraction such as 1/2 is no path."""
    folder = os.path.dirname(path)
    for spelled in sorted({folder, os.path.abspath(folder), os.path.realpath(folder)} - {""}, key=len)[::-1]:
        text = re.sub(rf"(?<![\w./-]){re.escape(os.path.join(spelled, ''))}(?!\d+(?![\w.]))", "", text)
    return text
