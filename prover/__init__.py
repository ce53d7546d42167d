"""Shortest addition circuits, with lower bounds that anyone can check."""
