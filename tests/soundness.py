"""Audits seeded random small maps in every cost model, against brute force and through both checkers."""

import argparse
import random
import sys
import tempfile
import time
from collections import Counter
from fractions import Fraction
from pathlib import Path

import prover
from prover.algebra import Basis, LinearMap, Model, Ring
from prover.auditing.certificate import certificate_bytes
from prover.checker import check_bytes
from tests.brute_force import brute_force_cost, random_map
from tests.checker.networks import random_circuit
from tests.checker.test_forgeries import node_exit_codes

MODELS = [Model(ring, basis) for basis in Basis for ring in Ring]
PRIME = 2**61 - 1
"""The circuit search works modulo this over Q."""
STEPS, AUXILIARIES, BATCH = 3, 2, 250
COLUMNS = ["maps", "solved by brute force", "above the floor", "optimal", "with a pursuit", "with a flat"]
COLUMNS += ["Q beats Z", "collapsing", "faults"]


def plain(chance, model):
    if model.ring is not Ring.GF2:
        return random_map(chance, model.ring, 4 - model.free, 4 + model.free).dense()
    size = chance.randint(3, 5)
    return [chance.choices((0, 1), k=size) for _ in range(chance.randint(1, 4) + size * model.free)]


def planted(chance, model):
    """Rows that share hidden sums. Over Q these hold scalings, which cost gates over Z."""
    size = chance.randint(2, 4 - (model.free and model.ring is not Ring.GF2))
    gates, hidden = chance.randint(size - 1, size + 1), chance.randint(1, 2)
    return random_circuit(chance, model.ring.value, model.basis.value, size, gates, hidden).rows()


def large(chance, model):
    """A circuit too large for brute force, where a bound needs later rules. It limits the bound itself."""
    size = chance.randint(6, 11)
    gates, hidden = chance.randint(2 * size, 3 * size), chance.randint(3, size + 2)
    return random_circuit(chance, model.ring.value, model.basis.value, size, gates, hidden)


def collapsing(chance, model):
    """Two entries agree modulo the prime, which makes rows equal or in a triangle that really are not."""
    whole = chance.randrange(3 * 2**29, 2**31)
    denominator = PRIME // whole + 1
    *rows, last = planted(chance, model)
    column, twins = chance.randrange(len(last)), [list(last), list(last)]
    twins[0][column], twins[1][column] = whole, Fraction(whole * denominator - PRIME, denominator)
    twins[1][column - 1] += chance.randint(0, 1)
    return [*rows[:3], *twins]


def faults_of(linear_map, result, cost):
    """What is false in a result, if brute force found this cost, or with None no circuit."""
    model, (factor,) = result.model, result.factors.values()
    if cost is not None and max(factor.lower, factor.searched) > cost:
        yield f"a bound of {max(factor.lower, factor.searched)}, but a circuit of {cost} gates"
    least = model.floor(linear_map) + AUXILIARIES + 1 if cost is None else cost
    if factor.upper < least and model != Model(Ring.Z, Basis.FREE):  # there it tries only some bases
        yield f"a circuit of {factor.upper} gates, but brute force needs {least}"
    if not (verdict := check_bytes(certificate_bytes(result))):
        yield f"the Python checker: {verdict.reason}"


def trial(model, seed, tally):
    """One map's rows, its certificate and its faults."""
    chance = random.Random(f"{model} {seed}")
    family = (plain, planted, plain, planted, collapsing if model.scales else large)[seed % 5]
    drawn = family(chance, model)
    rows = drawn.rows() if family is large else drawn
    linear_map = LinearMap.from_dense(rows, model.ring)
    steps = 4 * STEPS if family is large else STEPS
    result = prover.audit(linear_map, basis=model.basis, steps=steps, seed=seed)
    if family is large:
        cost = min(len(drawn.gates), result.upper)
    else:
        cost = brute_force_cost(linear_map, AUXILIARIES, model.basis)
        tally["solved by brute force"] += cost is not None
    faults = list(faults_of(linear_map, result, cost))
    if model.scales and family is planted:
        whole = prover.audit(LinearMap.from_dense(rows, Ring.Z), basis=model.basis, steps=STEPS, seed=seed)
        faults += [f"a circuit of {whole.upper} gates over Z"] * (whole.upper < result.lower)
        tally["Q beats Z"] += result.upper < whole.lower
    tally["maps"] += 1
    tally["above the floor"] += result.lower > model.floor(linear_map)
    tally["optimal"] += result.lower == result.upper
    tally["collapsing"] += family is collapsing
    data = certificate_bytes(result)
    for rule in ("pursuit", "flat"):
        tally[f"with a {rule}"] += f'"{rule}"'.encode() in data
    return rows, data, faults


def survey(model, seeds):
    """The counts of `COLUMNS`, and a line for each fault."""
    tally, lines = Counter(), []
    for start in range(0, len(seeds), BATCH):
        trials = {seed: trial(model, seed, tally) for seed in seeds[start : start + BATCH]}
        with tempfile.TemporaryDirectory() as folder:
            codes = node_exit_codes([data for _, data, _ in trials.values()], Path(folder))
        for (seed, (rows, _, faults)), code in zip(trials.items(), codes, strict=True):
            faults += [f"the Node checker exits with {code}"] * (code != 0)
            lines += [f"{model}, seed {seed}, rows {rows}: {fault}" for fault in faults]
    tally["faults"] = len(lines)
    return tally, lines


def main():
    parser = argparse.ArgumentParser(prog="scripts/soundness", description=__doc__)
    parser.add_argument("--maps", type=int, default=2000, help="in each model (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=0, help="of the first map; the others count on from it")
    parser.add_argument("--ring", choices=[ring.value for ring in Ring], help="only this ring")
    parser.add_argument("--basis", choices=[basis.value for basis in Basis], help="only this basis")
    options, faults = parser.parse_args(), 0
    if options.maps < 1:
        parser.error("--maps must be at least 1")
    for model in MODELS:
        if options.ring in (None, model.ring.value) and options.basis in (None, model.basis.value):
            start = time.process_time()
            tally, lines = survey(model, range(options.seed, options.seed + options.maps))
            counts = ", ".join(f"{tally[column]} {column}" for column in COLUMNS)
            print(*lines, f"{model}: {counts} ({time.process_time() - start:.0f} s)", sep="\n", flush=True)
            faults += len(lines)
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
