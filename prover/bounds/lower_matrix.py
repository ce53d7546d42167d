"""The matrix that a lower bound's evidence speaks of (docs/reference/evidence.md, "The claim")."""

from prover.algebra import LinearMap, direction


def oriented(linear_map: LinearMap, transposed: bool) -> tuple[LinearMap, int]:
    """The map or its transpose, and how many gates more than the map that one costs."""
    if not transposed:
        return linear_map, 0
    unmet = set(linear_map.targets)
    rows = []
    for row in linear_map.rows:
        form = direction(row, linear_map.ring)[1]
        rows.append(row if form in unmet else ())
        unmet.discard(form)
    targets = LinearMap(linear_map.inputs, tuple(rows), linear_map.ring)
    return targets.transposed(), targets.transposition_offset
