"""Both bounds of a whole orbit (docs/methods/orbits.md)."""
