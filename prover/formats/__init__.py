"""The file formats of the field, behind one `read` and one `render`. See docs/formats.md."""

from prover.formats.document import Document
from prover.formats.items import Item, distinct_paths, list_items
from prover.formats.reading import read, read_bytes
from prover.formats.writing import FORMATS, render

__all__ = ["FORMATS", "Document", "Item", "distinct_paths", "list_items", "read", "read_bytes", "render"]
