"""Bytes to text, numbers, brackets and formulas. Nothing here knows a file format."""
