"""What costs nothing changes no bound: copies, repeats, zero rows, multiples and unread inputs."""

import json
import math
import random

import pytest

from prover.algebra import Basis, LinearMap, Model, Ring
from prover.bounds.lower.prover import LowerProver
from tests.bounds.lower_checks import ROUNDS, Certificates, dense_map, padded

UNREACHABLE = 10**6
MODELS = [Model(ring, basis) for basis in Basis for ring in Ring]


def proved(linear_map, basis=Basis.FIXED, steps=6, **options):
    prover = LowerProver(linear_map, basis=basis, **options)
    prover.run(steps, math.inf, UNREACHABLE)
    return prover


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_padding_changes_no_bound_and_the_evidence_is_about_the_padded_map(model, tmp_path):
    rng, certificates = random.Random(1), Certificates()
    for seed in range(8 * ROUNDS):
        inputs = rng.randint(2, 9)
        rows = rng.randint(inputs + 1, 2 * inputs + 2) if model.free else rng.randint(2, 12)
        plain = dense_map(rng, model.ring, inputs, rows, (0, 0, 1, -1, *[2, 3] * (seed % 4 == 0)))
        larger = padded(rng, plain, model)
        first, second = (proved(each, model.basis, seed=seed) for each in (plain, larger))
        assert (first.bound, first.searched) == (second.bound, second.searched), plain
        assert bool(first.circuit()) == bool(second.circuit())
        certificates.add(larger, second, model.basis)
    assert certificates.use("loose")
    certificates.check_with_node(tmp_path)


@pytest.mark.parametrize(
    ("rows", "rule"),
    [
        ([[11], [23]], "branch"),
        ([[3, 5], [7, -2]], "branch"),
        ([[7, 11]], "branch"),
        (dense_map(random.Random(4), Ring.Z, 2, 80, range(-300, 301)).dense(), "count"),
        ([[20001, 1, 1, 1, 0], [1, 1, 0, 1, 1], [1, 0, 1, 1, 1]], '"modulo2":true'),
    ],
)
def test_each_rule_survives_padding(rows, rule, tmp_path):
    plain, certificates = LinearMap.from_dense(rows), Certificates()
    for seed in range(1 if rule == "count" else 4):
        larger = padded(random.Random(seed), plain, Model())
        prover = proved(larger, steps=150 if rule == "count" else 2)
        assert prover.bound == proved(plain, steps=150 if rule == "count" else 2).bound > plain.floor
        assert rule in json.dumps(prover.evidence(), separators=(",", ":"))
        certificates.add(larger, prover)
    certificates.check_with_node(tmp_path)


def test_an_encoder_keeps_its_bound_when_its_data_bits_are_outputs_too():
    parities = dense_map(random.Random(3), Ring.GF2, 32, 7, (0, 1))
    encoder = LinearMap(32, (*(((bit, 1),) for bit in range(32)), *parities.rows), Ring.GF2)
    prover = proved(encoder, steps=50)
    assert prover.bound == proved(parities, steps=50).bound > 50
    Certificates().add(encoder, prover)


def test_with_a_free_basis_a_copy_of_an_input_is_a_direction_like_any_other():
    total = LinearMap.from_dense([[1, 1, 1]])
    with_copies = LinearMap.from_dense([[1, 1, 1], [1, 0, 0], [0, 1, 0], [0, 0, 1]])
    assert [proved(each, Basis.FREE).bound for each in (total, with_copies)] == [0, 2]


def test_a_prover_goes_on_from_evidence_about_a_padded_map():
    rng = random.Random(4)
    larger = padded(rng, dense_map(rng, Ring.Z, 30, 60, (0,) * 16 + (1, -1)), Model())
    first = proved(larger, steps=50)
    second = proved(larger, steps=0.2, seed=1, start=first.evidence())
    assert second._searches[-1].bound > proved(larger, steps=0.2, seed=1).bound


def test_padding_past_the_checkers_limits_leaves_the_floor():
    wide = LinearMap(30_000, (((0, 1), (1, 1), (2, 1)),))
    assert proved(wide).bound == 1
