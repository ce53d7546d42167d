"""Arguments that the functions of the API share."""

import os

from prover.auditing.programs import Programs
from prover.auditing.result import AuditResult
from prover.errors import InputError
from prover.formats import Document

StrPath = str | os.PathLike[str]


def readable(source: object) -> object:
    """What `read` takes in the place of an earlier result."""
    if not isinstance(source, AuditResult):
        return source
    programs = source.programs if source.complete else Programs()
    return Document(
        source.name,
        source.format or "object",
        source.subject,
        programs.circuits,
        source.convention,
        conversions=programs.conversions,
        ring_reason=source.ring_reason,
        interface=source.interface,
    )


def path_of(value: object, what: str) -> str:
    """`value` as a path, or an error that calls it `what`."""
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"{what} must be a path, not {type(value).__name__}")
    return os.fsdecode(value)
