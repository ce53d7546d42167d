"""3x3x4 and 3x3x5, to be proved optimal and checked in 10 minutes each."""

from ..audits import audit_each, expect_optimal
from ..bench import Bench

LONG = True
SECONDS = 600


def run(bench: Bench) -> None:
    for each in audit_each(bench, bench.schemes("3x3x[45]_*"), SECONDS):
        expect_optimal(bench, each, None, SECONDS)
