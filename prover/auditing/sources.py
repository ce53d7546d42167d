"""From what a user names to a document: a file, a name of the catalogue, matrices or an earlier result."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field

from prover import formats
from prover.algebra import Basis, Ring
from prover.auditing.arguments import readable
from prover.cataloguing import named_item
from prover.errors import InputError, ProverError
from prover.formats import Document, Item, ReadOptions
from prover.workers.collector import rarely_collecting


@dataclass(frozen=True)
class Reading:
    """How inputs are to be read."""

    options: ReadOptions = field(default_factory=ReadOptions)
    key: str | None = None
    """Picks one scheme of a file's several, or a part of a PLinOpt scheme."""

    @classmethod
    def of(
        cls,
        ring: Ring | str | None = None,
        key: str | None = None,
        any_tensor: bool = False,
        format: str | None = None,
        polynomial: int | str | None = None,
    ) -> "Reading":
        """From the flags as users write them. A wrong one is refused before any file is opened."""
        options = ReadOptions.of(ring=ring, any_tensor=any_tensor, format=format, polynomial=polynomial)
        return cls(options, key)

    def items(self, path: str, basis: Basis | None = None) -> Iterator[Item]:
        """The schemes of a file, or the one that the catalogue holds under this name, best for `basis`."""
        named: Item | None
        try:
            named = named_item(path, self.options.ring, basis)
            if named and self.key is not None:
                raise InputError(f"{path}: a key picks from a file, and this is a name of the catalogue")
        except ProverError as error:
            named = Item(path, failure=error)
        return iter([named]) if named else formats.list_items(path, key=self.key, format=self.options.format)

    @rarely_collecting()
    def document(self, item: Item) -> Document:
        """Parse and check it."""
        return item.read(self.options)

    @rarely_collecting()
    def only(self, source: object, basis: Basis | None = None) -> tuple[Document, bytes | None]:
        """The one scheme or map of `source`, and its bytes if it came as a file."""
        if isinstance(source, str | os.PathLike):
            first = formats.only_item(self.items(os.fsdecode(source), basis), os.fsdecode(source))
            return self.document(first), first.content
        document = formats.document_of(readable(source), self.options, self.key)
        return document, source if isinstance(source, bytes) else None


def read(
    source: object,
    *,
    ring: Ring | str | None = None,
    key: str | None = None,
    any_tensor: bool = False,
    format: str | None = None,
    polynomial: int | str | None = None,
) -> Document:
    """Read a scheme or a linear map, and check it.

    `source` is a path, a name of the catalogue, "-" for standard input, a file's bytes, nested lists or
    NumPy arrays (one matrix, or U, V and W), a `Document` or a result. The other arguments are the flags
    of `cn122-prove audit`.
    """
    return Reading.of(ring, key, any_tensor, format, polynomial).only(source)[0]
