"""Subjects with circuits and audit results, made without a search."""

import random

from prover.algebra import (
    Circuit,
    Gate,
    LinearMap,
    Ring,
    Scheme,
    Wire,
    factor_maps,
    naive_circuit,
    simplify,
    stage_maps,
)
from prover.algebra.circuit import ZERO
from prover.auditing.result import AuditResult, FactorResult

HOSTILE_NAME = (
    '<script>document.title="hit"</script> */ "); &amp; \\N %$_{}~^ ]]> é\n\x00\udcff coding: x ??/\\'
)


def circuits_of(subject):
    return {key: simplify(naive_circuit(each), subject.ring) for key, each in stage_maps(subject).items()}


def random_circuit(rng, inputs, outputs, gates):
    """With dead gates, x + x, x - x, and outputs that are zero, negated, repeated or an input."""
    made = tuple(
        Gate(rng.choice((1, -1)), rng.randrange(slot), rng.choice((1, -1)), rng.randrange(slot))
        for slot in range(inputs, inputs + gates)
    )
    wires = (Wire(rng.choice((1, -1)), rng.randrange(inputs + gates)) for _ in range(outputs))
    return Circuit(inputs, made, tuple(ZERO if rng.random() < 0.15 else wire for wire in wires))


def random_map(seed, ring=Ring.Z):
    rng = random.Random(seed)
    circuit = random_circuit(rng, rng.randint(1, 9), rng.randint(1, 12), rng.randint(0, 16))
    return circuit.replay(ring), {"F": circuit}


def random_bilinear(seed, ring=Ring.Z):
    rng = random.Random(seed)
    rank = rng.randint(1, 9)
    sizes = {"U": (rng.randint(1, 4), rank), "V": (rng.randint(1, 4), rank), "W": (rank, rng.randint(1, 5))}
    circuits = {key: random_circuit(rng, *size, rng.randint(0, 9)) for key, size in sizes.items()}
    u, v, w = (circuit.replay(ring) for circuit in circuits.values())
    return Scheme(u, v, w.transposed(), None), circuits


def evaluate(subject, arguments, times=lambda x, y: x * y):
    """What `subject` computes, straight from its coefficients."""

    def apply(linear_map, values):
        return [
            sum((value * values[index] for index, value in row), 0 * values[0]) for row in linear_map.rows
        ]

    if isinstance(subject, LinearMap):
        outputs = apply(subject, *arguments)
    else:
        products = list(map(times, apply(subject.u, arguments[0]), apply(subject.v, arguments[1])))
        outputs = apply(subject.w.transposed(), products)
    return [each % 2 for each in outputs] if subject.ring is Ring.GF2 else outputs


def result_of(subject, name, **fields):
    """The floors against the row-by-row circuits."""
    circuits, factors = circuits_of(subject), {}
    for key, each in factor_maps(subject).items():
        upper = circuits[key].cost - (each.transposition_offset if key == "W" else 0)
        factors[key] = FactorResult(each.floor, each.floor, upper, each.floor, circuits[key])
    return AuditResult(name, subject, factors, **fields)
