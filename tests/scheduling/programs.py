"""Matrix products with circuits, in every cost model, made without a search."""

import random
from fractions import Fraction
from itertools import combinations, product

from prover.algebra import (
    Circuit,
    CircuitBuilder,
    LinearMap,
    Ring,
    Scheme,
    Wire,
    combine,
    direction,
    factor_maps,
    naive_circuit,
    simplify,
    stage_maps,
    transpose,
)
from tests.schemes import classical, nested, shuffled, strassen


def winograd(ring=Ring.Z):
    """S. Winograd's form of Strassen's scheme."""
    u = [[1, 0, 0, 0], [0, 1, 0, 0], [1, 1, -1, -1], [0, 0, 0, 1], [0, 0, 1, 1], [-1, 0, 1, 1], [1, 0, -1, 0]]
    v = [
        [1, 0, 0, 0],
        [0, 0, 1, 0],
        [0, 0, 0, 1],
        [1, -1, -1, 1],
        [-1, 1, 0, 0],
        [1, -1, 0, 1],
        [0, -1, 0, 1],
    ]
    w = [[1, 1, 1, 1], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, -1, 0], [0, 1, 0, 1], [0, 1, 1, 1], [0, 0, 1, 1]]
    return Scheme(*(LinearMap.from_dense(rows, ring) for rows in (u, v, w)), (2, 2, 2))


def at_the_floor(scheme, rng):
    """Random circuits of a scheme in which every target is the sum or difference of two others or inputs."""
    circuits = {}
    for name, factor in factor_maps(scheme).items():
        builder, ring = CircuitBuilder(factor.inputs), scheme.ring
        wires = {((index, 1),): Wire(1, index) for index in range(factor.inputs)}
        while missing := set(factor.targets).difference(wires):
            ways = [
                (*direction(combine(1, x, sign, y, ring), ring), wires[x], wires[y].times(sign))
                for (x, y), sign in product(combinations(wires, 2), (1, -1))
            ]
            unit, made, left, right = rng.choice([way for way in ways if way[1] in missing])
            wires[made] = builder.add(left, right).times(unit)
        circuits[name] = builder.finish(wires[made].times(unit) for unit, made in _directions(factor))
    return circuits | {"W": transpose(circuits["W"])}


def _directions(factor):
    return [direction(row, factor.ring) for row in factor.rows]


def random_program(seed, ring=Ring.Z, free=False):
    """(scheme, circuits, conversions), with shared sums, gates that cancel and products that are zero."""
    rng = random.Random(seed)
    thin = classical(*rng.choice([(1, 1, 1), (1, 1, 2), (1, 2, 1), (2, 1, 1), (2, 1, 3), (1, 3, 2)]), ring)
    scheme = rng.choice([strassen(ring), winograd(ring), thin, nested(winograd(ring), thin)])
    scheme = shuffled(_with_idle_products(_in_another_basis(scheme, rng), rng), rng)
    maps, conversions = stage_maps(scheme), {}
    for name, stage in maps.items() if free else ():
        change = _invertible(len(stage.rows) if name == "W" else stage.inputs, ring, rng)
        maps[name] = change.inverse().after(stage) if name == "W" else stage.after(change.inverse())
        conversions[name] = naive_circuit(change)
    return scheme, {name: _tangled(stage, rng) for name, stage in maps.items()}, conversions


def _invertible(size, ring, rng):
    rows = [[int(i == j) for j in range(size)] for i in range(size)]
    rng.shuffle(rows)
    constants = (1, -1, 2, Fraction(1, 2), Fraction(-2, 3)) if ring is Ring.Q else (1, -1)
    for _ in range(rng.randint(0, 3)):
        i, j, constant = rng.randrange(size), rng.randrange(size), rng.choice(constants)
        rows[i] = [constant * y + (i != j) * x for x, y in zip(rows[i], rows[j], strict=True)]
    return LinearMap.from_dense(rows, ring)


def _in_another_basis(scheme, rng):
    """The scheme run on A Q and Q^-1 B."""
    (n, m, p), ring = scheme.shape, scheme.ring
    q = _invertible(m, ring, rng)
    columns, back = q.transposed().rows, q.inverse().rows
    a = ([(i * m + k, value) for k, value in columns[j]] for i in range(n) for j in range(m))
    b = ([(k * p + j, value) for k, value in back[i]] for i in range(m) for j in range(p))
    a, b = LinearMap.from_terms(n * m, a, ring), LinearMap.from_terms(m * p, b, ring)
    return Scheme(scheme.u.after(a), scheme.v.after(b), scheme.w, scheme.shape)


def _with_idle_products(scheme, rng):
    maps = list(factor_maps(scheme).values())
    for empty in rng.sample(range(3), rng.choice((0, 0, 1, 2))):
        maps = [
            LinearMap(each.inputs, (*each.rows, () if side == empty else rng.choice(each.rows)), each.ring)
            for side, each in enumerate(maps)
        ]
    return Scheme(*maps, scheme.shape)


def _tangled(stage, rng):
    circuit = naive_circuit(stage)
    if rng.random() < 0.7:
        circuit = simplify(circuit, stage.ring)
    builder = CircuitBuilder(circuit.inputs)
    builder.gates += circuit.gates
    outputs = list(circuit.outputs)
    for _ in range(rng.choice((0, 0, 1, 3))):
        row, detour = rng.randrange(len(outputs)), Wire(1, rng.randrange(circuit.inputs + circuit.cost))
        outputs[row] = builder.add(builder.add(outputs[row], detour), detour.times(-1))
    return Circuit(circuit.inputs, tuple(builder.gates), tuple(outputs))


def wasteful():
    """Winograd's scheme with each value made by way of all those before it, so that many stay alive."""
    scheme, circuits = winograd(), {}
    for name, circuit in at_the_floor(winograd(), random.Random(0)).items():
        builder = CircuitBuilder(circuit.inputs)
        builder.gates += circuit.gates
        detours = [Wire(sign, circuit.inputs + gate) for sign in (1, -1) for gate in range(circuit.cost)]
        circuits[name] = builder.finish([builder.sum([wire, *detours]) for wire in circuit.outputs])
    return scheme, circuits
