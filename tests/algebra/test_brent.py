import random
from dataclasses import replace
from itertools import product

import pytest

from prover.algebra import LinearMap, Ring, first_brent_failure
from tests.schemes import classical, nested, shuffled, strassen


def wrong_identities(scheme):
    _, m, p = scheme.shape
    u, v, w = scheme.u.dense(), scheme.v.dense(), scheme.w.dense()
    for a, b, c in product(range(scheme.u.inputs), range(scheme.v.inputs), range(scheme.w.inputs)):
        found = scheme.ring.reduce(sum(u[r][a] * v[r][b] * w[r][c] for r in range(scheme.rank)))
        if found != ((a // m, a % m, b % p) == (c // p, b // p, c % p)):
            yield divmod(a, m), divmod(b, p), divmod(c, p), found


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_the_first_failure_is_the_one_that_plain_sums_find(ring):
    rng = random.Random(3)
    scheme = shuffled(nested(strassen(ring), classical(1, 2, 1, ring)), rng)
    assert first_brent_failure(scheme) is None
    for _ in range(60):
        name = rng.choice("uvw")
        rows = getattr(scheme, name).dense()
        rng.choice(rows)[rng.randrange(len(rows[0]))] += rng.choice([1, -1, 257])
        damaged = replace(scheme, **{name: LinearMap.from_dense(rows, ring)})
        failure = first_brent_failure(damaged)
        assert (failure.a, failure.b, failure.c, failure.found) == next(wrong_identities(damaged))
        assert failure.found != failure.expected


def test_a_scaled_scheme_holds_at_its_scale_alone():
    scheme = strassen()
    tripled = replace(scheme, w=LinearMap.from_dense([[3 * x for x in row] for row in scheme.w.dense()]))
    assert first_brent_failure(tripled, 3) is None
    assert str(first_brent_failure(tripled)) == "a(1,1)*b(1,1) has coefficient 3 in c(1,1), not 1"
