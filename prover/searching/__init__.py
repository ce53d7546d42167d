"""Cheaper schemes of the same shape and rank. See docs/guide/search.md."""
