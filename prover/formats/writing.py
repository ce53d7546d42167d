"""One `render` for every text format."""

from collections.abc import Mapping

from prover.algebra import Circuit, Scheme, Subject
from prover.errors import InputError
from prover.formats.perminov import write_json, write_reduced_json

FORMATS = ("json", "reduced-json")


def render(subject: Subject, circuits: Mapping[str, Circuit], format: str) -> dict[str, str]:
    """The text of `subject` in a format, by the suffix that each file adds to the name."""
    if format not in FORMATS or not isinstance(subject, Scheme) or not subject.shape:
        raise InputError(f"{format} can't hold this")
    return {
        "": write_json(subject) if format == "json" else write_reduced_json(subject, subject.shape, circuits)
    }
