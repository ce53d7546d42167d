"""Compare what a file and its name say with what the file holds."""

import os
import re
from collections.abc import Mapping

from prover.algebra import Circuit, Scheme, Subject, stage_maps
from prover.algebra.shapes import shape_text
from prover.formats.draft import Claims

_SHAPE = re.compile(r"(?<![\dx])(\d{1,4})x(\d{1,4})x(\d{1,4})(?![\dx])")


def naive_additions(subject: Subject) -> int:
    """Additions with every row summed alone, as the field counts them: coefficients are free."""
    return sum(len(row) - 1 for stage in stage_maps(subject).values() for row in stage.rows if row)


def disagreements(claims: Claims, name: str, subject: Subject, circuits: Mapping[str, Circuit]) -> list[str]:
    """One note for each figure of the file or its name that the content does not bear out."""
    if not isinstance(subject, Scheme):
        return []
    naive = naive_additions(subject)
    additions = sum(circuit.cost for circuit in circuits.values()) if circuits else None
    notes = []
    for origin, said in (("the file", claims), ("the file's name", _claims_of_name(name))):
        shapes = (shape and shape_text(shape) for shape in (said.shape, subject.shape))
        for what, stated, found in (
            ("shape", *shapes),
            ("rank", said.rank, subject.rank),
            ("naive additions", said.naive, naive),
            ("additions", said.additions, additions),
        ):
            if stated is not None and found is not None and stated != found:
                notes.append(f"{origin} gives the {what} as {stated}, but the content has {found}")
    return notes


def _claims_of_name(name: str) -> Claims:
    """Names such as 3x3x3_m23_cr58_cn122 state the shape, the rank and both counts."""
    base = os.path.basename(name)
    shape = _SHAPE.search(base)
    if not shape:
        return Claims()
    figures = {tag: int(value) for tag, value in re.findall(r"_(m|cn|cr)(\d{1,9})(?![^_.])", base)}
    n, m, p = map(int, shape.groups())
    return Claims((n, m, p), figures.get("m"), figures.get("cn"), figures.get("cr"))
