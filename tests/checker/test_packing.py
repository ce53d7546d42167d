"""The checker divides and bounds packed vectors without unpacking them. Plain lists must agree."""

import math
import random

from prover.checker.standalone import Instance, Map, Model, Packing


def test_a_packed_vector_loses_exactly_its_common_divisor():
    rng = random.Random(1)
    for _ in range(3000):
        packing, factor = Packing(4, 1, Model("Q")), rng.choice((1, 2, 3, 4, 5, 15, 16, 17))
        form = {i: x for i in range(4) if (x := rng.choice((1, factor, factor)) * rng.randint(-80, 80))}
        divisor = math.gcd(*form.values())
        assert packing.primitive(packing.packed(form)) == packing.packed(
            {i: x // divisor for i, x in form.items()}
        )


def test_lessened_vectors_keep_their_ratios_and_stay_within_their_bound():
    rng, divided = random.Random(2), 0
    for _ in range(3000):
        packing, factor = Packing(3, 1, Model("Z")), rng.choice((1, 2, 3, 6, 17))
        sizes = [rng.choice((0, 1, 2 ** rng.randint(0, 18), rng.randrange(2**18))) for _ in range(6)]
        digits = [factor * rng.choice((1, -1)) * size for size in sizes]
        vectors = [packing.packed(dict(enumerate(digits[at : at + 3]))) for at in (0, 3)]
        lessened, largest = packing.lessened(vectors)
        found = [packing.unpacked(vector).get(i, 0) for vector in lessened for i in range(3)]
        divisor = max(map(abs, digits)) // max(1, *map(abs, found))
        assert [divisor * x for x in found] == digits
        assert max(map(abs, found)) <= largest
        divided += divisor > 1
    assert divided > 1000


def test_long_quotients_are_those_of_plain_lists():
    rng = random.Random(3)
    for _ in range(20):
        rows = [[rng.randint(-3, 3) for _ in range(12)] for _ in range(18)]
        at = Instance.of(Map(12, [{i: x for i, x in enumerate(row) if x} for row in rows]), Model("Z"))
        for number in range(11):
            z = rows[number]
            _, p = min((abs(x), i) for i, x in enumerate(z) if x)
            rows = [[z[p] * x - row[p] * y for x, y in zip(row, z, strict=True)] for row in rows]
            at = at.without(number)
            found = [at.packing.unpacked(vector).get(i, 0) for vector in at.vectors for i in range(12)]
            wanted = [x for row in rows for x in row]
            own, theirs = next(pair for pair in zip(found, wanted, strict=True) if pair[1])
            assert own and [x * theirs for x in found] == [x * own for x in wanted]
            assert max(map(abs, found)) <= at.largest
