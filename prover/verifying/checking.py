"""The checker's verdict on a certificate, and then whether it is about its sources."""

import json
import os
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from prover import checker
from prover.checker import Status, Verdict
from prover.checker.standalone import Unreadable, read
from prover.errors import InputError

if TYPE_CHECKING:
    from prover.verifying.sources import Source

Certificate = str | bytes | dict[str, Any]
"""A path, a file's bytes, or its parsed JSON."""


def verdict_on(certificate: Certificate, sources: Sequence["Source"] = ()) -> Verdict:
    """Valid only if every claim holds and every source matches."""
    try:
        if isinstance(certificate, str) and not os.path.isdir(certificate):
            certificate = read(certificate)  # Once, as it may be a pipe.
        verdict = _checked(certificate)
        for source in sources:
            if verdict.valid:
                verdict = _tied(verdict, certificate, source)
    except Unreadable as refusal:
        return Verdict(Status.UNREADABLE, str(refusal))
    except InputError as error:
        return Verdict(Status.UNREADABLE, f"the source file: {error}")
    return verdict


def _checked(certificate: Certificate, cited: bytes | None = None) -> Verdict:
    if isinstance(certificate, str):
        return checker.check_file(certificate)
    if isinstance(certificate, bytes):
        return checker.check_bytes(certificate, source=cited)
    return checker.check(certificate, source=cited)


def _tied(verdict: Verdict, certificate: Certificate, source: "Source") -> Verdict:
    from prover.algebra import Model, Subject
    from prover.auditing.certificate import decode
    from prover.paper.tensor import cn122
    from prover.verifying.matching import FREEDOMS

    if verdict.kind == "paper":
        return _checked(certificate, _bytes_of(source))
    subject: Subject
    if isinstance(certificate, str):  # The paper's DIMACS files.
        subject, model = cn122(), Model()
    else:
        data = certificate if isinstance(certificate, bytes) else json.dumps(certificate).encode()
        result = decode(data, "")
        subject, model = result.subject, result.model
    if difference := source.difference_from(subject, model):
        return Verdict(Status.INVALID, f"it is not about {source.name}: {difference}", verdict.kind)
    parts = "products" if verdict.figures["rank"] is not None else "rows"
    agreement = f"the {parts} agree up to {FREEDOMS[model.ring]}"
    sentence = f"It is about {source.name}: over {Model(model.ring)}, {agreement}."
    figures = {**verdict.figures, "source": "file"}
    return replace(verdict, figures=figures, confirmed=(*verdict.confirmed, sentence))


def _bytes_of(source: "Source") -> bytes:
    """The paper's certificate cites one file by its hash."""
    if isinstance(source.given, bytes):
        return source.given
    if not isinstance(source.given, str | os.PathLike):
        raise InputError(f"the paper's certificate cites a file, not {type(source.given).__name__}")
    try:
        return read(source.given)
    except Unreadable as refusal:
        raise InputError(str(refusal)) from None
