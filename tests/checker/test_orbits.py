"""The checker of an orbit's certificate, against forgeries and against the definitions."""

import json
import random
import re
from itertools import product

import numpy as np
import pytest

from prover.algebra import Ring
from prover.checker import Status, check, check_bytes, standalone
from tests.checker.orbit_forgeries import certificate, changed, forgeries, true_ones
from tests.checker.planting import BUGS, Hunt, planted
from tests.checker.test_forgeries import needs_node, node_exit_codes
from tests.orbits import brute
from tests.running import ROOT
from tests.schemes import classical, strassen


def test_true_certificates_pass():
    page = (ROOT / "docs/reference/orbit-certificate.md").read_text("utf-8")
    example = json.loads(re.search(r"```json\n(.*?)```", page, re.DOTALL)[1])
    lowers = [check(each).figures["lower"] for each in (example, *true_ones().values())]
    assert lowers == [1, 15, 15, 43, 8]


def test_forgeries_are_invalid():
    verdicts = ((name, check_bytes(data), cause) for name, data, cause in forgeries())
    assert [
        (name, v.reason) for name, v, cause in verdicts if v.exit_code != 1 or cause not in v.reason
    ] == []


@pytest.mark.parametrize("bug", [bug for bug in BUGS if bug.startswith("orbit:")])
def test_a_forgery_catches_each_planted_bug(bug, tmp_path):
    assert Hunt(tmp_path, ["orbits"]).first_passed("python", planted("python", bug))


@pytest.mark.parametrize("shape", [(2, 2, 2), (1, 3, 2), (3, 1, 2), (2, 3, 1)])
def test_the_floors_are_those_of_all_changes_of_basis(shape):
    scheme = brute.random_scheme(shape, random.Random(1), splits=3)
    totals = (
        sum(mask.bit_count() > 1 for factor in each for mask in set(brute.masks(factor)))
        for each in brute.orbit(brute.matrices_of(scheme))
    )
    assert check(certificate(scheme, steps=0)).figures["lower"] == min(totals) + brute.offset(scheme)


def test_the_least_total_is_that_of_all_triples():
    rng = np.random.default_rng(1)
    for _ in range(50):
        u, v, w = (rng.integers(0, 30, size).tolist() for size in ((3, 4), (4, 5), (3, 5)))
        totals = (u[p][q] + v[q][r] + w[p][r] for p, q, r in product(range(3), range(4), range(5)))
        assert standalone.least_total(u, v, w) == min(totals)


def test_the_bases_are_as_many_as_specified():
    assert [len(standalone.bases(side)) for side in (1, 2, 3, 4)] == [1, 3, 28, 840]


@pytest.mark.parametrize("limit", ["MOST_ORBIT_SIDE", "MOST_ORBIT_RANK", "MOST_RAISED", "MOST_ORBIT_WORK"])
def test_past_a_limit_there_is_no_verdict(limit, monkeypatch):
    true = true_ones()["2x3x3"]
    monkeypatch.setattr(standalone, limit, 2)
    assert check(true).status is Status.TOO_COSTLY


def test_a_later_version_is_unreadable():
    assert check(certificate(classical(1, 1, 1, Ring.GF2)) | {"version": 2}).status is Status.UNREADABLE


@needs_node
def test_the_node_checker_declines_it(tmp_path):
    assert node_exit_codes([json.dumps(certificate(strassen())).encode()], tmp_path) == [2]


def places(value, path=()):
    """Every member and entry, but only the first entry of a list, and nothing within `cheapest`."""
    children = (
        value.items() if isinstance(value, dict) else enumerate(value[:1]) if isinstance(value, list) else ()
    )
    for key, child in children:
        yield ".".join(map(str, (*path, key)))
        if key != "cheapest":
            yield from places(child, (*path, key))


def test_no_member_may_hold_a_value_of_another_kind():
    true = true_ones()["2x3x3"]
    forged = ((path, changed(true, path, value)) for path in places(true) for value in ("1", 1.0, {"": 0}))
    assert [path for path, each in forged if check(each).exit_code not in (1, 2)] == []
