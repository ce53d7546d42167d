"""The paper's proof, against importing its dependencies.

The two commands take turns, so that a change in the machine's load falls on both.
"""

from statistics import median

from ..bench import Bench
from ..processes import product, python

ROUNDS = 9


def run(bench: Bench) -> None:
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
