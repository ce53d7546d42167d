"""Random evidence against the rules as they are written; and what a verdict says in each model."""

import random
from fractions import Fraction
from functools import cache

import pytest

from prover.checker import check, check_bytes, standalone
from tests.checker import literal
from tests.checker.certificates import encoded, lone, schoolbook, strassen, units
from tests.checker.model_forgeries import rescaled, sheared
from tests.checker.models import MODELS, certificate, floor, proved, rank, times
from tests.checker.networks import Network, named
from tests.checker.proofs import blocked, evidence, flat, loose, quotient, zero
from tests.checker.pursuits import Builder, Stage, pursuit
from tests.checker.test_audit import multiplies
from tests.checker.test_forgeries import needs_node, node_exit_codes

VALUES = {"GF2": (0, 1), "Z": (0, 0, 1, 1, -1, 2), "Q": (0, 0, 0, 1, 1, -1, 2, Fraction(1, 3))}


def random_rows(chance, ring, count, size):
    return [chance.choices(VALUES[ring], k=size) for _ in range(count)]


def random_step(chance, vectors, gain, may_block):
    numbers = [number for number, vector in enumerate(vectors) if any(vector)] or [0, 1]
    own = chance.sample(numbers, min(len(numbers), chance.choice((1, 1, 1, 2))))
    is_blocked = may_block and min(own) >= len(vectors[0]) and chance.random() < 0.6
    step = blocked(*own) if is_blocked else loose({number: chance.choice((1, -1, 2)) for number in own})
    if gain == 1:
        return step
    below, gains = {k: quotient(vectors, k, "Q") for k in own}, [gain - 1] * chance.randint(1, 2) + [1]
    parts = [
        {"zero": [k], "cases": [random_step(chance, below[k], g, may_block) for g in gains]} for k in own
    ]
    return step | {"gain": gain, "split": parts}


def steps_over_q(basis, chance):
    for _ in range(COUNT):
        size = chance.randint(3, 5)
        rows = random_rows(chance, "Q", chance.randint(1, 3) + size * (basis == "free"), size)
        vectors, steps, gain = literal.start(rows, "Q", basis), [], chance.choice((1, 2, 2))
        if chance.random() < 0.3:
            steps.append(zero(chance.randrange(len(vectors))))
            vectors = quotient(vectors, *steps[0]["zero"], "Q")
        step = random_step(chance, vectors, gain, basis == "fixed")
        yield proved(rows, "Q", basis, evidence(gain, *steps, step)), gain, literal.step_holds(step, vectors)


