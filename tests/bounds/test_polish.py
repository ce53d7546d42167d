"""Fewer scalings and cheaper conversions, once the additions are settled."""

import random
from fractions import Fraction
from itertools import product

import pytest

from prover.algebra import (
    Basis,
    CircuitBuilder,
    LinearMap,
    Ring,
    Scheme,
    Wire,
    factor_maps,
    naive_circuit,
    row_scales,
    with_rows_scaled,
)
from prover.bounds.budget.limits import Budget
from prover.bounds.budget.purse import Purse
from prover.bounds.circuits.bases import Bases
from prover.bounds.circuits.conversions import with_balanced_scales, with_cheaper_basis
from prover.bounds.circuits.polish import polish
from prover.bounds.circuits.scalings import Stage, awkward_scalings
from prover.bounds.contests.contest import Contest
from tests.schemes import nested, strassen

POWERS = [Fraction(2) ** exponent for exponent in range(-3, 4)]


def polished(subject, circuits, conversions=None, steps=300):
    cores, conversions = polish(subject, circuits, conversions or {}, Budget(steps=steps), 0)
    assert row_scales(subject, cores, conversions)
    assert all(cores[name].cost <= each.cost for name, each in circuits.items())
    return cores, conversions


def found(subject, basis):
    contests = {
        name: Contest(each, transposed=name == "W", seed=0, seconds=1, basis=basis)
        for name, each in factor_maps(subject).items()
    }
    for each in contests.values():
        each.shorten(100, 60)
    conversions = {name: each.conversion() for name, each in contests.items() if basis is Basis.FREE}
    return {name: each.circuit() for name, each in contests.items()}, conversions


def random_circuit(rng, inputs, gates):
    """Each gate reads the last, so none is idle."""
    builder = CircuitBuilder(inputs)
    for slot in range(inputs, inputs + gates):
        left, right = rng.choices(POWERS[2:5], k=2)
        builder.add(Wire(left, slot - 1), Wire(rng.choice((1, -1)) * right, rng.randrange(slot - 1)))
    return builder.finish(Wire(rng.choice(POWERS[2:5]), inputs + gates - back) for back in (1, 2))


def fewest_scalings(circuit):
    """With the same gates, each in any scale of `POWERS`."""
    reads = [
        (slot, read)
        for slot, gate in enumerate(circuit.gates, circuit.inputs)
        for read in (gate[:2], gate[2:])
    ]
    reads += [(0, output) for output in circuit.outputs]

    def scalings(scales):
        wanted = {(slot, abs(weight) * scales[reader] / scales[slot]) for reader, (weight, slot) in reads}
        return sum(factor != 1 for _, factor in wanted)

    held = (Fraction(1),) * circuit.inputs
    return min(scalings(held + scales) for scales in product(POWERS, repeat=circuit.cost))


def test_scalings_are_as_few_as_brute_force_over_the_scales_finds():
    rng, gained = random.Random(21), 0
    for _ in range(12):
        circuit = random_circuit(rng, 3, 3)
        best = polished(circuit.replay(Ring.Q), {"F": circuit})[0]["F"]
        assert (best.cost, best.scalings) <= (circuit.cost, fewest_scalings(circuit)), circuit
        gained += best.scalings < circuit.scalings
    assert gained > 6


def test_of_equally_many_scalings_it_prefers_powers_of_two():
    """3x + 6y takes two either way, but as 3(x + 2y) only one of them rounds."""
    builder = CircuitBuilder(2)
    circuit = builder.finish([builder.add(Wire(3, 0), Wire(6, 1))])
    best = polished(circuit.replay(Ring.Q), {"F": circuit})[0]["F"]
    assert (best.scalings, awkward_scalings(circuit), awkward_scalings(best)) == (2, 2, 1)


@pytest.mark.parametrize(("basis", "steps"), [(Basis.FIXED, 0.01), (Basis.FREE, 300)])
def test_scale_that_was_moved_among_the_rows_of_products_is_moved_back(basis, steps):
    """In a fixed basis that takes no annealing."""
    rng, scheme = random.Random(22), nested(strassen(Ring.Q), strassen(Ring.Q))
    pairs = [rng.choices([*POWERS, Fraction(3), Fraction(2, 5)], k=2) for _ in scheme.u.rows]
    factors = zip(*((a, b, 1 / (a * b)) for a, b in pairs), strict=True)
    maps = (
        LinearMap.from_dense([[f * x for x in row] for f, row in zip(each, m.dense(), strict=True)], Ring.Q)
        for each, m in zip(factors, (scheme.u, scheme.v, scheme.w), strict=True)
    )
    moved = Scheme(*maps, scheme.shape)
    circuits, conversions = found(moved, basis)
    assert sum(each.scalings for each in circuits.values()) > 50
    cores, conversions = polished(moved, circuits, conversions, steps)
    assert sum(each.scalings for each in (*cores.values(), *conversions.values())) == 0


@pytest.mark.parametrize("ring", Ring)
def test_a_nested_scheme_converts_as_cheaply_as_its_levels_do(ring):
    """Two additions a matrix convert Strassen's scheme, and each of two levels does that four times."""
    scheme = nested(strassen(ring), strassen(ring))
    cores, conversions = polished(scheme, *found(scheme, Basis.FREE), steps=300)
    assert sum(each.cost for each in cores.values()) == 132
    assert sum(each.cost for each in conversions.values()) <= 3 * 2 * 2 * 4


def test_without_a_budget_nothing_changes():
    circuits, conversions = found(strassen(Ring.Q), Basis.FREE)
    assert polished(strassen(Ring.Q), circuits, conversions, 0) == (circuits, conversions)


def test_a_factor_moves_from_one_whole_conversion_to_another():
    plain = polished(strassen(Ring.Q), *found(strassen(Ring.Q), Basis.FREE))[1]
    factors = (Fraction(1, 6), 2, 3)
    moved = [with_rows_scaled("F", each, (f,) * 4) for each, f in zip(plain.values(), factors, strict=True)]
    balanced = with_balanced_scales(moved, Purse(Budget(steps=100), 0))
    assert [each.replay(Ring.Q) for each in balanced] == [each.replay(Ring.Q) for each in plain.values()]
    assert [each.scalings for each in (*moved, *balanced)] == [4, 4, 4, 0, 0, 0]


def test_a_core_without_scalings_gains_none_from_a_cheaper_basis():
    """The columns are scaled, so every conversion has fractions."""
    rows = nested(strassen(), strassen()).u.dense()
    scaled = LinearMap.from_dense([[x * POWERS[at % 7] for at, x in enumerate(row)] for row in rows], Ring.Q)
    plain, conversions = found(LinearMap.from_dense(rows, Ring.Z), Basis.FREE)
    basis = Bases(scaled).basis_of(plain["F"].replay(Ring.Q))
    start = Stage(plain["F"], naive_circuit(basis))
    core, conversion = with_cheaper_basis(start, Ring.Q, Purse(Budget(steps=100), 0))
    assert core.replay(Ring.Q).after(conversion.replay(Ring.Q)) == scaled
    assert (core.cost, core.scalings) == (33, 0)
    assert conversion.cost <= conversions["F"].cost < start.conversion.cost
