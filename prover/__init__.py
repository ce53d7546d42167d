"""Shortest addition circuits, with lower bounds that anyone can check."""

__version__ = "0.1.0"
