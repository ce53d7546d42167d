"""Recognise, from its tensor alone, a bilinear algorithm that multiplies polynomials or convolves."""

import random
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from itertools import pairwise, product
from typing import NamedTuple

from prover.algebra.elimination import rank_of
from prover.algebra.forms import Coefficient, Form, Ring, make_form, quotient, scaled
from prover.algebra.linear_map import LinearMap
from prover.algebra.scheme import Scheme

LONGEST = 256
"""Entries of U, V or W. A longer algorithm is not examined."""
_LONGEST_IN_ANOTHER_BASIS = 36
_GENERATORS_TRIED = 24

_Table = Callable[[int, int], Form]
"""The product of entry i of one side and entry j of another, as a form in the entries of the third."""


class Computation(NamedTuple):
    """What an algorithm computes."""

    text: str
    has_modulus: bool
    """The modulus is read off the tensor, so its identities say less about the ring than the others do."""


def fits_polynomials(first: int, second: int, result: int) -> bool:
    """Whether polynomials of so many terms have a product of so many."""
    return first + second - 1 == result <= LONGEST


@lru_cache(maxsize=4)
def computation_of(scheme: Scheme) -> Computation | None:
    """The product of polynomials, modulo another or not, or the convolution that `scheme` computes."""
    maps, ring = (scheme.u, scheme.v, scheme.w), Ring.GF2 if scheme.ring is Ring.GF2 else Ring.Q
    if max(each.inputs for each in maps) > LONGEST:
        return None
    for last in (2, 1, 0):
        first, second = sorted(maps[:last] + maps[last + 1 :], key=lambda each: each.inputs)
        sizes = first.inputs, second.inputs, maps[last].inputs
        table = _table(first, second, maps[last], ring)
        if fits_polynomials(*sizes) and (factor := _plain_factor(table, *sizes[:2])):
            plain = f"a product of polynomials of {scheme.u.inputs} and {scheme.v.inputs} terms"
            sliding = f"a convolution of {maps[1 - last].inputs} taps with {sizes[2]} inputs"
            return Computation(_times(plain if last == 2 else sliding, factor), False)
        if sizes[0] > 1 and 1 < sizes[2] < sizes[0] + sizes[1] - 1 and (last == 2 or sizes[1] <= sizes[2]):
            for orders in product(*((range(size), range(size)[::-1]) for size in sizes[:2])):
                if found := _modulus(table, orders[0], orders[1], sizes[2], ring):
                    return Computation(_times(_modular(found[0], sizes[2], ring, last != 2), found[1]), True)
    table = _table(*maps, ring)
    if factor := _window_factor(table, *(each.inputs for each in maps)):
        text = f"a convolution of {scheme.u.inputs} with {scheme.v.inputs} terms, cut to {scheme.w.inputs}"
        return Computation(_times(text, factor), True)
    size = scheme.w.inputs
    if scheme.u.inputs == scheme.v.inputs == size and _has_a_generator(table, size, ring):
        return Computation(f"a product modulo a polynomial of degree {size}, in another basis", True)
    return None


def _table(first: LinearMap, second: LinearMap, third: LinearMap, ring: Ring) -> _Table:
    """Worked out on demand, as most tensors are ruled out by a few entries."""
    left, right = (list(map(dict, each.transposed().rows)) for each in (first, second))

    @cache
    def entry(i: int, j: int) -> Form:
        shared = ((left[i][at] * right[j][at], third.rows[at]) for at in left[i].keys() & right[j].keys())
        return make_form(((k, weight * value) for weight, row in shared for k, value in row), ring)

    return entry


def _plain_factor(table: _Table, short: int, long: int) -> Coefficient | None:
    """The c with table(i, j) = c * entry i + j, once each side is put in some order."""
    pairs = list(product(range(short), range(long)))
    if not all(len(table(*pair)) == 1 and table(*pair)[0][1] == table(0, 0)[0][1] for pair in pairs):
        return None
    sums = [[table(i, j)[0][0] for j in range(long)] for i in range(short)]
    counts = Counter(total for row in sums for total in row)
    corner = next((pair for pair in pairs if counts[sums[pair[0]][pair[1]]] == 1), None)
    if corner is None or len(counts) != short + long - 1:
        return None
    # Row i shares all but i of its sums with row 0, and row 1 is row 0 moved by one.
    first = set(sums[corner[0]])
    sums.sort(key=lambda row: -len(first.intersection(row)))
    order = [corner[1]] if short > 1 else list(range(long))
    while len(order) < long and sums[1][order[-1]] in sums[0]:
        order.append(sums[0].index(sums[1][order[-1]]))
    is_additive = len(set(order)) == long and all(
        above[after] == below[before] for above, below in pairwise(sums) for before, after in pairwise(order)
    )
    return table(0, 0)[0][1] if is_additive else None


