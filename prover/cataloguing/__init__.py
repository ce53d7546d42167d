"""Our best schemes by name, and the public records. See docs/guide/catalogue.md."""

from prover.cataloguing.names import named_item

__all__ = ["named_item"]
