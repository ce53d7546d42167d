"""The cost of a small map by trying every circuit. Shares no code with the searches."""

import math
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, product

from prover.algebra import Basis, LinearMap, Ring


def brute_force_cost(linear_map, most_auxiliaries=3, basis=Basis.FIXED):
    """The least number of gates, or None if it takes more than `most_auxiliaries` auxiliaries.

    The result is always the cost of some circuit. It is the least over GF(2), and over Z with a fixed basis.
    Over Q there are infinitely many auxiliaries to try, and it is sure to be the least up to two of them.
    Over Z with a free basis, the bases tried are those of rows, sums of two values and ternary forms.
    """
    ring = linear_map.ring
    rows = [_whole(row) for row in linear_map.dense()]
    if basis is Basis.FREE:
        return _cost_in_any_basis(_without_idle_columns(rows, ring), ring, most_auxiliaries)
    size = linear_map.inputs
    inputs = frozenset(tuple(int(i == j) for j in range(size)) for i in range(size))
    targets = _directions(rows, ring) - inputs
    level = {inputs}
    for auxiliaries in range(most_auxiliaries + 1):
        following = set()
        for reached in level:
            while made := _one_gate_away(reached, targets - reached, ring):
                reached |= made
            if targets <= reached:
                return len(targets) + auxiliaries
            if left := most_auxiliaries - auxiliaries:
                following.update(
                    reached | {each} for each in _candidates(reached, reached | targets, ring, left)
                )
        level = following
    return None


def _cost_in_any_basis(rows, ring, most_auxiliaries):
    targets = frozenset(_directions(rows, ring))
    size = len(rows[0]) if targets else 0
    small = set() if ring is Ring.Q else _directions(product((0, 1, -1), repeat=size), ring)
    level = {targets}
    for auxiliaries in range(most_auxiliaries + 1):
        if any(_has_a_basis(values, size, ring) for values in level):
            return len(targets) + auxiliaries - size
        if left := most_auxiliaries - auxiliaries:
            level = {
                values | {each}
                for values in level
                for each in (_candidates(values, values, ring, left) | small) - values
            }
    return None


def _has_a_basis(values, size, ring):
    """Whether some basis of the ring's forms among `values` makes all the others, one gate each."""
    gates = [
        ({a, b}, made)
        for a, b in combinations_with_replacement(values, 2)
        for made in _one_gate_away({a, b}, values - {a, b}, ring)
    ]
    needed = values - {made for _, made in gates}
    if len(needed) > size:
        return False
    for others in combinations(values - needed, size - len(needed)):
        reached = {*needed, *others}
        while fresh := {made for operands, made in gates if operands <= reached} - reached:
            reached |= fresh
        if reached == values and (ring is not Ring.Z or abs(_determinant([*needed, *others])) == 1):
            return True
    return False


def _one_gate_away(reached, wanted, ring):
    if ring is not Ring.Q:
        return _sums(reached, ring) & wanted
    return {
        each
        for each in wanted
        if any(not any(_modulo([a, b], [each])[0]) for a, b in combinations(reached, 2))
    }


def _candidates(reached, known, ring, left):
    """Over Q: where the line through two reached values meets the span of a few known ones."""
    if ring is not Ring.Q:
        return _sums(reached, ring) - reached
    found, reached = [], list(reached)
    for count in range(2, min(left, 2) + 2):
        for spanning in combinations(known, count):
            on_one_line = {}
            for value, image in zip(reached, _modulo(spanning, reached), strict=True):
                for key in _directions([image], ring):
                    on_one_line.setdefault(key, []).append((value, next(filter(None, image))))
            for group in on_one_line.values():
                found += [_combined(y, a, -x, b) for (a, x), (b, y) in combinations(group, 2)]
    return _directions(found, ring) - known


def _sums(reached, ring):
    pairs = combinations_with_replacement(reached, 2)
    return _directions((_combined(1, a, sign, b) for a, b in pairs for sign in (1, -1)), ring)


def _combined(alpha, a, beta, b):
    return [alpha * x + beta * y for x, y in zip(a, b, strict=True)]


def _modulo(spanning, vectors):
    """One linear map of `vectors`, whose kernel is the span of `spanning`."""
    both = [*spanning, *vectors]
    for _ in spanning:
        zero, *both = both
        if any(zero):
            column = next(index for index, value in enumerate(zero) if value)
            both = [_combined(zero[column], each, -each[column], zero) for each in both]
    return both


def _directions(vectors, ring):
    found = set()
    for vector in vectors:
        vector = [value % 2 for value in vector] if ring is Ring.GF2 else vector
        if any(vector):
            divisor = math.gcd(*vector) if ring is Ring.Q else 1
            found.add(max(tuple(value // unit for value in vector) for unit in (divisor, -divisor)))
    return found


def _whole(row):
    common = math.lcm(*(Fraction(value).denominator for value in row))
    return [int(value * common) for value in row]


def _without_idle_columns(rows, ring):
    """The rows in a basis of the ring in which only as many columns as the rank are not zero."""
    kept, columns = [], [list(column) for column in zip(*rows, strict=True)]
    for row in range(len(rows)):
        while len(live := sorted((each for each in columns if each[row]), key=lambda c: abs(c[row]))) > 1:
            reduced = _combined(1, live[1], -(live[1][row] // live[0][row]), live[0])
            live[1][:] = [value % 2 for value in reduced] if ring is Ring.GF2 else reduced
        kept += live
        columns = [each for each in columns if not each[row]]
    return rows if not columns else list(zip(*kept, strict=True))


def _determinant(rows):
    if not rows:
        return 1
    return sum(
        (-1) ** index * value * _determinant([row[:index] + row[index + 1 :] for row in rows[1:]])
        for index, value in enumerate(rows[0])
        if value
    )


def random_map(rng, ring=Ring.Z, most_inputs=4, most_rows=4):
    """A small map; zero, repeated and unit rows and coefficients of 2 all turn up, and over Q fractions."""
    inputs = rng.randint(1, most_inputs)
    values = rng.choice([(0, 1), (0, 1, -1), (0, 0, 1, 1, -1, 2)])
    if ring is Ring.Q:
        values = rng.choice([values, (0, 0, 1, -1, 2, Fraction(1, 2)), (0, 1, 3, Fraction(-2, 3))])
    rows = [[rng.choice(values) for _ in range(inputs)] for _ in range(rng.randint(1, most_rows))]
    return LinearMap.from_dense(rows, ring)
