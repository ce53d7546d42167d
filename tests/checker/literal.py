"""Rules word for word: in fractions and by ranks, with no shortcut."""

from fractions import Fraction
from itertools import combinations, product

from tests.checker.certificates import sums, units
from tests.checker.models import key, rank, whole
from tests.checker.networks import Network
from tests.checker.proofs import quotient


class Broken(Exception):
    pass


def must(holds):
    if not holds:
        raise Broken


def start(rows, ring, basis):
    inputs = [tuple(x * (basis == "fixed") for x in unit) for unit in units(len(rows[0]))]
    return inputs + [whole(row) if ring == "Q" else tuple(row) for row in rows]


def directions(vectors, ring):
    return {key(vector, ring) for vector in vectors if any(vector)}


def triangles(forms, ring):
    if ring == "Q":
        return {frozenset(three) for three in combinations(forms, 3) if rank(three) == 2}
    doubles = {frozenset((a, c)) for a in forms for c in sums([a], ring) & forms}
    pairs = (
        (a, b, sums([a, b], ring) - sums([a], ring) - sums([b], ring)) for a, b in combinations(forms, 2)
    )
    return doubles | {frozenset((a, b, c)) for a, b, made in pairs for c in made & forms}


def assumed(step, vectors):
    """Over Q: the triangles that a step assumes."""
    numbers = step.get("blocked") or step["loose"]
    own, forms = {key(vectors[k], "Q"): k for k in numbers}, directions(vectors, "Q")
    must(len(own) == len(numbers) and own.keys() <= forms)
    known = triangles(forms, "Q")
    if "blocked" in step:
        must(not own.keys() & directions(vectors[: len(vectors[0])], "Q"))
        found = {triangle for triangle in known if len(triangle & own.keys()) == 1}
    else:
        weighed = {form: (*form, 0) for form in forms}
        weighed |= {form: (*vectors[k], w) for (form, k), w in zip(own.items(), step["weights"], strict=True)}
        must(rank(weighed.values()) > rank(forms))
        found = {triangle for triangle in known if rank(map(weighed.get, triangle)) == 3}
    for part in step.get("split", ()):
        new = quotient(vectors, *part["zero"], "Q")
        image = {
            key(old, "Q"): key(vector, "Q") for old, vector in zip(vectors, new, strict=True) if any(old)
        }
        revivers = []
        for case in part["cases"]:
            revivers.append(set())
            for triangle in assumed(case, new):
                for corner in triangle:
                    revivers[-1].add(triangle - {corner})
                    for a, b in product(*([x for x in forms if image[x] == c] for c in triangle - {corner})):
                        above = {frozenset((a, b, x)) for x in forms if image[x] == corner} & known
                        found |= above
                        revivers[-1] |= set() if above else {frozenset([corner])}
        land(frozenset(), step["gain"], [case.get("gain", 1) for case in part["cases"]], revivers)
    return found


def land(landing, gain, gains, revivers):
    enough = [each for g, each in zip(gains, revivers, strict=True) if g >= gain - max(1, len(landing))]
    serving = [each for each in enough if not any(reviver <= landing for reviver in each)]
    must(serving)
    for reviver in serving[0]:
        if len(landing | reviver) < gain:
            land(landing | reviver, gain, gains, revivers)


def step_holds(step, vectors):
    try:
        return not assumed(step, vectors)
    except Broken:
        return False


def most_counted(rows, ring):
    """The largest gain that `count` has."""
    inputs, forms = units(len(rows[0])), directions(start(rows, ring, "fixed"), ring)
    lonely = forms - set(inputs) - set().union(*triangles(forms, ring))
    near = [
        directions(
            [[p + sign * q for p, q in zip(t, a, strict=True)] for a in forms for sign in (1, -1)], ring
        )
        for t in lonely
    ]
    degrees = sorted((sum(x in each for each in near) for x in set().union(*near) if any(x)), reverse=True)
    paired = (lambda e: e * (e - 1) // 2) if ring == "GF2" else (lambda e: e * e)
    return next(e for e in range(len(lonely) + 2) if sum(degrees[:e]) + paired(e) >= len(lonely))


def flat_terms(numbers, old, ring):
    """The r, x and l of a flat."""
    modulus, new = 2 * (ring == "GF2"), Network(ring, old, []).without(numbers).vectors
    survivors = [(v, image, key(image, ring)) for v, image in zip(old, new, strict=True) if any(image)]
    differences = []
    for v, image, direction in survivors:
        u, first = next((u, first) for u, first, other in survivors if other == direction)
        if u != v:
            factor = next(Fraction(p, q) for p, q in zip(image, first, strict=True) if q)
            differences.append([p - factor * q for p, q in zip(v, u, strict=True)])
    linear = rank(old, modulus) - rank([v for v, *_ in survivors], modulus)
    return rank([old[k] for k in numbers], modulus), rank(map(whole, differences), modulus), linear


def is_refuted(core, s):
    if s < 0:
        return True
    stars = [{triangle for triangle in core if corner in triangle} for corner in set().union(*core)]
    if lone := next((star for star in stars if len(star) == 1), None):
        return is_refuted(core - lone, s)
    return bool(core) and all(is_refuted(core - star, s - (len(star) - 1)) for star in stars)


def meets(forms):
    for (a, b), (c, d) in combinations(combinations(forms, 2), 2):
        if rank([a, b, c, d]) == 3 and not triangles({a, b, c, d}, "Q") and len({a, b, c, d}) == 4:
            *_, x, y = quotient(quotient([a, b, c, d], 0, "Q"), 1, "Q")
            i = next(i for i, value in enumerate(x) if value)
            yield key([y[i] * p - x[i] * q for p, q in zip(c, d, strict=True)], "Q")


def exhausted(rows, ring):
    """The largest gain, up to 2, that `exhaust` has."""
    forms, k = directions(rows, ring), rank(rows, 2 * (ring == "GF2"))
    known = triangles(forms, ring)
    if not is_refuted(known, len(known) - (len(forms) - k)):
        return 0
    for x in set(meets(forms) if ring == "Q" else sums(forms, ring)) - forms:
        more = triangles(forms | {x}, ring)
        if len(more - known) >= 2 and not is_refuted(more, len(more) - (len(forms) + 1 - k)):
            return 1
    return 2
