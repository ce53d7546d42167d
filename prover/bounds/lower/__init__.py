"""Certified lower bounds on one map."""
