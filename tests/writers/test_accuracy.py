"""By default, exported code keeps the digits of every entry. A named depth is taken as it is."""

import random
import tracemalloc

import numpy
import pytest

import prover
from prover.algebra import Ring
from tests.scheduling.programs import at_the_floor, random_program, winograd
from tests.writers.exported import EAGER, exported, gemm

SIDE = 160


def named(name, **model):
    result = prover.audit(name, steps=0, **model)
    return result.subject, result.circuits, result.conversions


PROGRAMS = {
    "Winograd": lambda: (winograd(), at_the_floor(winograd(), random.Random(0))),
    "free basis": lambda: named("2x2x2", basis="free"),
    "cn122": lambda: named("cn122"),
    "fractions": lambda: named("4x4x4:48", ring="Q"),
}


def eager_python(*program):
    module = exported(*program)
    module["_pays"] = lambda sizes, level, dtype: module["_PRODUCTS"] ** level < 400

    def product(a, b, levels=None):
        module["calls"].clear()
        return module["matmul"](a, b, levels), bool(module["calls"])

    return product


@pytest.fixture(
    scope="module",
    params=[(x, y) for x in ("Python", "C") for y in PROGRAMS],
    ids=lambda pair: ", ".join(pair),
)
def product(request):
    """Gives a @ b, and whether the scheme took part. It recurses on small matrices too."""
    language, name = request.param
    if language == "Python":
        return eager_python(*PROGRAMS[name]())
    library = request.getfixturevalue("build")(*PROGRAMS[name](), flags=EAGER)
    return lambda a, b, levels=-1: gemm(library, a, b, levels)


def error(found, a, b):
    """The worst entry's, against the sum of the sizes of its terms."""
    a, b = a.astype(numpy.result_type(a, "f8")), b.astype(numpy.result_type(b, "f8"))
    return (abs(found - a @ b) / numpy.maximum(abs(a) @ abs(b), 5e-324)).max()


def drawn(rng, side=SIDE):
    kinds = (rng.random, rng.standard_normal, lambda size: numpy.full(size, 0.1), rng.standard_cauchy)
    return kinds[rng.integers(4)](size=(2, side, side))


def scales(rng, most):
    """Of half the lines, of one, of all but one, or of each by its own."""
    patterns = (numpy.arange(SIDE) < SIDE // 2, rng.permutation(SIDE) == 0, rng.permutation(SIDE) > 0)
    return most ** [*patterns, rng.random(SIDE), numpy.zeros(SIDE)][rng.integers(5)]


def test_any_mix_of_scalings_keeps_ten_digits(product):
    rng, recursed = numpy.random.default_rng(0), 0
    for most in (2.0, 10.0, 30.0, 1e2, 1e3, 1e4, 1e6, 1e17, 1e-17, 1e100):
        for _ in range(12):
            (a, b), inner = drawn(rng), scales(rng, most)
            a, b = a * scales(rng, most)[:, None] * inner, b / inner[:, None] * scales(rng, most)
            a, b = (numpy.asarray(each, order=rng.choice(["C", "F"])) for each in (a, b))
            found, by_the_scheme = product(a, b)
            assert error(found, a, b) <= 1e-10, most
            recursed += by_the_scheme
    assert recursed >= 5


def test_roundings_that_all_go_one_way_keep_ten_digits(product):
    """Constant blocks are the worst case, and the scalings pass the point at which the scheme is given up."""
    rng, ways, half = numpy.random.default_rng(7), set(), numpy.ones((192, 192))
    for scale in numpy.geomspace(1, 1e4, 40):
        a, b = (numpy.kron(rng.choice([-1, 1], (2, 2)), half) * rng.uniform(1, 2) for _ in "ab")
        a[:192] *= scale
        found, by_the_scheme = product(a, b)
        assert error(found, a, b) <= 1e-10, scale
        ways.add(by_the_scheme)
    assert ways == {False, True}


def test_zeros_of_triangular_banded_and_sparse_products_are_exact(product):
    rng = numpy.random.default_rng(1)
    lower, sparse = numpy.tri(SIDE), rng.random((SIDE, SIDE)) < 0.05
    masks = [lower, lower.T, lower - numpy.tri(SIDE, k=-9), sparse, numpy.eye(SIDE), numpy.ones((SIDE, SIDE))]
    for left in masks:
        for right in masks:
            a, b = rng.random((2, SIDE, SIDE)) * [left, right]
            assert error(product(a, b)[0], a, b) <= 1e-10


def test_well_scaled_matrices_recurse_whatever_their_size(product):
    rng = numpy.random.default_rng(2)
    for draw in (rng.random, rng.standard_normal):
        for scale in (1, 1e-40, 1e40):
            a, b = draw((2, SIDE, SIDE)) * scale
            found, by_the_scheme = product(a, b)
            assert by_the_scheme and error(found, a, b) <= 1e-10


def test_a_named_depth_is_taken_though_it_loses_digits(product):
    a, b = numpy.random.default_rng(3).random((2, SIDE, SIDE))
    a[: SIDE // 2] *= 1e17
    found, by_the_scheme = product(a, b, 1)
    assert by_the_scheme and error(found, a, b) > 1e-3


@pytest.mark.parametrize("free", [False, True])
def test_any_program_keeps_ten_digits(free):
    rng, recursed = numpy.random.default_rng(4), 0
    for seed in range(25):
        scheme, *circuits = random_program(seed, Ring.Q, free)
        a, b = drawn(rng, 48)
        a[:24] *= 10.0 ** rng.integers(4)
        found, by_the_scheme = eager_python(scheme, *circuits)(a, b)
        assert error(found, a, b) <= 1e-10, seed
        recursed += by_the_scheme
    assert recursed >= 3


@pytest.mark.parametrize(("dtype", "most"), [("f4", 1e-3), ("c8", 1e-3), ("c16", 1e-10)])
def test_other_floats_keep_their_digits(dtype, most):
    rng, product, recursed = numpy.random.default_rng(5), eager_python(*PROGRAMS["Winograd"]()), 0
    for scale in (1, 3, 10, 100, 1e4, 1e17):
        a, b = (rng.standard_normal((2, SIDE, SIDE)) * (1 if dtype == "f4" else 1 + 2j)).astype(dtype)
        a[: SIDE // 2] *= scale
        found, by_the_scheme = product(a, b)
        assert error(found, a, b) <= most
        recursed += by_the_scheme
    assert recursed >= 2


@pytest.mark.parametrize("dtype", [float, complex])
def test_the_decision_copies_no_matrix(plain, dtype):
    a, b = numpy.random.default_rng(8).random((2, 1200, 1200)).astype(dtype)
    tracemalloc.start()
    try:
        depth = plain["_accurate_depth"](a, b.T, 3, plain["_Crew"](1))
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert depth == 3 and peak < a.nbytes / 5


def test_rows_that_differ_by_1e17_at_a_size_that_recurses_unasked(plain, monkeypatch):
    monkeypatch.setitem(plain, "_blas_threads", lambda: 1)
    a, b = numpy.random.default_rng(6).random((2, 2400, 2400))
    depth = plain["_depth"]((2400,) * 3, a.dtype, None)
    assert plain["_accurate_depth"](a, b, depth, plain["_Crew"](1)) == 1
    a[:1200] *= 1e17
    assert numpy.allclose(plain["matmul"](a, b)[::7], a[::7] @ b, rtol=1e-10, atol=0)
