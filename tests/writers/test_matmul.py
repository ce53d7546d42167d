"""The exported `matmul` against the plain product."""

import itertools
import random
import subprocess
import sys
import tracemalloc
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest

from prover.algebra import Ring, naive_circuit, stage_maps
from prover.scheduling import temporaries
from prover.writers.program import make_program
from prover.writers.python_code import python_code
from tests.scheduling.programs import at_the_floor, random_program, wasteful, winograd
from tests.schemes import classical
from tests.writers.exported import exported

MODELS = pytest.mark.parametrize(("ring", "free"), [(ring, free) for ring in Ring for free in (False, True)])


def laid_out(matrix, rng):
    """The same entries, read-only, by rows, by columns, backwards or with gaps."""
    matrix = rng.choice(
        [
            matrix,
            numpy.asfortranarray(matrix),
            matrix[::-1, ::-1].copy()[::-1, ::-1],
            matrix.repeat(2, 0).repeat(3, 1)[::2, ::3],
        ]
    )
    matrix.flags.writeable = False
    return matrix


def draw(rng, rows, columns, dtype):
    values = numpy.random.default_rng(rng.randrange(2**32)).integers(-(2**63), 2**63, (rows, columns))
    if dtype is object:
        return values.astype(object) * 3
    if numpy.dtype(dtype).kind in "fc":
        values = values % 9 - 4 + (1j * (values % 5) if numpy.dtype(dtype).kind == "c" else 0)
    return (values % 2 if dtype is bool else values).astype(dtype)


@MODELS
def test_random_schemes_sizes_levels_types_and_strides(ring, free):
    dtypes = [numpy.int64, numpy.uint8, numpy.int16, numpy.uint64, bool, object]
    dtypes += [] if ring is Ring.GF2 else [float, complex, numpy.longdouble]
    reached = 0
    for seed in range(12):
        rng = random.Random(seed)
        scheme, *circuits = random_program(seed, ring, free)
        module = exported(scheme, *circuits)
        for dtype in dtypes:
            levels = rng.choice([None, 0, 1, 1, 1, 2, 2, 5 if scheme.rank < 10 else 1])
            rows, inner, columns = (rng.choice([0, 1, *range(2, 12), *range(6, 12)]) for _ in range(3))
            a, b = (
                laid_out(draw(rng, rows, inner, dtype), rng),
                laid_out(draw(rng, inner, columns, dtype), rng),
            )
            found = module["matmul"](a, b, levels)
            expected = ((1 * a) @ b % 2).astype(dtype) if ring is Ring.GF2 else a @ b
            assert (found.shape, found.dtype) == (expected.shape, expected.dtype), seed
            if ring is Ring.Q and numpy.dtype(dtype).kind in "fc":
                assert numpy.allclose(found, expected, rtol=0, atol=1e-6), seed
            else:
                assert numpy.array_equal(found, expected), seed
        reached += len(module["calls"])
    assert reached >= 15


@MODELS
def test_three_levels_on_integers(ring, free):
    programs = (random_program(seed, ring, free) for seed in range(99))
    for scheme, *circuits in [each for each in programs if each[0].shape == (2, 2, 2)][:3]:
        module, rng = exported(scheme, *circuits), random.Random(0)
        a, b = draw(rng, 9, 8, object), draw(rng, 8, 11, object)
        found = module["matmul"](a, b, 3)
        assert numpy.array_equal(found, a @ b % 2 if ring is Ring.GF2 else a @ b)
        assert module["calls"] == [3] and {type(each) for each in found.flat} == {int}


@pytest.mark.parametrize("free", [False, True])
def test_fractions_stay_exact(free):
    for seed in range(10):
        scheme, *circuits = random_program(seed, Ring.Q, free)
        module, rng, (n, m, p) = exported(scheme, *circuits), random.Random(seed), scheme.shape
        a, b = draw(rng, 2 * n, 2 * m, object), draw(rng, 2 * m, 2 * p, object) * Fraction(1, 7)
        assert numpy.array_equal(module["matmul"](a, b, 1), a @ b)
        assert numpy.array_equal(module["multiply_arrays"](a, b), a @ b)
        a, b = a[:n, :m], b[:m, :p]
        assert module["multiply"](a.tolist(), b.tolist()) == (a @ b).tolist()
        a, b = draw(rng, 2 * n, m, numpy.int64) >> 40, draw(rng, m, p, numpy.int64) >> 40
        assert numpy.array_equal(module["multiply_arrays"](a, b), a @ b)


