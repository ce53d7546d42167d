"""Names of the catalogue, which stand wherever a file does: cn122, 4x4x5, 4x4x4:49."""

import os
import re
from dataclasses import dataclass, replace
from pathlib import Path

from prover.algebra import Basis, Model, Ring, Scheme, Shape, first_brent_failure, naive_circuit, stage_maps
from prover.algebra.cyclic import Cyclic
from prover.algebra.shapes import shape_text
from prover.catalogue.index import Entry, certificates_folder, entries
from prover.catalogue.shapes import SIDES, family
from prover.errors import InputError, MissingPartError, ReplayError
from prover.formats import Document, Item, ReadOptions
from prover.formats.options import AS_IT_IS
from prover.formats.syntax.text import located

PAPER = "cn122"
PAPER_CREDIT = "A. Perminov (tensor); S. Karunaratne and A. Idamekorala (circuit)"

_NAME = re.compile(rf"{SIDES}(?::(\d{{1,9}}))?", re.IGNORECASE)


@dataclass(frozen=True)
class NamedItem(Item):
    """A file of the catalogue, read in the orientation that was asked for."""

    sides: Shape | None = None
    """None for the orientation that is held."""
    credit: str = ""

    @property
    def content(self) -> bytes:
        """Each orientation has results of its own."""
        return super().content + (repr(self.sides).encode() if self.sides else b"")

    def read(self, options: ReadOptions = AS_IT_IS) -> Document:
        """Parse and check it, as any file. Its name says nothing of the orientation that is held."""
        with located(self.name):
            document = Item("in the catalogue", self.parts).read(options)
        notes = (*document.notes, f"from the catalogue; credit: {self.credit}")
        document = replace(document, name=self.name, notes=notes)
        return _turned(document, self.sides) if self.sides else document


def named_item(name: str, ring: Ring | None = None, basis: Basis | None = None) -> NamedItem | None:
    """The scheme of this name. None for what is no name of the catalogue, or is the name of a real file.

    Where a shape and rank are held in several models, `ring` and `basis` say which is preferred.
    """
    parsed = parse_name(name)
    if not (parsed or name.lower() == PAPER) or os.path.lexists(name):
        return None
    if parsed is None:
        return NamedItem(name, _parts(certificates_folder() / f"{PAPER}.json"), credit=PAPER_CREDIT)
    model = Model(ring or Ring.Z, basis or Basis.FIXED)
    held = held_as(name, *parsed)
    rank = min(held, key=lambda each: (each.ring is not Ring.Z, each.rank)).rank
    entry = min(
        (each for each in held if each.rank == rank),
        key=lambda each: (
            each.ring not in (model.ring, Ring.Z),
            each.basis != model.basis,
            each.ring != model.ring,
        ),
    )
    return item_of(entry, name, parsed[0])


def parse_name(name: str) -> tuple[Shape, int | None] | None:
    """The shape, and the rank if it is given."""
    match = _NAME.fullmatch(name)
    if match is None:
        return None
    n, m, p = map(int, match.groups()[:3])
    return (n, m, p), None if match[4] is None else int(match[4])


def held_as(name: str, shape: Shape, rank: int | None) -> list[Entry]:
    """The entries of this shape in any orientation, and of this rank if one is given. There are some."""
    held = [each for each in entries() if family(each.sides) == family(shape)]
    if found := [each for each in held if rank in (None, each.rank)]:
        return found
    ranks = dict.fromkeys(f"{shape_text(shape)}:{each.rank}" for each in held)
    hint = f"it has {', '.join(ranks)}" if held else "'cn122-prove catalogue' lists what it has"
    raise InputError(f"{name}: the catalogue has no such scheme, and no file has this name; {hint}")


def item_of(entry: Entry, name: str, sides: Shape | None = None) -> NamedItem:
    """An entry's scheme, as it is held or with these sides."""
    parts = _parts(certificates_folder() / "records" / entry.scheme_file)
    return NamedItem(name, parts, sides=None if sides == entry.sides else sides, credit=entry.credit)


def _parts(path: Path) -> tuple[tuple[str, bytes], ...]:
    try:
        return (("", path.read_bytes()),)
    except OSError as error:
        raise MissingPartError(f"{path}: {error.strerror}; install the package again") from error


def _turned(document: Document, sides: Shape) -> Document:
    assert isinstance(document.subject, Scheme) and document.subject.shape
    held, ring = document.subject.shape, document.subject.ring
    stages = document.circuits or {
        name: naive_circuit(stage) for name, stage in stage_maps(document.subject).items()
    }
    turned = Cyclic.of(held, ring, stages, document.conversions).oriented(sides)
    scheme = turned.scheme()
    if first_brent_failure(scheme) is not None:
        raise ReplayError(f"{document.name}: the turned scheme fails the Brent identities")
    circuits = turned.stages() if document.circuits else {}
    # No file holds it this way round, so the format and the indexing of the one that is held don't apply.
    unfiled = replace(document, format="catalogue", convention=None)
    return replace(unfiled, subject=scheme, circuits=circuits, conversions=turned.conversions())
