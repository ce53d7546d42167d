"""The Lean checker against standalone.py, on the records and on fresh audits, and cn122's theorem.

The two checkers take turns on each certificate, and the times are CPU times.
"""

import os
import subprocess
from collections.abc import Sequence
from pathlib import Path

from prover.algebra import Basis, Ring
from prover.checker import check_bytes
from prover.errors import MissingPartError
from prover.lean.building import executable
from prover.verifying.in_lean import confirmed_by

from ..bench import Bench, Skipped
from ..processes import product

LONG = True
RECORDS = Path(__file__).resolve().parents[3] / "certificates" / "records"
FRESH = (
    "cn122 2x2x2 2x2x5 2x3x3 2x3x4 2x3x5 2x4x4 2x4x5 2x4x7 2x5x5 "
    "3x3x4 3x3x5 3x3x6 3x4x4 3x4x5 3x5x5 4x4x4:49 4x4x5 4x5x5 5x5x5"
)
SECONDS = 3
LARGE = "*_m1???_*"


def run(bench: Bench) -> None:
    try:
        checker = executable()
    except MissingPartError as error:
        raise Skipped(str(error)) from None
    records = sorted(RECORDS.glob("*.json.gz"))
    _compare(bench, checker, "the records", records, at_most=3)
    _time_the_theorem(bench)
    for ring in Ring:
        for basis in Basis:
            out = bench.out / f"{ring}-{basis}"
            product(
                "audit",
                *FRESH.split(),
                "--ring",
                ring,
                "--basis",
                basis,
                "--time",
                SECONDS,
                "--out",
                out,
                "--jobs",
                bench.jobs,
            )
            _compare(bench, checker, f"fresh, {ring} {basis}", sorted(out.glob("*.json")))
    for path in bench.schemes(LARGE, folder="data/large"):
        product("audit", path, "--out", out := bench.out / path.name)
        _compare(bench, checker, path.name, sorted(out.glob("*.json")))


def _cpu_seconds() -> float:
    """Of this process and its children."""
    return sum(os.times()[:4])


def _compare(
    bench: Bench, checker: Path, name: str, paths: Sequence[Path], at_most: int | None = None
) -> None:
    in_python, in_lean, confirmed = 0.0, 0.0, 0
    for path in paths:
        data, began = path.read_bytes(), _cpu_seconds()
        verdict, between = check_bytes(data), _cpu_seconds()
        confirmed += verdict.valid and confirmed_by(checker, verdict, data).valid
        in_python, in_lean = in_python + between - began, in_lean + _cpu_seconds() - between
    bench.figure(f"{name}: confirmed", confirmed, at_least=max(1, len(paths)))
    bench.figure(f"{name}: standalone.py", in_python, "s")
    bench.figure(f"{name}: hints and Lean", in_lean / in_python, "x", at_most=at_most)


def _time_the_theorem(bench: Bench) -> None:
    product("export", "cn122", "--to", "lean", "--output", path := bench.out / "cn122.lean")
    began = _cpu_seconds()
    done = subprocess.run(["lean", path], capture_output=True, check=False)
    bench.figure("cn122's theorem in Lean's kernel", _cpu_seconds() - began, "s", at_most=60)
    bench.check("it passes", done.returncode == 0)
