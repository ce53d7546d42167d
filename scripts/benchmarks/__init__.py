"""The benchmark behind scripts/benchmark. Each module of `sections` is one section."""
