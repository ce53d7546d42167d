"""Certified bounds for whole orbits, and a minute's census of 3x3."""

import shutil

from prover.lean.building import executable

from ..bench import Bench
from ..processes import product

LONG = True
SECONDS, STEPS = 60, 30_000
MINIMA = {"cn122": 55, "2x3x3": 43, "2x3x4": 54, "3x3x4": 87}
LARGE = ("2x4x4", "3x4x4", "4x4x4:49", "4x4x4:47")
MOST_SECONDS = dict.fromkeys(MINIMA, SECONDS) | {"cn122": 2}
START, CAP, LEAST_CLASSES = "3x3x3_m23_cr60_*", 58, 200


def run(bench: Bench) -> None:
    for name in (*MINIMA, *LARGE):
        budget = ("--time", SECONDS) if name in MINIMA else ("--steps", STEPS)
        measured = product("audit", name, "--orbit", *budget, "--out", bench.out, "--json")
        (row,) = measured.rows
        checked = product("verify", row["certificate"])
        bench.figure(f"{name}, lower", row["lower"], at_least=MINIMA.get(name))
        bench.figure(f"{name}, upper", row["upper"], at_most=MINIMA.get(name))
        bench.figure(f"{name}, the audit", measured.cpu_seconds, "s", at_most=MOST_SECONDS.get(name))
        bench.figure(f"{name}, verify", checked.cpu_seconds, "s")
        if shutil.which("lake"):
            executable()  # Its build is no part of the time.
            confirmed = product("verify", "--lean", row["certificate"])
            bench.figure(f"{name}, verify --lean", confirmed.cpu_seconds, "s")
    (start,) = bench.schemes(START)
    out = bench.out / "census"
    measured = product("census", start, "--time", SECONDS, "--out", out, "--json")
    product("verify", out)
    (row,) = measured.rows
    cheap = sum(count for key, count in row["classes"].items() if key.isdigit() and int(key) <= CAP)
    bench.figure("census, the best", row["best"], at_most=MINIMA["cn122"])
    bench.figure(f"census, classes of {CAP} or less", cheap, at_least=LEAST_CLASSES)
    bench.figure("census, all classes", row["total"])
    bench.figure("census, CPU time", measured.cpu_seconds, "s")
