"""Rewrites evidence into the few rules that Lean has. None of it is trusted: a bad hint confirms nothing."""
