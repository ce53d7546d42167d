"""Time exported code against the library that it calls. It is a script, as a BLAS counts its threads once.

Its arguments are the threads, the side, the type and the exports' paths. It prints a line for each path.
"""

import ctypes
import json
import os
import runpy
import sys
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any

SECONDS_TO_REPEAT = 0.5
"""Each product runs twice, and again while it and its rivals have taken less than this each."""
MOST_REPEATS = 100
SAMPLED = 64
"""The rows and columns on which the error is measured."""
_BY_ROWS, _PLAIN = 101, 111


@dataclass(frozen=True)
class Timing:
    """An export beside the plain product. Errors are the largest, for entries uniform in -1 .. 1."""

    path: str
    speedup: float
    plain_seconds: float
    error: float
    plain_error: float
    workspace: float
    """In matrices."""


def _timings(side: int, dtype: str, paths: list[str], clock: Callable[[], float]) -> list[Timing]:
    """`paths` are all Python or all C."""
    import numpy

    random = numpy.random.default_rng(side)
    size = (2, side, side)
    a, b = random.uniform(-1, 1, size) if dtype == "float64" else random.integers(-(2**20), 2**20, size)
    rows, columns = (random.choice(side, SAMPLED, replace=False) for _ in range(2))
    wide = numpy.longdouble if dtype == "float64" else a.dtype
    reference = a[rows].astype(wide) @ b[:, columns].astype(wide)
    products: list[Callable[[], Any]]
    if paths[0].endswith(".py"):
        functions = [numpy.matmul, *(runpy.run_path(path)["matmul"] for path in paths)]
        products = [_python_call(each, a, b) for each in functions]
        workspaces = [0.0 for _ in paths]
    else:
        libraries, c = [ctypes.CDLL(path) for path in paths], numpy.ones_like(a)
        functions = [libraries[0].cblas_dgemm, *(each.fast_gemm for each in libraries)]
        products = [_c_call(each, a, b, c) for each in functions]
        workspaces = [_c_workspace(each, side) / a.size for each in libraries]

    seconds, errors = [float("inf")] * len(products), [0.0] * len(products)
    deadline = clock() + SECONDS_TO_REPEAT * len(products)
    for repeat in range(MOST_REPEATS):
        # Forth and back: a drift of the machine then favours none, and each also runs on memory just freed.
        for number, product in sorted(enumerate(products), reverse=bool(repeat % 2)):
            # Tracing slows the export alone, and only in the first round.
            if traced := number and not repeat and paths[0].endswith(".py"):
                tracemalloc.start()
            start = clock()
            result = product()
            seconds[number] = min(seconds[number], clock() - start)
            if traced:
                workspaces[number - 1] = tracemalloc.get_traced_memory()[1] / result.nbytes - 1
                tracemalloc.stop()
            errors[number] = float(abs(result[numpy.ix_(rows, columns)] - reference).max())
            del result
        if repeat % 2 and clock() > deadline:
            break
    return [
        Timing(path, seconds[0] / taken, seconds[0], error, errors[0], workspace)
        for path, taken, error, workspace in zip(paths, seconds[1:], errors[1:], workspaces, strict=True)
    ]


def _python_call(function: Any, a: Any, b: Any) -> Callable[[], Any]:
    return lambda: function(a, b)


def _c_call(gemm: Any, a: Any, b: Any, c: Any) -> Callable[[], Any]:
    n, one, zero = len(a), ctypes.c_double(1), ctypes.c_double(0)

    def call() -> Any:
        gemm(_BY_ROWS, _PLAIN, _PLAIN, n, n, n, one, a.ctypes, n, b.ctypes, n, zero, c.ctypes, n)
        return c

    return call


def _c_workspace(library: Any, side: int) -> int:
    library.fast_gemm_workspace.restype = ctypes.c_size_t
    return int(library.fast_gemm_workspace(-1, _BY_ROWS, side, side, side, ctypes.c_double(0)))


def main(threads: str, side: str, dtype: str, *paths: str) -> None:
    for library in ("OPENBLAS_NUM", "MKL_NUM", "OMP_NUM", "VECLIB_MAXIMUM"):
        os.environ[f"{library}_THREADS"] = threads
    clock = time.process_time if threads == "1" else time.perf_counter
    for timing in _timings(int(side), dtype, list(paths), clock):
        print(json.dumps(asdict(timing)))


if __name__ == "__main__":
    main(*sys.argv[1:])