def _modulus(
    table: _Table, left: Sequence[int], right: Sequence[int], degree: int, ring: Ring
) -> tuple[Form, Coefficient] | None:
    """x^degree as lower powers, and the c with table(i, j) = c * x^(i + j). The third side has any order."""
    edge = [(left[0], j) for j in right] + [(i, right[-1]) for i in left[1:]]
    lowest = []
    for pair in edge[:degree]:
        lowest.append(table(*pair))
        if len(lowest[-1]) != 1 or lowest[-1][0][1] != lowest[0][0][1]:
            return None
    factor, power_at = lowest[0][0][1], {form[0][0]: power for power, form in enumerate(lowest)}
    if len(power_at) < degree:
        return None
    powers = [make_form(((power_at[k], quotient(c, factor)) for k, c in table(*pair)), ring) for pair in edge]
    for before, after in pairwise(powers[degree:]):
        moved = (((at + 1, c),) if at + 1 < degree else scaled(c, powers[degree], ring) for at, c in before)
        if make_form((term for form in moved for term in form), ring) != after:
            return None
    places = product(enumerate(left), enumerate(right))
    is_hankel = all(table(i, j) == table(*edge[at + to]) for (at, i), (to, j) in places)
    return (powers[degree], factor) if is_hankel else None


def _window_factor(table: _Table, m: int, n: int, width: int) -> Coefficient | None:
    """The c with table(i, j) = c * entry i + j - start, where there is such an entry."""
    for right in (range(n), range(n)[::-1]) if min(m, n, width) > 1 else ():
        edge = [(0, j) for j in right] + [(i, right[-1]) for i in range(1, m)]
        start = next((at for at, pair in enumerate(edge) if table(*pair)), len(edge))
        factor = table(*edge[start])[0][1] if start + width <= len(edge) else None
        if factor and all(
            table(i, j) == ((i + to - start, factor),) * (0 <= i + to - start < width)
            for i, (to, j) in product(range(m), enumerate(right))
        ):
            return factor
    return None


def _has_a_generator(table: _Table, size: int, ring: Ring) -> bool:
    """Whether the powers of some invertible element are a basis, and multiply as powers do."""
    pairs = list(product(range(size), repeat=2))
    if size > _LONGEST_IN_ANOTHER_BASIS or any(table(i, j) != table(j, i) for i, j in pairs):
        return False

    def times(a: Form, b: Form) -> Form:
        return make_form(((k, x * y * c) for i, x in a for j, y in b for k, c in table(i, j)), ring)

    rng = random.Random(0)
    for _ in range(_GENERATORS_TRIED):
        powers = [make_form(((at, rng.randrange(2 * size)) for at in range(size)), ring)]
        while len(powers) < 2 * size:
            powers.append(times(powers[-1], powers[0]))
        if rank_of(powers[1 : size + 1], ring) == size:
            return all(times(powers[i], powers[j]) == powers[i + j + 1] for i, j in pairs if i <= j)
    return False


def _modular(top: Form, degree: int, ring: Ring, is_transposed: bool) -> str:
    if top == ((0, 1),):
        return f"a cyclic convolution of length {degree}"
    text = ""
    for power, value in [(degree, 1), *reversed(scaled(-1, top, ring))]:
        variable = f"x^{power}" if power > 1 else "x" * power
        number = str(abs(value)) if abs(value) != 1 or not power else ""
        text += f" {'-' if value < 0 else '+'} {number}{'*' * bool(number and power)}{variable}"
    return f"{'the transpose of ' * is_transposed}a product modulo {text[3:]}"


def _times(text: str, factor: Coefficient) -> str:
    return text if factor == 1 else f"{text}, times {factor}"
