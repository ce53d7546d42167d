"""Schemes that are sums and tensor products of the catalogue's. See docs/methods/composing.md."""
