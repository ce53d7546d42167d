"""The paper's proof, against importing its dependencies, and the kernel on its maps.

The two commands take turns, so that a change in the machine's load falls on both. The
kernel's figures are medians of CPU time.
"""

import time
from statistics import median

from prover import read
from prover.algebra import LinearMap, factor_maps
from prover.bounds.budget.limits import Budget
from prover.bounds.contests.contest import Contest
from prover.bounds.contests.turns import take_turns
from prover.kernel import native
from prover.paper.tensor import cn122

from ..bench import Bench
from ..processes import product, python

ROUNDS = 9
PATIENCE = Budget(seconds=10)


def run(bench: Bench) -> None:
    _time_the_proof(bench)
    _time_the_kernel(bench)


def _time_the_proof(bench: Bench) -> None:
    rounds = [(python("-c", "import click, networkx, pysat.solvers, tqdm"), product()) for _ in range(ROUNDS)]
    imports, proofs = zip(*rounds, strict=True)
    import_seconds, proof_seconds = (median(each.seconds for each in runs) for runs in (imports, proofs))
    bench.figure(f"import click, networkx, PySAT, tqdm (median of {ROUNDS})", import_seconds, "s")
    bench.figure("cn122-prove", proof_seconds, "s")
    bench.figure("the ratio of the two", proof_seconds / import_seconds, "x", at_most=2)
    bench.figure("peak memory", max(each.megabytes for each in proofs), "MB", at_most=150)

    helped = python("-X", "importtime", "-m", "prover", "--help")
    imported = {line.rpartition("|")[2].strip() for line in helped.stderr.splitlines()}
    light = "click" in imported and not imported & {"networkx", "pysat"}
    bench.check("--help imports neither networkx nor PySAT", light)


def _time_the_kernel(bench: Bench) -> None:
    maps = factor_maps(cn122()).values()
    _expect_settled(bench, "cn122's three maps", dict(zip(maps, (13, 14, 14), strict=True)), milliseconds=2)
    (path,) = bench.schemes("2x3x4_*")
    _expect_settled(bench, "V of 2x3x4", {factor_maps(read(path).subject)["V"]: 18}, milliseconds=2000)


def _expect_settled(bench: Bench, name: str, costs: dict[LinearMap, int], milliseconds: float) -> None:
    """From the matrices alone, with no published circuit to start from."""
    gates = ", ".join(map(str, costs.values()))
    for label, settle, target in (
        ("the kernel alone", _settle_in_kernel, milliseconds),
        ("with Python's turns and replay", _settle_as_audit_does, None),
    ):
        times, settled = [], True
        for seed in range(ROUNDS):
            start = time.process_time()
            settled &= settle(costs, seed)
            times.append(time.process_time() - start)
        bench.figure(f"{name}: {label}", median(times) * 1e3, "ms", at_most=target)
        bench.check(f"  both bounds are {gates} for each of {ROUNDS} seeds", settled)


def _settle_in_kernel(costs: dict[LinearMap, int], seed: int) -> bool:
    """Each search stops at the known cost, where in an audit the other search would stop it."""
    settled = True
    for each, cost in costs.items():
        search = native().CircuitSearch(each.inputs, each.rows, False, seed, None)
        search.run(PATIENCE.steps, PATIENCE.seconds, cost)
        prover = native().ExcessProver(each.inputs, each.rows, False, seed, 64, 1.0)
        prover.run(PATIENCE.steps, PATIENCE.seconds, cost - each.floor)
        settled &= search.cost == each.floor + prover.excess == cost
    return settled


def _settle_as_audit_does(costs: dict[LinearMap, int], seed: int) -> bool:
    contests = [Contest(each, transposed=False, seed=seed, seconds=PATIENCE.seconds) for each in costs]
    take_turns(contests, lambda _: PATIENCE)
    return all(each.lower == each.circuit().cost == costs[each.map] for each in contests)
