"""What a folder holds for `verify`."""

import os
from dataclasses import dataclass

from prover.auditing.inputs import certificates_beside, find_files
from prover.errors import InputError


@dataclass(frozen=True)
class Listing:
    """The certificates under a folder, and its scheme files."""

    certificates: dict[str, list[str]]
    """Each certificate, or folder of DIMACS files, with the schemes that are named after it."""
    lone_schemes: list[str]


def listing(folder: str) -> Listing:
    """`search` leaves each scheme, as reduced JSON, beside its certificate."""
    files = find_files([folder])
    found: dict[str, list[str]] = {os.path.dirname(each): [] for each in files if each.endswith(".cnf")}
    schemes = {each: names for each in files if (names := certificates_beside(each))}
    found |= {each: [] for each in files if each.endswith((".json", ".json.gz")) and each not in schemes}
    if not found:
        raise InputError(f"{folder}: the folder holds no certificate")
    for scheme, names in schemes.items():
        for name in names & found.keys():
            found[name].append(scheme)
    return Listing(found, [scheme for scheme, names in schemes.items() if names.isdisjoint(found)])
