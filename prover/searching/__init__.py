"""Cheaper schemes of the same shape and rank. See docs/search.md."""
