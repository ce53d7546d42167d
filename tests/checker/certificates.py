"""Builds audit certificates from the specification alone, and finds true costs by brute force."""

import json
from itertools import combinations_with_replacement, product

MODULUS = {"Z": 0, "GF2": 2}


def direction(form, ring):
    if ring == "GF2":
        return tuple(value % 2 for value in form)
    return max(tuple(form), tuple(-value for value in form))


def units(size):
    return [tuple(int(i == j) for j in range(size)) for i in range(size)]


def targets(rows, ring):
    return {direction(row, ring) for row in rows if any(row)} - set(units(len(rows[0])))


def transposed(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def sums(forms, ring):
    """The directions that one gate can make."""
    pairs = product(combinations_with_replacement(forms, 2), (1, -1))
    made = {direction([a + sign * b for a, b in zip(x, y, strict=True)], ring) for (x, y), sign in pairs}
    return set(filter(any, made))


def cost(rows, ring):
    """C(F), by trying every set of auxiliaries. It uses no rule but that a target is best made at once."""
    wanted = targets(rows, ring)
    level, auxiliaries = {frozenset(units(len(rows[0])))}, 0
    while True:
        following = set()
        for made in level:
            while (reached := sums(made, ring) - made) & wanted:
                made |= reached & wanted
            if wanted <= made:
                return len(wanted) + auxiliaries
            following |= {made | {form} for form in reached}
        level, auxiliaries = following, auxiliaries + 1


def sparse(rows):
    return {"inputs": len(rows[0]), "rows": [[[i, x] for i, x in enumerate(row) if x] for row in rows]}


def plain_circuit(rows):
    """Each row added up on its own, one input at a time."""
    gates, outputs = [], []
    for row in rows:
        terms = [[1 if x > 0 else -1, i] for i, x in enumerate(row) for _ in range(abs(x))]
        total = terms[0] if terms else [0, 0]
        for term in terms[1:]:
            gates.append(total + term)
            total = [1, len(row) + len(gates) - 1]
        outputs.append(total)
    return gates, outputs


def certificate(maps, ring="Z", shape=None, proofs=None):
    """`proofs` gives a map's name its evidence and claimed bound. The other maps get their floors."""
    factors, lower, upper = {}, 0, 0
    for name, rows in maps.items():
        stage = transposed(rows) if name == "W" else rows
        offset = sum(map(any, rows)) - sum(map(any, stage))
        gates, outputs = plain_circuit(stage)
        floor = len(targets(rows, ring))
        evidence, bound = (proofs or {}).get(name, (None, floor))
        gates += [[1, 0, -1, 0]] * (bound + offset - len(gates))  # a false bound must fail on its evidence
        factors[name] = {"floor": floor, "lower": bound, "upper": len(gates) - offset}
        factors[name] |= {"gates": gates, "outputs": outputs, "evidence": evidence}
        lower, upper = lower + bound + offset, upper + len(gates)
    head = {"format": "cn122-audit-certificate", "version": 1, "ring": ring, "shape": shape}
    totals = {"lower": lower, "upper": upper, "verdict": "optimal" if lower == upper else "open"}
    return head | totals | {"maps": {name: sparse(rows) for name, rows in maps.items()}, "factors": factors}


def lone(rows, ring="Z", evidence=None, lower=None):
    return certificate({"F": rows}, ring, proofs=None if lower is None else {"F": (evidence, lower)})


def encoded(document):
    return json.dumps(document, separators=(",", ":")).encode()


def schoolbook(n, m, p):
    triples = list(product(range(n), range(m), range(p)))
    return {
        "U": [units(n * m)[i * m + k] for i, k, _ in triples],
        "V": [units(m * p)[k * p + j] for _, k, j in triples],
        "W": [units(n * p)[i * p + j] for i, _, j in triples],
    }


def strassen(ring="Z"):
    """V. Strassen's scheme of 1969."""
    words = {
        "U": "+00+ 00++ +000 000+ ++00 -0+0 0+0-",
        "V": "+00+ +000 0+0- -0+0 000+ ++00 00++",
        "W": "+00+ 00+- 0+0+ +0+0 -+00 000+ +000",
    }
    value = {"+": 1, "0": 0, "-": 1 if ring == "GF2" else -1}
    return {name: [[value[sign] for sign in word] for word in text.split()] for name, text in words.items()}
