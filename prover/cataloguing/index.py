"""index.tsv: our best scheme for each shape, rank and model, and how it was found."""

import csv
from dataclasses import dataclass, fields
from functools import cache
from pathlib import Path
from typing import Any

from prover.algebra import Basis, Model, Ring, Shape
from prover.errors import InputError, MissingPartError

Key = tuple[Shape, int, Model]

_PACKAGE = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Entry:
    """A row of the index. docs/guide/records.md says what each column holds."""

    shape: str
    rank: int
    additions: int
    lower: int
    published: int
    seed: int
    steps: int
    start: str
    credit: str
    name: str
    commit: str
    ring: Ring = Ring.Z
    basis: Basis = Basis.FIXED
    scalings: int = 0
    arguments: str = ""

    @property
    def sides(self) -> Shape:
        """The shape, in the orientation that is held."""
        n, m, p = map(int, self.shape.split("x"))
        return n, m, p

    @property
    def model(self) -> Model:
        """How its additions are counted."""
        return Model(self.ring, self.basis)

    @property
    def key(self) -> Key:
        """What no other entry has."""
        return self.sides, self.rank, self.model

    @property
    def scheme_file(self) -> str:
        """Its program for other tools, in the repository. Only a certificate holds a change of basis."""
        return self.certificate_file if self.model.free else f"{self.name}_reduced.json"

    @property
    def certificate_file(self) -> str:
        """The one file of it that the package holds."""
        return f"{self.name}.json.gz" if self.model.free else f"{self.name}_certificate.json.gz"


def read_index(folder: Path) -> dict[Key, Entry]:
    """The entries of a folder, which has none without an index."""
    path, entries = folder / "index.tsv", {}
    if not path.exists():
        return {}
    rows = csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines(), delimiter="\t", restval="")
    for row in rows:
        try:
            kinds: dict[str, Any] = {each.name: each.type for each in fields(Entry)}
            entry = Entry(**{name: kind(row[name]) for name, kind in kinds.items()})
            if entry.key in entries:
                raise ValueError("its shape, rank and model are listed twice")
        except (KeyError, ValueError) as error:
            cause = f"it lacks the column {error}" if isinstance(error, KeyError) else error
            raise InputError(f"{path}: line {rows.line_num}: {cause}") from error
        entries[entry.key] = entry
    return entries


@cache
def certificates_folder() -> Path:
    """The build copies the schemes into the package. In a checkout they are read where they are kept."""
    for folder in (_PACKAGE / "certificates", _PACKAGE.parents[1] / "certificates"):
        if (folder / "records" / "index.tsv").is_file():
            return folder
    raise MissingPartError("the catalogue of schemes is not installed; install the package again")


@cache
def entries() -> tuple[Entry, ...]:
    """The catalogue, by shape and rank."""
    return tuple(read_index(certificates_folder() / "records").values())
