"""The exported `fast_gemm` against OpenBLAS."""

import ctypes
import random
import shutil
import subprocess

import numpy
import pytest

from prover.algebra import Ring
from prover.scheduling import temporaries
from prover.writers.c_code import c_code
from prover.writers.program import make_program
from tests.scheduling.programs import at_the_floor, random_program, wasteful, winograd

BY_ROWS, BY_COLUMNS, PLAIN, TRANSPOSED = 101, 102, 111, 112
STRICT = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]
MARGIN = 12345.0


def compile_c(code, *flags):
    return subprocess.run(["cc", "-x", "c", "-", *flags], input=code, text=True, capture_output=True)


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gemm")
    probe = "#include <cblas.h>\nint main(void) { return 0; }\n"
    if not shutil.which("cc") or compile_c(probe, "-lopenblas", "-o", folder / "probe").returncode:
        pytest.skip("needs a C compiler and OpenBLAS (libopenblas-dev)")

    def library(scheme, circuits, conversions=None, flags=()):
        path = folder / f"{len(list(folder.iterdir()))}.so"
        code = c_code(make_program(scheme, circuits, conversions=conversions or {}))
        done = compile_c(code, *STRICT, *flags, "-DUSE_CBLAS", "-shared", "-fPIC", "-lopenblas", "-o", path)
        assert not done.returncode, done.stderr
        loaded = ctypes.CDLL(str(path))
        loaded.fast_gemm_workspace.restype = ctypes.c_size_t
        return loaded

    return library


def stored(matrix, by_rows, rng):
    """A copy with a margin after each row or column: the copy's view, its whole array and its stride."""
    lines = matrix if by_rows else matrix.T
    whole = numpy.full((len(lines) + 1, lines.shape[1] + rng.randint(1, 3)), MARGIN, matrix.dtype)
    view = whole[:-1, : lines.shape[1]]
    view[...] = lines
    return view if by_rows else view.T, whole, whole.shape[1]


def check(library, rng, levels, sizes, dtype=numpy.float64, tolerance=0):
    """One call with a random layout. Returns the size of its workspace."""
    scalar, (m, n, k) = numpy.ctypeslib.as_ctypes_type(dtype), sizes
    order, alpha, beta = (
        rng.choice((BY_ROWS, BY_COLUMNS)),
        rng.choice((1, 1, 1, -2, 0)),
        rng.choice((0, 0, 1, 3)),
    )
    entries = numpy.random.default_rng(rng.randrange(2**32))
    a, b, c = (entries.integers(-4, 5, shape).astype(dtype) for shape in ((m, k), (k, n), (m, n)))
    expected = alpha * (a @ b) + beta * c
    flags = [rng.choice((PLAIN, TRANSPOSED)), rng.choice((PLAIN, TRANSPOSED)), PLAIN]
    matrices = [
        stored(matrix, (order == BY_ROWS) == (flag == PLAIN), rng)
        for matrix, flag in zip((a, b, c if beta else c * numpy.nan), flags, strict=True)
    ]
    size = library.fast_gemm_workspace(levels, order, m, n, k, scalar(beta))
    work = numpy.full(size + 1000, numpy.nan, dtype)
    left, right, result = ((whole.ctypes, stride) for _, whole, stride in matrices)
    arguments = order, *flags[:2], m, n, k, scalar(alpha), *left, *right, scalar(beta), *result
    if levels < 0:
        library.fast_gemm(*arguments)
    else:
        library.fast_gemm_with(levels, rng.choice((work.ctypes, work.ctypes, None)), *arguments)

    for (view, whole, _), wanted in zip(matrices, (a, b, expected), strict=True):
        assert numpy.allclose(view, wanted, rtol=0, atol=tolerance)
        assert (whole == MARGIN).sum() == whole.size - view.size
    assert numpy.isnan(work[size:]).all()
    return size


@pytest.mark.parametrize(
    ("ring", "free"), [(ring, free) for ring in (Ring.Z, Ring.Q) for free in (False, True)]
)
def test_random_schemes_sizes_levels_and_layouts(build, ring, free):
    for seed in range(5):
        rng, library = random.Random(seed), build(*random_program(seed, ring, free))
        tolerance = 1e-6 if ring is Ring.Q else 0
        check(library, rng, 3, (16, 17, 24), tolerance=tolerance)
        for _ in range(30):
            sizes = [rng.choice([0, 1, *range(1, 26)]) for _ in range(3)]
            check(library, rng, rng.choice([-1, 0, 1, 1, 2, 2, 3, 40]), sizes, tolerance=tolerance)


def test_floats_optimised_with_the_depth_chosen(build):
    flags = ["-O3", "-DSCALAR=float", "-DFAST_ENTRY_COST=0.1", "-DFAST_BLAS_THREADS=1"]
    library = build(winograd(), at_the_floor(winograd(), random.Random(0)), flags=flags)
    rng = random.Random(0)
    assert all(check(library, rng, -1, (45, 38, 51), numpy.float32) for _ in range(10))


def test_the_workspace_is_at_most_one_matrix(build):
    lean, tiled = build(winograd(), at_the_floor(winograd(), random.Random(0))), build(*wasteful())
    assert lean.fast_gemm_workspace(2, BY_ROWS, 64, 64, 64, ctypes.c_double(0)) == 2 * (32 * 32 + 16 * 16)
    assert lean.fast_gemm_workspace(-1, BY_ROWS, 512, 512, 512, ctypes.c_double(0)) == 0
    rng = random.Random(0)
    for library in [lean, tiled] * 10:
        assert 0 < check(library, rng, 2, (45, 45, 45)) <= 45 * 45


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_what_would_be_wrong_does_not_compile():
    programs = (make_program(*random_program(seed, Ring.Q)[:2]) for seed in range(99))
    dividing = next(code for code in map(c_code, programs) if "floating_SCALAR" in code)
    for scalar in ("float", "double", "long double", "short", "int", "long long"):
        refused = compile_c(dividing, *STRICT, "-fsyntax-only", f"-DSCALAR={scalar}").returncode
        assert bool(refused) == (scalar in ("short", "int", "long long"))
    binary = c_code(make_program(*random_program(0, Ring.GF2)[:2]))
    assert "only modulo 2" in compile_c(binary, "-fsyntax-only", "-DUSE_CBLAS").stderr


@pytest.mark.parametrize("ring", Ring)
def test_the_header_states_the_temporaries(ring):
    scheme, circuits, _ = random_program(3, ring)
    header = c_code(make_program(scheme, circuits)).partition("\n\n")[0]
    assert f" {temporaries(scheme, circuits, {})} temporar" in header
