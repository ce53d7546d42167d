"""The cost of a small map by trying every circuit. Shares no code with the searches."""

from itertools import combinations_with_replacement

from prover.algebra import LinearMap, Ring


def brute_force_cost(linear_map, most_auxiliaries=3):
    """The least number of gates, or None if it takes more than `most_auxiliaries` auxiliaries."""

    def normal(vector):
        if linear_map.ring is Ring.GF2:
            return tuple(value % 2 for value in vector)
        return max(tuple(vector), tuple(-value for value in vector))

    def sums(reached):
        return {
            normal([x + sign * y for x, y in zip(a, b, strict=True)])
            for a, b in combinations_with_replacement(reached, 2)
            for sign in (1, -1)
        } - reached

    size = linear_map.inputs
    free = frozenset(tuple(int(i == j) for j in range(size)) for i in range(size)) | {(0,) * size}
    targets = {normal(row) for row in linear_map.dense()} - free
    level = {free}
    for auxiliaries in range(most_auxiliaries + 1):
        following = set()
        for reached in level:
            while (candidates := sums(reached)) & targets:
                reached |= candidates & targets
            if targets <= reached:
                return len(targets) + auxiliaries
            if auxiliaries < most_auxiliaries:
                following.update(reached | {candidate} for candidate in candidates)
        level = following
    return None


def random_map(rng, ring=Ring.Z, most_inputs=4, most_rows=4):
    """A small map; zero, repeated and unit rows and coefficients of 2 all turn up."""
    inputs = rng.randint(1, most_inputs)
    values = rng.choice([(0, 1), (0, 1, -1), (0, 0, 1, 1, -1, 2)])
    rows = [[rng.choice(values) for _ in range(inputs)] for _ in range(rng.randint(1, most_rows))]
    return LinearMap.from_dense(rows, ring)
