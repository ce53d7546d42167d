"""Flats: the search's own proofs against circuits, through both checkers."""

import math
import random
from itertools import combinations

import pytest

from prover.algebra import Basis, LinearMap, Model, Ring
from prover.bounds.lower.prover import LowerProver
from prover.explaining.proofs import explain
from tests.bounds.lower_checks import ROUNDS, Certificates

MODELS = [Model(ring, basis) for basis in Basis for ring in Ring]


def clustered(rng, ring, inputs, clusters):
    """A map whose targets are small clusters of triangles on hidden sums, and the gates of its circuit."""
    values = [[int(i == j) for j in range(inputs)] for i in range(inputs)]
    factors = (1, -1, 2, -3) if ring is Ring.Q else (1, -1)

    def gate(left, right):
        factor = rng.choice(factors)
        values.append([x + factor * y for x, y in zip(left, right, strict=True)])
        return values[-1]

    rows = values[:]
    for _ in range(clusters):
        corners = [
            gate(gate(*rng.sample(values, 2)), rng.choice(values[:inputs])) for _ in range(rng.randint(2, 3))
        ]
        rows += corners + [gate(*pair) for pair in list(combinations(corners, 2))[: len(corners) - 1]]
    return LinearMap.from_dense(rows, ring), len(values) - inputs


def proved(linear_map, steps, **options):
    prover = LowerProver(linear_map, **options)
    prover.run(steps, math.inf, 10**6)
    return prover


def flats(prover):
    return [step for step in prover.evidence()["steps"] if "flat" in step]


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_no_flat_crosses_a_circuit(model, tmp_path):
    rng, certificates, with_flats = random.Random(1), Certificates(), 0
    for seed in range(12 * ROUNDS):
        linear_map, gates = clustered(rng, model.ring, rng.randint(14, 24), rng.randint(6, 12))
        prover = proved(linear_map, 5, seed=seed, basis=model.basis, hash_bits=(64, 64, 4)[seed % 3])
        assert prover.searched <= gates, linear_map
        certificates.add(linear_map, prover, model.basis)
        with_flats += bool(flats(prover))
    assert with_flats >= 2 * ROUNDS
    certificates.check_with_node(tmp_path)


@pytest.mark.parametrize("basis", list(Basis))
def test_a_flat_is_told_and_resumed(basis):
    linear_map, _ = clustered(random.Random(3), Ring.Q, 24, 8)
    prover = proved(linear_map, 10, basis=basis)
    evidence = prover.evidence()
    assert flats(prover)
    names = [f"x{i}" for i in range(linear_map.inputs)], [f"y{i}" for i in range(len(linear_map.rows))]
    told = " ".join(explain(linear_map, evidence, *names, basis=basis))
    assert f"sending the span to zero costs {flats(prover)[0]['gain']} auxiliaries" in told

    # In so short a run, the flats come from the stored chain.
    last = max(place for place, step in enumerate(evidence["steps"]) if "flat" in step)
    steps = evidence["steps"][: last + 1]
    resumed = LowerProver(linear_map, basis=basis, start=evidence | {"excess": 1, "steps": steps})
    resumed.run(0.5, math.inf, 10**6)
    assert flats(resumed) and resumed.evidence()["excess"] >= sum(step.get("gain", 1) for step in steps)
    Certificates().add(linear_map, resumed, basis)