def test_entries_need_not_commute(plain):
    class Block:
        def __init__(self, values):
            self.values = values

        def __add__(self, other):
            return Block(self.values + other.values)

        def __sub__(self, other):
            return Block(self.values - other.values)

        def __neg__(self):
            return Block(-self.values)

        def __mul__(self, other):
            return Block(self.values @ other.values)

    a, b = numpy.random.default_rng(0).integers(-9, 9, (2, 5, 5, 2, 2))
    found = plain["matmul"](*([[Block(each) for each in row] for row in side] for side in (a, b)), levels=2)
    assert numpy.array_equal(
        [[each.values for each in row] for row in found], numpy.einsum("ikab,kjbc->ijac", a, b)
    )


def test_mixed_types_vectors_and_stacks_are_as_in_numpy(plain):
    a = numpy.arange(64).reshape(8, 8)
    pairs = [(a, a / 2), (a.astype("u1"), a.astype("i1")), (a.astype(">i4"), a.astype(">i4")), (a[0], a)]
    for left, right in [*pairs, (a.reshape(4, 4, 4), a[:4]), (a.tolist(), a.tolist())]:
        found, expected = plain["matmul"](left, right, 2), numpy.matmul(left, right)
        assert found.dtype == expected.dtype and numpy.array_equal(found, expected)


def test_an_infinity_stays_in_its_row(plain):
    a, b = numpy.ones((8, 8)), numpy.ones((8, 8))
    a[0, 0] = numpy.inf
    assert numpy.array_equal(plain["matmul"](a, b, 2), a @ b)


def test_bad_calls_are_refused(plain):
    with pytest.raises(ValueError, match="mismatch"):
        plain["matmul"](numpy.ones((4, 4)), numpy.ones((6, 4)), 1)
    for levels in (-1, 1.5, "2"):
        with pytest.raises(ValueError, match="levels"):
            plain["matmul"](numpy.ones((4, 4)), numpy.ones((4, 4)), levels)
    with pytest.raises(TypeError, match="modulo 2"):
        exported(*random_program(0, Ring.GF2))["matmul"](numpy.ones((4, 4)), numpy.ones((4, 4)))


def test_the_depth_follows_size_type_and_threads(plain, monkeypatch):
    def depth(side, dtype, module=plain):
        return module["_depth"]((side, side, side), numpy.dtype(dtype), None)

    monkeypatch.setitem(plain, "_blas_threads", lambda: 1)
    assert depth(512, float) == depth(8, int) == depth(4, object) == depth(8192, "f2") == 0
    assert 0 < depth(4096, float) < depth(8192, float) < depth(8192, int)
    assert plain["_depth"]((8192, 16, 8192), numpy.dtype(float), None) == 0
    schoolbook = classical(2, 2, 2)
    circuits = {name: naive_circuit(stage) for name, stage in stage_maps(schoolbook).items()}
    assert depth(8192, int, exported(schoolbook, circuits)) == 0
    one_thread = depth(8192, float)
    monkeypatch.setitem(plain, "_blas_threads", lambda: 8)
    assert depth(8192, float) < one_thread


@pytest.mark.parametrize("tiled", [False, True])
def test_the_workspace_is_at_most_one_matrix(plain, tiled):
    module = exported(*wasteful()) if tiled else plain
    a, b = numpy.random.default_rng(0).integers(-9, 9, (2, 643, 643)).astype(float)
    assert (module["_workspace"](640, 640, 640, 2) > a.size) == tiled
    tracemalloc.start()
    try:
        found = module["matmul"](a, b, 2)
        kept, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak <= found.nbytes + a.nbytes and kept < 1.05 * found.nbytes
    assert numpy.array_equal(found, a @ b)


def test_the_header_states_the_temporaries_and_numpy_is_optional(tmp_path):
    scheme, circuits, conversions = random_program(3, Ring.Q, free=True)
    code = python_code(make_program(scheme, circuits, conversions=conversions))
    assert f"with {temporaries(scheme, circuits, conversions)} temporar" in code.splitlines()[3]
    (tmp_path / "scheme.py").write_text(code)
    subprocess.run([sys.executable, "-S", "-E", "-c", "import scheme"], cwd=tmp_path, check=True)