def exhausts(ring, chance):
    for _ in range(COUNT // 5):
        size = chance.randint(2, 4) + (ring == "GF2")
        rows = random_rows(chance, ring, size + chance.randint(1, 3), size)
        most = literal.exhausted(rows, ring)
        for gain in (1, 2):
            yield proved(rows, ring, "free", evidence(gain, {"exhaust": gain})), gain, gain <= most


def pursuits(model, chance):
    ring, basis = model
    for _ in range(COUNT // 10):
        size = chance.randint(4, 5) + (ring == "GF2")
        rows = random_rows(chance, ring, chance.randint(2, 4) + size * (basis == "free"), size)
        vectors, steps = (
            literal.start(rows, ring, basis),
            [zero(chance.randrange(size + 2))] * (chance.random() < 0.3),
        )
        start = Stage(ring, size, Network(ring, vectors, []).without(named(steps)).vectors)
        for move in Builder(chance, basis == "fixed").attempts(start, chance.choice((1, 3, 3)), 6):
            proof = evidence((step := pursuit(move))["gain"], *steps, step)
            yield proved(rows, ring, basis, proof), min(step["gain"], 2), start.holds(move)


def counts(ring, chance):
    for _ in range(COUNT // 10):
        size, values = (
            (chance.randint(8, 12), (0, 1))
            if ring == "GF2"
            else (chance.randint(1, 2), chance.choice((range(3), range(-40, 41))))
        )
        rows = [chance.choices(values, k=size) for _ in range(chance.randint(1, 14))]
        most = literal.most_counted(rows, ring)
        for gain in {max(1, most), most + 1}:
            yield proved(rows, ring, "fixed", evidence(gain, {"count": gain})), min(gain, 2), gain <= most


def flats(model, chance):
    """Some rows are sums of others, so that survivors merge, and some lists follow a quotient."""
    ring, basis = model
    for _ in range(COUNT // 5):
        size = chance.randint(4, 6) + 4 * (ring == "GF2")
        rows = random_rows(chance, ring, chance.randint(2, 4) + size * (basis == "free"), size)
        rows += times(random_rows(chance, ring, chance.randint(1, 3), 2), rows[-2:], ring)
        vectors = literal.start(rows, ring, basis)
        numbers = range(size * (basis == "free" and chance.random() < 0.9), len(vectors))
        steps = [zero(*chance.choices(numbers, k=chance.randint(1, 2)))] * (chance.random() < 0.4)
        vectors = Network(ring, vectors, []).without(named(steps)).vectors
        listed = chance.choices(numbers, k=chance.randint(1, 4))
        r, x, linear = literal.flat_terms(listed, vectors, ring)
        most = r - x - linear
        for gain in {max(1, most), max(1, most + 1)}:
            proof = evidence(gain, *steps, flat(gain, *listed))
            yield proved(rows, ring, basis, proof), min(gain, 2), gain <= most


COUNT = 200
TRIALS = [(steps_over_q, "fixed"), (steps_over_q, "free"), *((exhausts, ring) for ring in VALUES)]
TRIALS += [(pursuits, model) for model in MODELS if model[0] != "Q"] + [(counts, "Z"), (counts, "GF2")]
TRIALS += [(flats, model) for model in MODELS]


@cache
def trials(kind, setting):
    """Certificates, each with its gain and whether the rules as written accept it."""
    return [(encoded(document), *rest) for document, *rest in kind(setting, random.Random(4))]


@pytest.mark.parametrize(("kind", "setting"), TRIALS)
def test_random_evidence_gets_the_verdict_of_the_rules_as_written(kind, setting):
    found = trials(kind, setting)
    assert [data for data, _, holds in found if check_bytes(data).exit_code != (not holds)] == []
    assert {(gain, holds) for _, gain, holds in found} == {(1, True), (1, False), (2, True), (2, False)}


@needs_node
def test_the_node_checker_gives_the_same_verdicts(tmp_path):
    found = [each for kind, setting in TRIALS for each in trials(kind, setting)]
    codes = node_exit_codes([data for data, *_ in found], tmp_path)
    assert [data for (data, _, holds), code in zip(found, codes, strict=True) if code != (not holds)] == []


def test_degrees_are_the_same_when_memory_is_short(monkeypatch):
    at = standalone.Instance.of(standalone.Map(1, [{0: x} for x in (1, 7, 29, 101)]), standalone.Model("Z"))
    in_one_round = sorted(standalone.degrees(at.vectors[1:], at))
    monkeypatch.setattr(standalone, "MOST_MEMORY", 16)
    assert sorted(standalone.degrees(at.vectors[1:], at)) == in_one_round == [1] * 9 + [2] * 6


@pytest.mark.parametrize(("ring", "basis"), MODELS)
def test_random_maps_have_their_floors_and_offsets(ring, basis):
    chance = random.Random(5)
    for _ in range(40):
        count = chance.randint(1, 6)
        maps = {name: random_rows(chance, ring, count, chance.randint(1, 4)) for name in "UVW"}
        assert check(certificate(maps, ring, basis)).figures["factors"]["W"]["floor"] == floor(
            maps["W"], ring, basis
        )


@pytest.mark.parametrize("ring", VALUES)
def test_weights_are_linear_exactly_if_they_add_no_rank(ring):
    chance, modulus, outcomes = random.Random(6), 2 * (ring == "GF2"), set()
    for _ in range(80):
        drawn = random_rows(chance, ring, chance.randint(2, 6), 4)
        rows = sorted(literal.directions(drawn, ring)) or [(1, 0, 0, 0)]
        weights = [row[0] for row in times(rows, random_rows(chance, "GF2", 4, 1), ring)]
        weights[0] = 1 if chance.random() < 0.5 or not any(weights) else weights[0]
        is_linear = rank([(*row, w) for row, w in zip(rows, weights, strict=True)], modulus) == rank(
            rows, modulus
        )
        step = loose({4 + r: w for r, w in enumerate(weights) if w})
        assert ("linear" in check(proved(rows, ring, "free", evidence(1, step))).reason) == is_linear
        outcomes.add(is_linear)
    assert outcomes == {True, False}


def test_identities_in_fractions_agree_with_plain_sums():
    chance, outcomes = random.Random(7), set()
    for _ in range(60):
        shape, x, y = (
            [chance.randint(1, 2) for _ in range(3)],
            Fraction(2, 3),
            Fraction(chance.randint(1, 9), 4),
        )
        maps = rescaled(schoolbook(*shape), U=x, V=y, W=1 / (x * y))
        for name, rows in maps.items():
            row = chance.choices(VALUES["Q"], k=len(rows[0]))
            rows += [row, [-value if name == "V" else value for value in row]]
        if chance.random() < 0.5:
            maps[chance.choice("UVW")][chance.choice((0, -1))][0] += Fraction(1, 5)
        verdict = check(certificate(maps, shape=shape))
        assert verdict.valid == multiplies(maps, shape, 0)
        outcomes.add(verdict.valid)
    assert outcomes == {True, False}


def test_the_figures_name_the_model():
    def model(document):
        return [check(document).figures[name] for name in ("ring", "basis", "rows", "scalings")]

    moved = certificate(strassen(), cores=rescaled(strassen(), U=2, V=Fraction(1, 2)), rows="scaled")
    assert model(moved) == ["Q", "fixed", "scaled", 4]
    assert model(sheared("GF2")) == ["GF2", "free", "exact", 0]
    assert model(lone([[1, 1]])) == ["Z", "fixed", "exact", 0]


def test_the_orbit_is_claimed_only_for_a_scheme_over_q_with_a_free_basis():
    def claims_orbit(ring, basis, shape):
        return "whole orbit" in " ".join(check(certificate(strassen(ring), ring, basis, shape)).confirmed)

    assert [model for model in MODELS if claims_orbit(*model, [2, 2, 2])] == [("Q", "free")]
    assert not claims_orbit("Q", "free", None)


@pytest.mark.parametrize(
    ("document", "line"),
    [
        (lone([[1, 1]]), "F: its stage takes 1 gate here, and at least 1 in any circuit over Z."),
        (lone([[1, 1, 1]]), "F: its stage takes 2 gates here, and at least 1 in any circuit over Z."),
        (
            certificate({"F": [[1, 2]]}),
            "F: its stage takes 1 gate here, and at least 1 in any circuit over Q.",
        ),
        (
            certificate({"F": units(2)}, "Z", "free"),
            "F: the core of its stage takes 0 gates here, and at least 0 in any circuit over Z, "
            "in any basis.",
        ),
    ],
)
def test_a_factor_in_words(document, line):
    assert check(document).confirmed[-1] == line


@pytest.mark.parametrize(("row", "words"), [([1, 2], "use 1 scaling,"), ([3, 2], "use 2 scalings,")])
def test_scalings_in_words(row, words):
    assert words in check(certificate({"F": [row]})).confirmed[0]
