"""Subjects with circuits and audit results, made without a search."""

import itertools
import random
import shutil
import subprocess
from fractions import Fraction

import pytest

from prover.algebra import (
    Basis,
    Circuit,
    CircuitBuilder,
    Gate,
    LinearMap,
    Model,
    Ring,
    Scheme,
    Wire,
    factor_maps,
    naive_circuit,
    quotient,
    simplify,
    stage_maps,
    with_rows_scaled,
)
from prover.algebra.circuit import ZERO
from prover.auditing.result import AuditResult, FactorResult
from prover.writers.program import make_program

HOSTILE_NAME = (
    '<script>document.title="hit"</script> */ "); &amp; \\N %$_{}~^ ]]> é\n\x00\udcff coding: x ??/\\'
)
HOSTILE_FILE = HOSTILE_NAME.replace("/", "|")


def compiled(text, folder):
    """pdfLaTeX's log."""
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    (folder / "paper.tex").write_text(text)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert not done.returncode and (folder / "paper.pdf").stat().st_size, done.stdout[-2000:]
    return done.stdout


def circuits_of(subject):
    return {key: simplify(naive_circuit(each), subject.ring) for key, each in stage_maps(subject).items()}


SIGNS = (1, -1)
CONSTANTS = (1, -1, 1, -1, 2, -2, Fraction(1, 2), Fraction(-1, 2), Fraction(-3, 5))


def random_circuit(rng, inputs, outputs, gates, ring=Ring.Z):
    """With dead gates, x + x, x - x, and outputs that are zero, negated, repeated or an input."""
    signs = CONSTANTS if ring is Ring.Q else SIGNS
    made = tuple(
        Gate(rng.choice(signs), rng.randrange(slot), rng.choice(signs), rng.randrange(slot))
        for slot in range(inputs, inputs + gates)
    )
    wires = (Wire(rng.choice(signs), rng.randrange(inputs + gates)) for _ in range(outputs))
    return Circuit(inputs, made, tuple(ZERO if rng.random() < 0.15 else wire for wire in wires))


def random_map(seed, ring=Ring.Z):
    rng = random.Random(seed)
    circuit = random_circuit(rng, rng.randint(1, 9), rng.randint(1, 12), rng.randint(0, 16), ring)
    return circuit.replay(ring), {"F": circuit}


def random_bilinear(seed, ring=Ring.Z):
    rng = random.Random(seed)
    rank = rng.randint(1, 9)
    sizes = {"U": (rng.randint(1, 4), rank), "V": (rng.randint(1, 4), rank), "W": (rank, rng.randint(1, 5))}
    circuits = {key: random_circuit(rng, *size, rng.randint(0, 9), ring) for key, size in sizes.items()}
    u, v, w = (circuit.replay(ring) for circuit in circuits.values())
    return Scheme(u, v, w.transposed(), None), circuits


def with_scale_moved(scheme, circuits, seed):
    """Circuits over Q that compute `scheme` only when all three run."""
    rng = random.Random(seed)
    rows = zip(scheme.u.rows, scheme.v.rows, scheme.w.rows, strict=True)
    pairs = [rng.choices(CONSTANTS, k=2) if all(three) else (1, 1) for three in rows]
    factors = zip(*((a, b, quotient(1, a * b)) for a, b in pairs), strict=True)
    return {key: with_rows_scaled(key, circuits[key], each) for key, each in zip("UVW", factors, strict=True)}


def in_free_basis(subject, seed):
    """Cores and conversions for `subject`, in bases that are made of random row operations."""
    rng, ring = random.Random(seed), subject.ring
    cores, conversions = {}, {}
    for key, factor in factor_maps(subject).items():
        builder = CircuitBuilder(factor.inputs)
        wires = [Wire(rng.choice(CONSTANTS if ring is Ring.Q else SIGNS), at) for at in range(factor.inputs)]
        for _ in range(min(factor.inputs - 1, 3)):
            first, second = rng.sample(range(factor.inputs), 2)
            wires[first] = builder.add(wires[first], wires[second])
        conversions[key] = builder.finish(rng.sample(wires, len(wires)))
        basis = conversions[key].replay(ring)
        core = factor.after((basis.transposed() if key == "W" else basis).inverse())
        cores[key] = naive_circuit(core.transposed() if key == "W" else core)
    return cores, conversions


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


def free_result_of(subject, name, **fields):
    """The floors against cores in random bases."""
    (cores, conversions), model = in_free_basis(subject, 0), Model(subject.ring, Basis.FREE)
    factors = {}
    for key, each in factor_maps(subject).items():
        floor, upper = model.floor(each), cores[key].cost - (model.offset(each) if key == "W" else 0)
        factors[key] = FactorResult(floor, floor, upper, floor, cores[key], conversion=conversions[key])
    return AuditResult(name, subject, factors, **fields)


def programs(seeds, rings=tuple(Ring)):
    """Random maps and bilinear algorithms in every model."""
    for seed, ring, make in itertools.product(seeds, rings, (random_map, random_bilinear)):
        subject, circuits = make(seed, ring)
        if ring is Ring.Q and make is random_bilinear:
            circuits = with_scale_moved(subject, circuits, seed)
        yield make_program(subject, circuits)
        cores, conversions = in_free_basis(subject, seed)
        yield make_program(subject, cores, conversions=conversions)
