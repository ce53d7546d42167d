"""Lean alone confirms no false claim, whatever the certificate and the hints say."""

import copy
import json
import random

import pytest

import prover
from prover.algebra import Basis, LinearMap, Ring, factor_maps
from prover.auditing.certificate import certificate_bytes, decode
from prover.checker import check_bytes
from prover.lean.hints.certificates import hints_for
from prover.lean.running import plain_text
from tests.brute_force import brute_force_cost
from tests.checker import guesses
from tests.checker.certificates import encoded
from tests.checker.forgeries import TOO_COSTLY, VALID
from tests.checker.models import MODELS, proved
from tests.checker.mutations import at, places, replaced
from tests.checker.proofs import evidence
from tests.checker.test_forgeries import GROUPS, cases
from tests.lean.alone import confirms, with_best_hints
from tests.running import ROOT

each_model = pytest.mark.parametrize(("ring", "basis"), MODELS)
OF_THE_PROOF = ("evidence", ".lower: must be")
OF_THE_SPELLING = ("UTF-32", "member", "ring: must be", "rows: must be", "2^53", "1 over GF(2)")


def is_true(certificate):
    """Whether the stated lower bounds hold, by proofs that the Python checker accepts."""
    stated = decode(plain_text(certificate), "")
    floors = {name: stated.model.floor(each) for name, each in factor_maps(stated.subject).items()}
    if all(factor.lower <= floors[name] for name, factor in stated.factors.items()):
        return True
    found = prover.audit(stated.subject, basis=stated.basis, any_tensor=stated.rank is not None, steps=200)
    return all(factor.lower <= found.factors[name].lower for name, factor in stated.factors.items())


@pytest.mark.parametrize("group", GROUPS)
def test_a_forgery_passes_only_if_its_claims_are_true(checker, group):
    assert cases(group)
    for case in cases(group):
        if case.exit_code not in (VALID, TOO_COSTLY) and with_best_hints(checker, case.data):
            reason = check_bytes(case.data).reason
            assert any(words in reason for words in OF_THE_PROOF + OF_THE_SPELLING), (case.name, reason)
            assert is_true(case.data), case.name


def test_no_figure_gate_or_coefficient_can_change_under_good_hints(checker):
    data = certificate_bytes(prover.audit("2x2x2", steps=20))
    certificate, hints = json.loads(data), hints_for(data)
    assert confirms(checker, data, hints)["upper"] == 15
    for path in places(certificate):
        if type(value := at(certificate, path)) is int and "evidence" not in path:
            assert not confirms(checker, encoded(replaced(certificate, path, value + 1)), hints), path


def test_the_papers_theorem_cannot_change(checker):
    data = (ROOT / "certificates/cn122.json").read_bytes()
    certificate, hints = json.loads(data), hints_for(data, "paper")
    assert confirms(checker, data, hints)["lower"] == 55
    for path in (
        ("total_additions",),
        ("factor_coefficients", "gamma_task_9x23", 4, 4),
        ("circuits", "W_output_task_23_to_9", "gates", 3, "left"),
        ("lower_bound_searches_for_factor_maps", "V", "lower_bound"),
    ):
        forged = replaced(certificate, path, at(certificate, path) + 1)
        assert not confirms(checker, encoded(forged), hints), path


@each_model
def test_hints_for_another_map_confirm_nothing(checker, ring, basis):
    data = certificate_bytes(prover.audit("2x4x4", ring=ring, basis=basis, steps=60))
    factors, hints = json.loads(data)["factors"], json.loads(hints_for(data))
    assert confirms(checker, data, hints)
    above = [name for name, factor in factors.items() if factor["lower"] > factor["floor"]]
    assert above
    for name in above:
        for other in hints.keys() - {name}:
            assert not confirms(checker, data, hints | {name: hints[other]})


def twisted(chance, hints):
    """The hints with a few numbers changed, or parts of a list repeated or dropped."""
    hints = copy.deepcopy(hints)
    for _ in range(chance.randint(1, 3)):
        path = chance.choice(list(places(hints)))
        holder, value = at(hints, path[:-1]), at(hints, path)
        if isinstance(holder, list) and chance.random() < 0.4:
            holder[path[-1] : path[-1] + 1] = [value] * chance.choice((0, 2))
        elif type(value) is int:
            holder[path[-1]] = chance.choice((0, 1, value + 1, -value))
    return hints


@each_model
def test_no_hints_lift_a_bound_past_a_circuit(checker, ring, basis):
    """Each guessed proof, and twists of it, is offered for one gate more than brute force needs."""
    chance, offered = random.Random(1), 0
    for guess in guesses.guesses(ring, basis)[::4]:
        matrix = decode(guess.data, "").subject
        small = matrix.inputs <= 3 + (ring == "GF2")
        if not small or (cost := brute_force_cost(matrix, 2, Basis(basis))) is None:
            continue
        forged = encoded(proved(matrix.dense(), ring, basis, evidence(0), cost + 1))
        try:
            hints = json.loads(hints_for(guess.data))
        except Exception:
            continue
        for each in (hints, *(twisted(chance, hints) for _ in range(5))):
            assert not confirms(checker, forged, each)
            offered += 1
    assert offered > 30


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace(b'"lower":', b'"lower":0,"lower":', 1),
        lambda text: text.replace(b'"lower":', b'"\\u006cower":0,"lower":', 1),
        lambda text: text.replace(b'"lower":2', b'"lower":2.0', 1),
        lambda text: text.replace(b'"lower":2', b'"lower":02', 1),
        lambda text: text.replace(b'"lower":', b'"depth":1,"lower":', 1),
        lambda text: text + b"{}",
        lambda text: text + b"\0",
        lambda text: text[:-3],
        lambda text: b"[" * 10**6,
    ],
)
def test_the_reader_is_strict(checker, change):
    data = certificate_bytes(prover.audit(LinearMap.from_dense([[1, 1, 1]], Ring.Z), steps=5))
    assert confirms(checker, data.replace(b'"lower"', b' "\\u006cower" '), hints_for(data))
    assert not confirms(checker, change(data), hints_for(data))
