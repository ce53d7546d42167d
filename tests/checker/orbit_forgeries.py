"""Orbit certificates that are true, and forgeries of them. The Node checker declines the format."""

import copy
import json
import random
from functools import cache
from itertools import product

import numpy as np

import prover
from prover.algebra import Ring
from prover.auditing.certificate import certificate_bytes
from tests.orbits import brute
from tests.schemes import classical, strassen


def certificate(scheme, **options):
    return json.loads(certificate_bytes(prover.audit(scheme, **{"orbit": True, "steps": 2000, **options})))


@cache
def true_ones():
    rng, (u, v, w) = random.Random(1), brute.matrices_of(strassen())
    even = (
        np.concatenate([u, u[:1], u[:1]]),
        np.concatenate([v, v[:1], v[:1]]),
        np.concatenate([w, 2 * w[:1], -2 * w[:1]]),
    )
    return {
        "Strassen": certificate(strassen()),
        "rows that vanish mod 2": certificate(brute.scheme_of(*even, Ring.Z)),
        "2x3x3": certificate(brute.moved_at_random(prover.read("2x3x3").subject, rng)),
        "schoolbook": certificate(brute.moved_at_random(classical(2, 3, 2, Ring.GF2), rng)),
    }


def changed(original, path, value):
    forged = place = copy.deepcopy(original)
    *parents, last = (int(step) if step.isdigit() else step for step in path.split("."))
    for step in parents:
        place = place[step]
    place[last] = value
    return forged


def claiming(forged, lower):
    upper = forged["cheapest"]["upper"]
    return forged | {"lower": lower, "upper": upper, "verdict": "optimal" if lower == upper else "open"}


def negated(linear_map):
    return linear_map | {"rows": [[[i, -x] for i, x in row] for row in linear_map["rows"]]}


def false_bounds():
    for name, true in true_ones().items():
        for more in range(1, 25):
            yield f"{name}, {more} more", claiming(true, true["lower"] + more), "lower: must be"
    bare = changed(true_ones()["2x3x3"], "bounds", {name: {"free": None, "raised": []} for name in "UVW"})
    yield "no evidence", bare, "lower: must be"
    yield "another upper", true_ones()["Strassen"] | {"upper": 14}, "upper: must be"
    yield (
        "another verdict",
        true_ones()["rows that vanish mod 2"] | {"verdict": "optimal"},
        "verdict: must be",
    )


def misplaced_evidence():
    """Each with every total that a checker might make of it."""
    true = true_ones()["2x3x3"]
    rows = [sum(1 << i for i, x in row if x % 2) for row in true["maps"]["V"]["rows"]]
    vectors = [1 << i for i in range(9)] + rows
    lonely = next(n for n in range(9, len(vectors)) if all(vectors[n] ^ a not in vectors for a in vectors))
    evidence = {"modulo2": False, "transposed": False, "excess": 1, "steps": [{"blocked": [lonely]}]}
    pairs = list(map(list, product(range(28), repeat=2)))
    name = max("UVW", key=lambda each: len(true["bounds"][each]["raised"]))
    group = true["bounds"][name]["raised"][0]
    for label, path, value, cause in (
        ("one basis's evidence for a free basis", "bounds.V.free", evidence, "bounds.V.free"),
        (
            "one pair's evidence for all",
            "bounds.V.raised",
            [{"pairs": pairs, "evidence": evidence}],
            "bounds.V.raised",
        ),
        (
            "more excess",
            f"bounds.{name}.raised.0.evidence.excess",
            group["evidence"]["excess"] + 1,
            "too little",
        ),
        ("a pair twice", f"bounds.{name}.raised.0.pairs", group["pairs"] * 2, "raised twice"),
        ("no pair", f"bounds.{name}.raised.0.pairs", [], "has no pair"),
        (
            "a basis from the end",
            f"bounds.{name}.raised.0.pairs.0.1",
            group["pairs"][0][1] - 28,
            "must be an integer",
        ),
    ):
        for lower in range(42, 56):
            yield f"{label}, at {lower}", claiming(changed(true, path, value), lower), cause


def other_schemes():
    true = true_ones()["Strassen"]
    unit = {"inputs": 2, "rows": [[[0, 1]], [[1, 1]]]}
    unchanged = {name: {"matrix": unit, "inverse": unit} for name in "PQR"}
    yield "no change", true | {"change": unchanged}, "does not take it"
    wrong = changed(true, "change.P.inverse", negated(true["change"]["P"]["inverse"]))
    yield "minus the product", changed(wrong, "maps.U", negated(true["maps"]["U"])), "is not the inverse"
    yield "a wider map", changed(true, "maps.U.inputs", 5), "other sizes"
    yield "a wider change", changed(true, "change.P.inverse.inputs", 3), "must be 2 by 2"
    yield "a gate less", changed(true, "cheapest.factors.U.gates.0", [1, 0, 1, 0]), "cheapest: factors.U"
    yield "an orbit within", true | {"cheapest": true}, "must be an audit certificate"
    yield "a remark", true | {"class": "new"}, "unknown member"
    for options, cause in (
        ({"factor": "U"}, "cover U"),
        ({"basis": "free"}, "fixed basis"),
        ({"ring": "Q"}, "over Z"),
    ):
        within = true | {
            "change": unchanged,
            "cheapest": certificate(strassen(), orbit=False, steps=20, **options),
        }
        yield f"cheapest with {options}", claiming(within, 15), cause


@cache
def forgeries():
    """The name, the bytes and a part of the reason of each."""
    found = (each for group in (other_schemes, false_bounds, misplaced_evidence) for each in group())
    return [(name, json.dumps(forged).encode(), cause) for name, forged, cause in found]
