"""Writes evidence, true or not: steps by hand, full branches, and splits that try their luck."""

from fractions import Fraction
from itertools import combinations_with_replacement, product

from tests.checker.certificates import MODULUS, direction, sums, units


def evidence(excess, *steps, **more):
    return {"modulo2": False, "transposed": False, "excess": excess, "steps": list(steps)} | more


def zero(*numbers):
    return {"zero": list(numbers)}


def blocked(*numbers):
    return {"blocked": list(numbers)}


def loose(weights):
    return {"loose": list(weights), "weights": list(weights.values())}


def flat(gain, *numbers):
    return {"flat": list(numbers), "gain": gain}


def split(step, gain, *cases, **more):
    """One part for each member, all with the same cases."""
    parts = [{"zero": [number], "cases": list(cases)} for number in step.get("blocked") or step["loose"]]
    return step | {"gain": gain, "split": parts} | more


def instance(rows):
    return units(len(rows[0])) + list(map(tuple, rows))


def quotient(vectors, number, ring):
    """In fractions, and by the last column, which is not how the checker does it."""
    z, modulus = vectors[number], MODULUS.get(ring, 0)
    if not any(z):
        return vectors
    p = max(i for i, x in enumerate(z) if x)
    images = [[x - Fraction(v[p]) / z[p] * y for x, y in zip(v, z, strict=True)] for v in vectors]
    return [tuple(x % modulus if modulus else x for x in image) for image in images]


def summed(vectors, left, sign, right):
    return tuple(a + sign * b for a, b in zip(vectors[left], vectors[right], strict=True))


def candidates(vectors, ring):
    """For each candidate of a branch, a `sum` that gives it."""
    known = [direction(vector, ring) for vector in vectors]
    free = set(known[: len(known[0])])
    while more := sums(free, ring) & set(known) - free:
        free |= more
    numbers = [number for number, form in enumerate(known) if form in free]
    found = {}
    for (left, right), sign in product(combinations_with_replacement(numbers, 2), (1, -1)):
        found.setdefault(direction(summed(vectors, left, sign, right), ring), [left, sign, right])
    return {form: terms for form, terms in found.items() if any(form) and form not in known}


def branch(vectors, ring, depth, steps=(), forbidden=()):
    """Every case, `depth` auxiliaries deep, with `steps` at the leaves."""
    cases, forbidden = [], list(forbidden)
    for form, terms in candidates(vectors, ring).items():
        if form not in forbidden:
            below = {"steps": list(steps)}
            if depth > 1:
                below = {
                    "steps": [],
                    "branch": branch([*vectors, summed(vectors, *terms)], ring, depth - 1, steps, forbidden),
                }
            cases.append({"sum": terms} | below)
            forbidden.append(form)
    return cases


def guessed_step(chance, vectors, ring, gain):
    """A step of this gain whose members are in order, or None. Whether it holds is left to chance."""
    first = {}
    for number, vector in enumerate(vectors):
        if any(vector):
            first.setdefault(direction(vector, ring), number)
    if len(first) < 2:
        return None
    own = chance.sample(list(first.values()), chance.choice((1, 1, 1, 2)))
    if min(own) >= len(vectors[0]) and chance.random() < 0.7:
        step = blocked(*own)
    else:
        step = loose({number: 1 if ring == "GF2" else chance.choice((1, -1, 2)) for number in own})
    if gain == 1:
        return step
    parts = []
    for number in own:
        below = quotient(vectors, number, ring)
        gains = [gain - 1] * chance.randint(1, 3) + [1] * (gain > 2)
        cases = [guessed_step(chance, below, ring, each) for each in gains]
        parts.append({"zero": [number], "cases": list(filter(None, cases))})
    return step | {"gain": gain, "split": parts}