@pytest.mark.parametrize("infinity", [float("inf"), float("nan"), Decimal("Infinity")])
@pytest.mark.parametrize("levels", [None, 2])
def test_an_infinity_among_objects_stays_in_its_row(plain, infinity, levels):
    a, b = numpy.ones((2, 64, 64), int).astype(object)
    a[0, 0] = infinity
    found = plain["matmul"](a, b, levels)
    assert (found[1:] == 64).all() and set(map(str, found[0])) == {str(infinity)}


def test_objects_that_round_or_wrap_are_left_to_numpy(plain):
    rng = numpy.random.default_rng(0)
    floats = (rng.random((64, 64)) * 10.0 ** rng.integers(20, size=(64, 1))).astype(object)
    small = numpy.empty((64, 64), object)
    small.flat = list(rng.integers(256, size=64 * 64).astype("u1"))
    assert plain["_depth"]((64, 64, 64), floats.dtype, None)
    for a in (floats, small):
        assert numpy.array_equal(plain["matmul"](a, floats), a @ floats)


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
@pytest.mark.filterwarnings("ignore:overflow")
def test_every_pair_of_types_gives_numpys_product(ring):
    module, rng = exported(winograd(ring), at_the_floor(winograd(ring), random.Random(0))), random.Random(0)
    types = "?bBhHiIlLO" + "efdgFDG" * (ring is Ring.Z)
    for pair in itertools.product(types, repeat=2):
        a, b = (
            numpy.array([rng.choices([0, 1, 2, 3, 100, 127], k=4) for _ in range(4)]).astype(each)
            for each in pair
        )
        expected = a @ b if ring is Ring.Z else (a.astype(int) @ b.astype(int)) % 2
        blocks = [[numpy.hsplit(band, 2) for band in numpy.vsplit(each, 2)] for each in (a, b)]
        results = {
            "multiply_arrays": module["multiply_arrays"](a, b),
            "multiply": numpy.block(module["multiply"](*blocks)),
        }
        if (a @ b).dtype.char != "e":  # It rounds, and a named depth is honoured.
            results["matmul"] = module["matmul"](a, b, 1)
        for name, found in results.items():
            assert numpy.array_equal(found, expected), (name, pair)
            assert ring is Ring.GF2 or found.dtype == expected.dtype, (name, pair)
        entries = module["multiply"](a[:2, :2], b[:2, :2])
        corner = (
            a[:2, :2] @ b[:2, :2] if ring is Ring.Z else a[:2, :2].astype(int) @ b[:2, :2].astype(int) % 2
        )
        assert numpy.array_equal(entries if ring is Ring.Z else numpy.array(entries) % 2, corner), pair


def test_bytes_are_promoted_before_they_are_summed(plain):
    assert plain["multiply_arrays"](numpy.eye(2), numpy.uint8([[1, 2], [3, 4]])).tolist() == [[1, 2], [3, 4]]


def test_a_stack_recurses_and_broadcasts(plain):
    rng = numpy.random.default_rng(0)
    a, b = rng.integers(-9, 9, (3, 1, 9, 8)), rng.integers(-9, 9, (2, 8, 10))
    plain["calls"].clear()
    assert numpy.array_equal(plain["matmul"](a, b, 2), a @ b)
    assert plain["calls"] == [2] * 6


@pytest.mark.parametrize("levels", [0, 2])
def test_out_is_filled_and_returned(plain, levels):
    a, b = numpy.random.default_rng(0).integers(-9, 9, (2, 8, 8)).astype(float)
    expected, left = a @ b, a.copy()
    wide = numpy.empty((16, 24))
    for out in (numpy.empty((8, 8)), numpy.empty((8, 8), "f4").T, wide[::2, ::3], wide[:8, :8], left):
        assert plain["matmul"](left, b, levels, out=out) is out
        assert numpy.array_equal(out, expected)
    with pytest.raises(ValueError):
        plain["matmul"](a, b, levels, out=numpy.empty((8, 9)))
    with pytest.raises(TypeError):
        plain["matmul"](a, b, levels, out=numpy.empty((8, 8), int))
