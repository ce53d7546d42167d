"""Orbits and classes mod 2 by their definitions, with nothing of the product's but its records."""

from functools import cache
from itertools import combinations, product

import numpy as np

from prover.algebra import LinearMap, Ring, Scheme
from tests.schemes import classical


def matrices_of(scheme):
    (n, m, p), maps = scheme.shape, (scheme.u, scheme.v, scheme.w)
    sizes = ((n, m), (m, p), (n, p))
    return [np.array(each.dense()).reshape(-1, *size) for each, size in zip(maps, sizes, strict=True)]


def scheme_of(u, v, w, ring=Ring.GF2):
    maps = (LinearMap.from_dense(each.reshape(len(each), -1).tolist(), ring) for each in (u, v, w))
    return Scheme(*maps, (*u.shape[1:], v.shape[2]))


@cache
def invertible(side):
    """Every invertible matrix mod 2, with its inverse."""
    square = (np.array(bits).reshape(side, side) for bits in product((0, 1), repeat=side * side))
    odd = ((each, round(np.linalg.det(each))) for each in square)
    return [(each, np.rint(np.linalg.inv(each) * det).astype(int) % 2) for each, det in odd if det % 2]


def unimodular(side, rng, steps=6):
    """A random integer matrix, and its inverse."""
    matrix, inverse = np.eye(side, dtype=int), np.eye(side, dtype=int)
    for _ in range(steps * (side > 1)):
        (i, j), sign = rng.sample(range(side), 2), rng.choice((1, -1))
        matrix[i] += sign * matrix[j]
        inverse[:, j] -= sign * inverse[:, i]
    return matrix, inverse


def moved(factors, p, q, r):
    u, v, w = factors
    return [p[1].T @ u @ q[0].T, q[1].T @ v @ r[0].T, p[0] @ w @ r[1]]


def orientations(factors):
    u, v, w = factors
    for _ in range(3):
        u, v, w = v, w.transpose(0, 2, 1), u.transpose(0, 2, 1)
        yield [u, v, w]
        yield [v.transpose(0, 2, 1), u.transpose(0, 2, 1), w.transpose(0, 2, 1)]


def moved_at_random(scheme, rng, turns=False):
    """In its own ring, with its products in another order."""
    order = rng.sample(range(scheme.rank), scheme.rank)
    factors = [
        each[order] for each in moved(matrices_of(scheme), *(unimodular(n, rng) for n in scheme.shape))
    ]
    return scheme_of(*(rng.choice(list(orientations(factors))) if turns else factors), scheme.ring)


def wandered(scheme, rng, splits=0, flips=30):
    """Mod 2, with products split in two and then flipped."""
    factors = [list(each % 2) for each in matrices_of(scheme)]
    while len(factors[0]) < scheme.rank + splits:
        k, (one, other) = rng.randrange(3), rng.sample(range(len(factors[0])), 2)
        if (rest := factors[k][one] ^ factors[k][other]).any():
            for each in factors:
                each.append(each[one])
            factors[k][one], factors[k][-1] = rest, factors[k][other]
    for _ in range(flips):
        a, b, c = rng.sample(factors, 3)
        twins = [pair for pair in combinations(range(len(a)), 2) if (a[pair[0]] == a[pair[1]]).all()]
        for one, other in [rng.sample(rng.choice(twins), 2)] if twins else ():
            if (b[one] != b[other]).any() and (c[one] != c[other]).any():
                b[one], c[other] = b[one] ^ b[other], c[one] ^ c[other]
    return scheme_of(*map(np.array, factors))


def random_scheme(shape, rng, splits=0):
    return moved_at_random(wandered(classical(*shape), rng, splits), rng)


def masks(factor):
    rows = factor.reshape(len(factor), -1) % 2
    return (rows @ (1 << np.arange(rows.shape[1]))).tolist()


def is_made(nodes, targets, spare):
    """Whether the targets can be made from the nodes with so many other gates."""
    while ready := {t for t in targets - nodes if any(t ^ a in nodes for a in nodes)}:
        nodes |= ready
    if targets <= nodes:
        return True
    sums = {a ^ b for a, b in combinations(nodes, 2)} - nodes if spare else ()
    return any(is_made(nodes | {each}, targets, spare - 1) for each in sums)


@cache
def cost(inputs, rows):
    targets = rows - inputs - {0}
    return len(targets) + next(spare for spare in range(99) if is_made(inputs, targets, spare))


def cost_of(factor):
    return cost(frozenset(1 << i for i in range(factor[0].size)), frozenset(masks(factor)))


def offset(scheme):
    return sum(map(bool, masks(matrices_of(scheme)[2]))) - scheme.w.inputs


def orbit(factors):
    sides = (*factors[0].shape[1:], factors[1].shape[2])
    return (moved(factors, *change) for change in product(*map(invertible, sides)))


def orbit_minimum(scheme):
    return offset(scheme) + min(sum(map(cost_of, each)) for each in orbit(matrices_of(scheme)))


def core_minimum(scheme):
    """For factor maps of four inputs."""
    bases = {frozenset(masks(matrix)) for matrix, _ in invertible(4)}
    rows = (frozenset(masks(factor)) for factor in matrices_of(scheme))
    return offset(scheme) + sum(min(cost(basis, each) for basis in bases) for each in rows)


def least_of_class(scheme):
    return min(
        ([factor.shape for factor in each], sorted(zip(*map(masks, each), strict=True)))
        for turned in orientations(matrices_of(scheme))
        for each in orbit(turned)
    )
