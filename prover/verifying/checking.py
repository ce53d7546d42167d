"""The checker's verdict on a certificate, and then whether it is about its sources."""

import json
import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from prover import checker
from prover.checker import Status, Verdict
from prover.errors import InputError

if TYPE_CHECKING:
    from prover.verifying.sources import Source

Certificate = str | bytes | dict[str, Any]
"""A path, a file's bytes, or its parsed JSON."""


def verdict_on(
    certificate: Certificate, sources: Sequence["Source"] = (), lean: Path | None = None
) -> Verdict:
    """Valid only if every claim holds, every source matches, and the Lean checker at `lean` agrees."""
    if not sources and lean is None:
        return _checked(certificate)
    from prover.formats.items import load  # The readers are slow to import.

    if isinstance(certificate, str) and not os.path.isdir(certificate):
        try:
            certificate = load(certificate)  # Once, as it may be a pipe.
        except InputError as error:
            return Verdict(Status.UNREADABLE, str(error), checker="lean" if lean else None)
    verdict = _tied(certificate, sources)
    return verdict if lean is None else replace(_in_lean(verdict, certificate, lean), checker="lean")


def _in_lean(verdict: Verdict, certificate: Certificate, lean: Path) -> Verdict:
    from prover.verifying.in_lean import confirmed_by

    if not verdict.valid:
        return verdict
    if isinstance(certificate, str):
        return Verdict(Status.UNDECIDED, "Lean reads certificates, and no DIMACS files", verdict.kind)
    data = certificate if isinstance(certificate, bytes) else json.dumps(certificate).encode()
    return confirmed_by(lean, verdict, data)


def _tied(certificate: Certificate, sources: Sequence["Source"]) -> Verdict:
    verdict = _checked(certificate)
    try:
        for source in sources:
            # The paper's certificate is judged against its source file, in place of the published citation.
            if verdict.kind == "paper":
                verdict = _checked(certificate, source.content())
            elif verdict.valid:
                verdict = source.tied(verdict, certificate)
            if not verdict.valid:
                break
    except InputError as error:
        return Verdict(Status.UNREADABLE, f"the source file: {error}")
    return verdict


def _checked(certificate: Certificate, cited: bytes | None = None) -> Verdict:
    if isinstance(certificate, str):
        return checker.check_file(certificate)
    if isinstance(certificate, bytes):
        return checker.check_bytes(certificate, source=cited)
    return checker.check(certificate, source=cited)
