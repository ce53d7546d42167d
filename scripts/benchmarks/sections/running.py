"""The exported Python and C, against the NumPy and the OpenBLAS that they call.

Every figure is a ratio of two least times, taken in turns in one process: CPU time on one thread, and wall
time on two.
"""

import math
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from prover import read, write
from prover.algebra import Ring
from prover.cataloguing.index import certificates_folder, entries
from prover.writers.program import make_program
from prover.writers.recursion import Recursion, recursion_of

from .. import products
from ..bench import Bench, Skipped
from ..processes import python
from ..products import Timing

LONG = True

WINOGRAD = "2x2x2_m7_cr15_ZT_reduced.json"
LARGEST = 8192
SIDES = (257, 511, 1025, 1803, 2048, 2163, 3001, 4096, LARGEST)
"""With an odd one just past the side at which each export first recurses."""
CATALOGUE_SIDE = 4096
RIVALS = 2
"""Other schemes of the catalogue that are timed at that side: those that `_estimate` favours."""
MOST_RANK = 100
"""Of those schemes. The leaves of a larger one are too small at that side."""
ENTRY_COST = 20
"""The multiply-adds that take as long as loading or storing an entry."""


def run(bench: Bench) -> None:
    if not shutil.which("cc"):
        raise Skipped("needs a C compiler")
    winograd = certificates_folder() / "records" / WINOGRAD
    exports = {"Python": bench.out / "winograd.py", "C": _library(winograd, bench.out)}
    write(winograd, "python", exports["Python"])
    catalogue = dict(_catalogue(skipped=winograd))
    ranked = sorted(catalogue, key=lambda path: _estimate(catalogue[path], CATALOGUE_SIDE))

    for side in SIDES:
        rivals = [_library(path, bench.out) for path in ranked[:RIVALS] if side == CATALOGUE_SIDE]
        (in_python,) = _measure(1, side, "float64", exports["Python"])
        in_c = _measure(1, side, "float64", exports["C"], *rivals)
        for language, timing in zip(exports, (in_python, in_c[0]), strict=True):
            label = f"{language}, side {side:,}"
            bench.figure(f"{label}: speed", timing.speedup, "x", at_least=1.25 if side == LARGEST else 0.95)
            if side == LARGEST:
                bench.figure(f"{label}: workspace, in matrices", timing.workspace, at_most=1)
            if timing.error != timing.plain_error:
                bench.note(f"  {_details(timing)}")
        if rivals:
            for place, timing in enumerate(sorted(in_c, key=lambda each: -each.speedup), 1):
                name = Path(timing.path).stem
                bench.note(f"  {place}. in C, {name}: {timing.speedup:.2f} x, {_details(timing)}")

    (timing,) = _measure(1, 1024, "int64", exports["Python"])
    bench.figure("Python, int64, side 1,024: speed", timing.speedup, "x", at_least=1.5)
    bench.check("Python, int64, side 1,024: exact", not timing.error)
    for language, path in exports.items():
        (timing,) = _measure(2, LARGEST, "float64", path)
        bench.figure(f"{language}, side {LARGEST:,}, two threads: speed", timing.speedup, "x", at_least=1.2)
        bench.note(f"  {_details(timing)}")


def _measure(threads: int, side: int, dtype: str, *paths: Path) -> list[Timing]:
    return [Timing(**row) for row in python("-P", products.__file__, threads, side, dtype, *paths).rows]


def _details(timing: Timing) -> str:
    return (
        f"error {timing.error:.1e}, workspace {timing.workspace:.2f};"
        f" the BLAS: error {timing.plain_error:.1e}, {timing.plain_seconds:.2f} s"
    )


def _library(scheme: Path, folder: Path) -> Path:
    source = folder / f"{scheme.stem.removesuffix('_reduced')}.c"
    library = source.with_suffix(".so")
    if not library.exists():
        write(scheme, "c", source)
        command = ["cc", "-O3", "-DUSE_CBLAS", "-shared", "-fPIC", source, "-lopenblas", "-o", library]
        if (done := subprocess.run(list(map(str, command)), capture_output=True, text=True)).returncode:
            raise Skipped(f"needs OpenBLAS (libopenblas-dev): {done.stderr.strip().splitlines()[0]}")
    return library


def _catalogue(skipped: Path) -> Iterator[tuple[Path, Recursion]]:
    for entry in entries():
        path = certificates_folder() / "records" / entry.scheme_file
        if path != skipped and entry.ring is not Ring.GF2 and entry.rank <= MOST_RANK:
            held = read(path)
            if recursion := recursion_of(make_program(held.subject, held.circuits, "", held.conversions)):
                yield path, recursion


def _estimate(recursion: Recursion, side: int) -> float:
    """The multiply-adds that a square product should take as long as, at its best depth."""
    traffic, count = recursion.traffic, recursion.products

    def cost(sizes: list[float]) -> float:
        if min(sizes) < 256:
            return math.prod(sizes)
        rows, inner, columns = blocks = [x / parts for x, parts in zip(sizes, recursion.shape, strict=True)]
        moved = traffic[0] * rows * inner + traffic[1] * inner * columns + traffic[2] * rows * columns
        return min(math.prod(sizes), count * cost(blocks) + ENTRY_COST * moved)

    # The export cuts C into tiles until the temporaries fit in one matrix.
    n, m, p = recursion.shape
    shares = {"A": 1 / (n * m), "B": 1 / (m * p), "C": 1 / (n * p)}
    matrices = sum(max(shares[kind] for kind in kinds) for kinds in recursion.schedule.temporaries)
    cuts = max(math.ceil(matrices), 1)
    return cuts**2 * cost([side / cuts, side, side / cuts])
