"""Exported Python and C, loaded into the test's own process."""

import ctypes
import subprocess

import numpy

from prover.writers.program import make_program
from prover.writers.python_code import python_code

BY_ROWS, BY_COLUMNS, PLAIN, TRANSPOSED = 101, 102, 111, 112
STRICT = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]
EAGER = ["-O2", "-DFAST_ENTRY_COST=0.1", "-DFAST_BLAS_THREADS=1"]
"""Small matrices then recurse by default."""


def exported(scheme, circuits, conversions=None):
    """The module, whose "calls" lists the depth of each product that reached the scheme."""
    namespace = {"calls": []}
    exec(python_code(make_program(scheme, circuits, conversions=conversions or {})), namespace)
    inner = namespace["_multiply"]
    namespace["_multiply"] = lambda *arguments: namespace["calls"].append(arguments[-1]) or inner(*arguments)
    return namespace


def compile_c(code, *flags):
    return subprocess.run(["cc", "-x", "c", "-", *flags], input=code, text=True, capture_output=True)


def gemm(library, a, b, levels=-1, beta=0, c=None):
    """a @ b + beta * c from the C, and whether the scheme took part."""
    scalar, (m, k), n = numpy.ctypeslib.as_ctypes_type(a.dtype), a.shape, b.shape[1]
    c = numpy.zeros((m, n), a.dtype) if c is None else c.copy()
    work = numpy.full(library.fast_gemm_workspace(levels, BY_ROWS, m, n, k, scalar(beta)) + 1, 77, a.dtype)
    flags = [PLAIN if each.flags.c_contiguous else TRANSPOSED for each in (a, b)]
    left, right = ((each.ctypes, max(each.strides) // each.itemsize) for each in (a, b))
    sizes = map(ctypes.c_int, (m, n, k))
    library.fast_gemm_with(
        levels, work.ctypes, BY_ROWS, *flags, *sizes, scalar(1), *left, *right, scalar(beta), c.ctypes, n
    )
    return c, bool((work != 77).any())
