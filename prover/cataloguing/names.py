"""Names of the catalogue, which stand wherever a file does: cn122, 4x4x5, 4x4x4:49, 12x12x12."""

import os
from dataclasses import dataclass, replace

from prover.algebra import Basis, Model, Ring, Scheme, Shape, first_brent_failure
from prover.algebra.shapes import shape_text
from prover.cataloguing.choosing import Composite, chosen, parse_name
from prover.cataloguing.composing.planner import Planner, built
from prover.cataloguing.composing.plans import Plan
from prover.cataloguing.composing.ranks import ranks_over
from prover.cataloguing.files import certificate_of, content_of, proofs_in
from prover.cataloguing.index import Entry, certificates_folder
from prover.cataloguing.public_ranks import lower_ranks
from prover.cataloguing.records import load_records
from prover.cataloguing.turning import turned
from prover.errors import ReplayError
from prover.formats import Document, Item, ReadOptions, document_of
from prover.formats.options import AS_IT_IS
from prover.formats.syntax.text import located

PAPER = "cn122"
PAPER_CREDIT = "A. Perminov (tensor); S. Karunaratne and A. Idamekorala (circuit)"


@dataclass(frozen=True)
class HeldItem(Item):
    """A certificate of the catalogue, read in the orientation that was asked for."""

    sides: Shape = (0, 0, 0)
    credit: str = ""

    @property
    def content(self) -> bytes:
        """Each orientation has results of its own."""
        return super().content + repr(self.sides).encode()

    def read(self, options: ReadOptions = AS_IT_IS) -> Document:
        """Parse and check it, as any file. Its name says nothing of the orientation that is held."""
        with located(self.name):
            document = Item("in the catalogue", self.parts).read(replace(options, format=None))
        proofs = proofs_in(self.parts[0][1], document.subject)
        document = replace(document, name=self.name, format="catalogue", convention=None, proofs=proofs)
        return _noted(turned(document, self.sides), f"from the catalogue; credit: {self.credit}")


@dataclass(frozen=True, kw_only=True)
class BuiltItem(Item):
    """A scheme that is built when it is read. Its one part is the index, which names what goes into it."""

    composite: Composite

    @property
    def credit(self) -> str:
        """The authors of its parts."""
        return "; ".join(best_plan(self.composite).credits)

    @property
    def content(self) -> bytes:
        """Each shape, rank and ring has results of its own."""
        return super().content + repr(self.composite).encode()

    def read(self, options: ReadOptions = AS_IT_IS) -> Document:
        """Build and check it."""
        plan = best_plan(self.composite)
        scheme, ring = plan.scheme.scheme(), self.composite.ring
        if first_brent_failure(scheme) is not None:
            raise ReplayError(f"{self.name}: internal error: {plan.name} fails the Brent identities")
        reason = "it was built over it"
        document = Document(self.name, "catalogue", scheme, plan.scheme.stages(), ring_reason=reason)
        if options.ring not in (None, ring) or options.polynomial:
            document = document_of(document, replace(options, format=None))
        if not plan.credits:
            return _noted(document, "the classical product")
        return _noted(document, f"built from the catalogue as {plan.name}; credit: {'; '.join(plan.credits)}")


def named_item(
    name: str, ring: Ring | None = None, basis: Basis | None = None
) -> HeldItem | BuiltItem | None:
    """The scheme of this name. None for what is no name of the catalogue, or is the name of a real file.

    `ring` says which schemes may serve. Where one rank is held in several models, `basis` chooses too.
    """
    parsed = parse_name(name)
    if not (parsed or name.lower() == PAPER) or os.path.lexists(name):
        return None
    if parsed is None:
        return paper_item(name)
    found = chosen(name, *parsed, Model(ring or Ring.Z, basis or Basis.FIXED))
    if isinstance(found, Entry):
        return item_of(found, name, parsed[0])
    return BuiltItem(
        name, (("", content_of(certificates_folder() / "records" / "index.tsv")),), composite=found
    )


def paper_item(name: str) -> HeldItem:
    """The paper's tensor and program, with bounds in the form that an audit can go on from."""
    certificate = content_of(certificates_folder() / f"{PAPER}_audit.json.gz")
    return HeldItem(name, (("", certificate),), sides=(3, 3, 3), credit=PAPER_CREDIT)


def item_of(entry: Entry, name: str, sides: Shape | None = None) -> HeldItem:
    """An entry's scheme, as it is held or with these sides."""
    return HeldItem(name, (("", certificate_of(entry)),), sides=sides or entry.sides, credit=entry.credit)


def best_plan(composite: Composite) -> Plan:
    """The one whose scheme a name gives."""
    return built(Planner(composite.ring).plans(composite.sides, composite.rank))[0]


def _noted(document: Document, origin: str) -> Document:
    scheme = document.subject
    assert isinstance(scheme, Scheme) and scheme.shape
    notes = [origin]
    if (least := ranks_over(scheme.ring).least(scheme.shape)) < scheme.rank:
        notes.append(f"the catalogue has a lower rank, {shape_text(scheme.shape)}:{least}")
    notes += map(str, lower_ranks(scheme.shape, scheme.rank, scheme.ring, load_records()))
    return replace(document, notes=(*document.notes, *notes))
