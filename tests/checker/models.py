"""Builds certificates of version 2 and later from the specification alone, in any model."""

import re
from fractions import Fraction
from math import gcd, lcm

from tests.checker.certificates import direction, plain_circuit, transposed, units

MODELS = [(ring, basis) for basis in ("fixed", "free") for ring in ("Z", "GF2", "Q")]


def spelled(x):
    x = Fraction(x)
    return int(x) if x.denominator == 1 and abs(x) < 2**53 else f"{x.numerator}/{x.denominator}"


def written(rows):
    pairs = [[[i, spelled(x)] for i, x in enumerate(row) if x] for row in rows]
    return {"inputs": len(rows[0]), "rows": pairs}


def whole(row):
    """The positive multiple in whole numbers without a common divisor."""
    common = lcm(*(Fraction(x).denominator for x in row))
    divisor = gcd(*(int(x * common) for x in row)) or 1
    return tuple(int(x * common) // divisor for x in row)


def key(row, ring):
    return direction(whole(row) if ring == "Q" else row, ring)


def rank(rows, modulus=0):
    rows, found = [[x % modulus if modulus else x for x in row] for row in rows], 0
    while rows := list(filter(any, rows)):
        pivot, found = rows.pop(), found + 1
        p = next(i for i, x in enumerate(pivot) if x)
        rows = [[pivot[p] * x - row[p] * y for x, y in zip(row, pivot, strict=True)] for row in rows]
        rows = [[x % modulus if modulus else x for x in row] for row in rows]
    return found


def floor(rows, ring, basis):
    directions = {key(row, ring) for row in rows if any(row)}
    if basis == "free":
        return len(directions) - rank(rows, 2 * (ring == "GF2"))
    return len(directions - set(units(len(rows[0]))))


def times(left, right, ring="Q"):
    rows = [[sum(x * y for x, y in zip(row, c, strict=True)) for c in transposed(right)] for row in left]
    return [[x % 2 if ring == "GF2" else x for x in row] for row in rows]


def circuit(rows, ring):
    if ring != "Q":
        return dict(zip(("gates", "outputs"), plain_circuit(rows), strict=True))
    gates, outputs = [], []
    for row in rows:
        total, *terms = [[spelled(x), i] for i, x in enumerate(row) if x] or [[0, 0]]
        for term in terms:
            gates.append(total + term)
            total = [1, len(row) + len(gates) - 1]
        outputs.append(total)
    return {"gates": gates, "outputs": outputs}


def scalings(factor):
    reads = [gate[i : i + 2] for gate in factor["gates"] for i in (0, 2)] + factor["outputs"]
    return len({(slot, abs(Fraction(sign))) for sign, slot in reads if sign not in (0, 1, -1)})


def certificate(maps, ring="Q", basis="fixed", shape=None, proofs=None, cores=None, bases=None, rows="exact"):
    """By name: `proofs` has evidence and bound, `cores` has K, and `bases` has T and its inverse."""
    factors, lower, upper = {}, 0, 0
    for name, matrix in maps.items():
        turned = transposed if name == "W" else list
        factor = circuit(turned((cores or {}).get(name, matrix)), ring) | {"conversion": None}
        used = sum(map(any, transposed(matrix)))
        if basis == "free":
            forward, inverse = (bases or {}).get(name, [units(len(matrix[0]))] * 2)
            factor["conversion"] = circuit(turned(forward), ring) | {"inverse": written(inverse)}
            used = rank(matrix, 2 * (ring == "GF2"))
        offset, least = (sum(map(any, matrix)) - used) * (name == "W"), floor(matrix, ring, basis)
        evidence, bound = (proofs or {}).get(name, (None, least))
        factor["gates"] += [[1, 0, -1, 0]] * (bound + offset - len(factor["gates"]))
        factor |= {"floor": least, "lower": bound, "upper": len(factor["gates"]) - offset}
        factors[name] = factor | {"evidence": evidence, "scalings": scalings(factor)}
        lower, upper = lower + bound + offset, upper + len(factor["gates"])
    return {
        "format": "cn122-audit-certificate",
        "version": 4 if "flat" in str(proofs) else 3 if re.search("pursuit|count", str(proofs)) else 2,
        "ring": ring,
        "basis": basis,
        "rows": rows,
        "lower": lower,
        "upper": upper,
        "verdict": "optimal" if lower == upper else "open",
        "scalings": sum(factor["scalings"] for factor in factors.values()),
        "shape": shape,
        "maps": {name: written(matrix) for name, matrix in maps.items()},
        "factors": factors,
    }


def proved(rows, ring, basis, proof, lower=None):
    """A lone map with the bound that the evidence claims, if it is about the map itself."""
    lower = floor(rows, ring, basis) + min(proof["excess"], 10) if lower is None else lower
    return certificate({"F": rows}, ring, basis, proofs={"F": (proof, lower)})
