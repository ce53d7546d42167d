"""The file formats of the field, behind one `read`. See docs/guide/formats.md."""

from prover.formats.document import Document
from prover.formats.items import Item, distinct_paths, list_items
from prover.formats.reading import read, read_bytes

__all__ = ["Document", "Item", "distinct_paths", "list_items", "read", "read_bytes"]
