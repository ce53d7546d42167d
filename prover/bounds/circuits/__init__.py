"""Short circuits for one map."""
