"""Schemes that tests can build without the shared data."""

from itertools import product

from prover.algebra import LinearMap, Ring, Scheme


def strassen(ring=Ring.Z):
    """V. Strassen's rank-7 scheme (1969)."""
    u = [[1, 0, 0, 1], [0, 0, 1, 1], [1, 0, 0, 0], [0, 0, 0, 1], [1, 1, 0, 0], [-1, 0, 1, 0], [0, 1, 0, -1]]
    v = [[1, 0, 0, 1], [1, 0, 0, 0], [0, 1, 0, -1], [-1, 0, 1, 0], [0, 0, 0, 1], [1, 1, 0, 0], [0, 0, 1, 1]]
    w = [[1, 0, 0, 1], [0, 0, 1, -1], [0, 1, 0, 1], [1, 0, 1, 0], [-1, 1, 0, 0], [0, 0, 0, 1], [1, 0, 0, 0]]
    return Scheme(*(LinearMap.from_dense(rows, ring) for rows in (u, v, w)), (2, 2, 2))


def classical(n, m, p, ring=Ring.Z):
    """The schoolbook product."""
    triples = list(product(range(n), range(m), range(p)))
    u = LinearMap(n * m, tuple(((i * m + k, 1),) for i, k, _ in triples), ring)
    v = LinearMap(m * p, tuple(((k * p + j, 1),) for _, k, j in triples), ring)
    w = LinearMap(n * p, tuple(((i * p + j, 1),) for i, _, j in triples), ring)
    return Scheme(u, v, w, (n, m, p))


def nested(outer, inner):
    """`outer` run on blocks that `inner` multiplies."""

    def factor(name, rows, columns):
        width, (height, depth) = outer.shape[columns], (inner.shape[rows], inner.shape[columns])
        forms = (
            [
                ((x // width * height + y // depth) * width * depth + x % width * depth + y % depth, a * b)
                for (x, a), (y, b) in product(first, second)
            ]
            for first, second in product(getattr(outer, name).rows, getattr(inner, name).rows)
        )
        return LinearMap.from_terms(outer.shape[rows] * height * width * depth, forms, outer.ring)

    shape = tuple(a * b for a, b in zip(outer.shape, inner.shape, strict=True))
    return Scheme(factor("u", 0, 1), factor("v", 1, 2), factor("w", 0, 2), shape)


def shuffled(scheme, rng):
    """The same tensor with its products reordered and signs moved between their factors."""
    order = rng.sample(range(scheme.rank), scheme.rank)
    signs = [rng.choice([(1, 1, 1), (-1, -1, 1), (-1, 1, -1), (1, -1, -1)]) for _ in order]
    maps = [
        LinearMap.from_terms(
            factor.inputs,
            ([(i, signs[r][side] * value) for i, value in factor.rows[r]] for r in order),
            scheme.ring,
        )
        for side, factor in enumerate((scheme.u, scheme.v, scheme.w))
    ]
    return Scheme(*maps, scheme.shape)
