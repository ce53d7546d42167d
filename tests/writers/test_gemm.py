"""The exported `fast_gemm` against OpenBLAS."""

import ctypes
import itertools
import random
import shutil
import subprocess

import numpy
import pytest

import prover
from prover.algebra import Ring
from prover.scheduling import temporaries
from prover.writers.c_code import c_code
from prover.writers.program import make_program
from tests.scheduling.programs import at_the_floor, random_program, wasteful, winograd
from tests.writers.exported import BY_COLUMNS, BY_ROWS, EAGER, PLAIN, STRICT, TRANSPOSED, compile_c, gemm

MARGIN = 12345.0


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
    assert lean.fast_gemm_workspace(2, BY_ROWS, 64, 64, 64, ctypes.c_double(0)) == 2 * 32**2 + (2 + 4) * 16**2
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


@pytest.mark.parametrize("flags", [[], ["-ffinite-math-only"]], ids=["strict", "finite math"])
def test_what_is_not_finite_stays_where_the_plain_product_puts_it(build, flags):
    library = build(winograd(), at_the_floor(winograd(), random.Random(0)), flags=EAGER + flags)
    rng = numpy.random.default_rng(0)
    cases = itertools.product((numpy.nan, numpy.inf, -numpy.inf), range(3), (-1, 1, 3), (0, 2))
    for value, which, levels, beta in cases:
        a, b, c = matrices = rng.integers(1, 9, (3, 131, 131)).astype(float)
        assert gemm(library, a, b, levels, beta, c)[1]
        matrices[which, *rng.integers(131, size=2)] = value
        with numpy.errstate(invalid="ignore"):
            expected = a @ b + beta * c if beta else a @ b
        assert numpy.array_equal(gemm(library, a, b, levels, beta, c)[0], expected, equal_nan=True)


def test_a_sum_that_overflows_on_the_way_does_no_harm(build):
    library = build(winograd(), at_the_floor(winograd(), random.Random(0)), flags=EAGER)
    a, b = numpy.full((128, 128), 2.0**1023), numpy.full((128, 128), 2.0**-1000)
    for levels in (-1, 2):
        assert (gemm(library, a, b, levels)[0] == 2**30).all()


_MANY_CALLS = """
int main(void)
{
    const int most = MOST;
    SCALAR *const A = calloc(3 * most * most, sizeof *A), *const B = A + most * most;
    SCALAR *const C = B + most * most;
    for (int i = 0; i < 2 * most * most; i++)
        A[i] = 1;
    for (int levels = -1; levels <= 3; levels += 4) {
        for (int beta = 0; beta <= 1; beta++) {
            const size_t room = fast_gemm_workspace(levels, CblasRowMajor, most, most, most, beta);
            SCALAR *const work = malloc(sizeof *work * room);
            for (int side = most; side >= LEAST; side--) {
                C[0] = 0;
                fast_gemm_with(levels, work, CblasRowMajor, CblasNoTrans, CblasNoTrans, side, side, side,
                               1, A, most, B, most, beta, C, most);
                if (C[0] != side)
                    return 1;
            }
            free(work);
        }
    }
    free(A);
    return 0;
}
"""


@pytest.mark.parametrize(("least", "most"), [(1, 72), (656, 664)])
def test_one_workspace_serves_every_smaller_product_under_the_sanitizers(build, tmp_path, least, most):
    code = c_code(make_program(winograd(), at_the_floor(winograd(), random.Random(0)))) + _MANY_CALLS
    flags = [
        "-fsanitize=address,undefined",
        "-fno-sanitize-recover=all",
        f"-DLEAST={least}",
        f"-DMOST={most}",
    ]
    done = compile_c(code, *EAGER, *flags, "-DUSE_CBLAS", "-lopenblas", "-o", tmp_path / "main")
    assert not done.returncode, done.stderr
    ran = subprocess.run(tmp_path / "main", capture_output=True, env={"ASAN_OPTIONS": "detect_leaks=0"})
    assert (ran.returncode, ran.stderr) == (0, b"")


@pytest.mark.parametrize("free", [False, True])
def test_no_product_writes_past_the_workspace_of_a_larger_one(build, free):
    for seed, program in enumerate([wasteful(), *(random_program(seed, Ring.Z, free) for seed in range(3))]):
        rng, library = random.Random(seed), build(*program, flags=["-DFAST_ENTRY_COST=0.1"])
        ones, result = numpy.ones(60 * 60), numpy.zeros(60 * 60)
        for _ in range(300):
            levels, order = rng.choice((-1, 1, 2, 3)), rng.choice((BY_ROWS, BY_COLUMNS))
            one, beta = ctypes.c_double(1), ctypes.c_double(rng.randrange(2))
            sizes = [rng.randint(1, 50) for _ in range(3)]
            room = library.fast_gemm_workspace(levels, order, *(x + rng.randrange(9) for x in sizes), beta)
            work = numpy.full(room + 10_000, MARGIN)
            arguments = *sizes, one, ones.ctypes, 60, ones.ctypes, 60, beta, result.ctypes, 60
            library.fast_gemm_with(levels, work.ctypes, order, PLAIN, PLAIN, *arguments)
            assert (work[room:] == MARGIN).all(), (seed, levels, sizes)


@pytest.mark.parametrize("joined_by", ["linker", "include"])
def test_two_named_exports_work_in_one_program(build, tmp_path, joined_by):
    for name, basis in (("left", "fixed"), ("right", "free")):
        prover.write(prover.audit("2x2x2", basis=basis, steps=0), "c", tmp_path / f"{name}.c", name=name)
    declared = (
        "#include <cblas.h>\nextern __typeof__(cblas_dgemm) left_fast_gemm, right_fast_gemm;\n"
        "void left_multiply(), right_multiply();\n"
    )
    head = declared if joined_by == "linker" else '#include "left.c"\n#include "right.c"\n'
    body = "double x[] = {1, 2, 3, 4}, y[4];\nint right = 0;\n"
    for name in ("left", "right"):
        body += f"{name}_multiply(x, x, y); right += y[3] == 22;\n"
        body += f"{name}_fast_gemm(101, 111, 111, 2, 2, 2, 2, x, 2, x, 2, 0, y, 2); right += y[3] == 44;\n"
    files = [tmp_path / "left.c", tmp_path / "right.c"] * (joined_by == "linker")
    flags = [*files, f"-I{tmp_path}", "-DUSE_CBLAS", "-lopenblas", "-o", tmp_path / "main"]
    done = compile_c(f"{head}int main(void) {{\n{body}return right;\n}}\n", *flags)
    assert not done.returncode, done.stderr
    assert subprocess.run(tmp_path / "main").returncode == 4
