"""The file formats of the field. See docs/guide/formats.md."""

from prover.formats.companions import distinct_paths
from prover.formats.document import Document
from prover.formats.draft.interface import Interface
from prover.formats.items import Item, list_items
from prover.formats.options import ReadOptions, parse_ring
from prover.formats.readers import FORMAT_NAMES
from prover.formats.reading import document_of, only_item

__all__ = [
    "FORMAT_NAMES",
    "Document",
    "Interface",
    "Item",
    "ReadOptions",
    "distinct_paths",
    "document_of",
    "list_items",
    "only_item",
    "parse_ring",
]
