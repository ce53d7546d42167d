"""Exported code shares its additions among the BLAS's threads, and gives the same bits on any number."""

import ctypes
import os
import random
import subprocess
import sys
import threading

import numpy
import pytest

from prover.algebra import Ring
from prover.writers.program import make_program
from prover.writers.python_code import python_code
from tests.scheduling.programs import at_the_floor, random_program, winograd
from tests.writers.exported import exported, gemm


def winograds():
    return winograd(), at_the_floor(winograd(), random.Random(0))


def in_thin_strips(program, threads):
    module = exported(*program)
    module.update(_STRIP=64, _BAND=8, _blas_threads=lambda: threads)
    module["_pays"] = lambda sizes, level, dtype: level < 3
    return module


@pytest.fixture
def started(monkeypatch):
    threads, start = [], threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", lambda self: threads.append(self) or start(self))
    return threads


@pytest.mark.parametrize("free", [False, True])
def test_python_gives_the_same_bits_on_any_threads_and_leaves_none_behind(free, started):
    for seed, program in enumerate([winograds(), *(random_program(seed, Ring.Z, free) for seed in range(3))]):
        a, b = numpy.random.default_rng(seed).random((2, 99, 99))
        a, b, levels = (a, b.T, 1) if seed else (a, b, None)
        alone = in_thin_strips(program, 1)["matmul"](a, b, levels)
        assert numpy.allclose(alone, a @ b) and not started
        assert numpy.array_equal(in_thin_strips(program, 3)["matmul"](a, b, levels), alone)
        assert 1 <= len(started) <= 2 and not any(each.is_alive() for each in started)
        started.clear()


def test_python_adds_on_one_thread_where_numpy_multiplies_on_one(started):
    a = numpy.arange(99 * 99).reshape(99, 99)
    assert numpy.array_equal(in_thin_strips(winograds(), 3)["matmul"](a, a, 1), a @ a) and not started


def test_python_goes_on_alone_if_no_thread_starts(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    a = numpy.random.default_rng(0).random((99, 99))
    assert numpy.allclose(in_thin_strips(winograds(), 3)["matmul"](a, a, 1), a @ a)


def test_an_error_on_another_thread_reaches_the_caller(plain):
    failed = threading.Event()

    def task(_):
        if threading.current_thread() is not threading.main_thread():
            failed.set()
            raise MemoryError
        failed.wait(60)

    with pytest.raises(MemoryError), plain["_Crew"](2) as crew:
        crew.run(task, range(8))


def test_python_asks_the_blas_for_its_threads(tmp_path):
    (tmp_path / "fast.py").write_text(python_code(make_program(*winograds())))
    # The BLAS reads its limit once, so a later change of the variable must not count.
    code = "import numpy, os, fast; os.environ['OPENBLAS_NUM_THREADS'] = '2'; print(fast._blas_threads())"
    limits = {"OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1", "VECLIB_MAXIMUM_THREADS": "1"}
    assert (
        subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=os.environ | limits) == b"1\n"
    )


def test_python_keeps_every_limit_if_the_blas_cannot_be_asked(plain, monkeypatch):
    monkeypatch.setitem(plain, "_THREAD_COUNTERS", [])
    monkeypatch.setenv("MKL_NUM_THREADS", "8")
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    assert plain["_blas_threads"]() == 1


@pytest.mark.parametrize("transposed", [False, True])
def test_python_is_right_with_padded_buffers(transposed):
    module = exported(*winograds())
    a, b = (numpy.random.default_rng(0).integers(-9, 9, size) / 1 for size in ((12, 2052), (2052, 2056)))
    a, b = (b.T, a.T) if transposed else (a, b)
    assert module["_pitch"](513) > 513 and numpy.array_equal(module["matmul"](a, b, 2), a @ b)


@pytest.mark.parametrize(("switch", "most"), [(1, 2), (0, 0)])
def test_c_is_right_on_threads_and_starts_no_more_than_the_blas_has(build, tmp_path, switch, most):
    (tmp_path / "counting.h").write_text(
        "#include <pthread.h>\nint running, highest;\n"
        "#define pthread_create(...) (highest += ++running > highest, pthread_create(__VA_ARGS__))\n"
        "#define pthread_join(...) (running--, pthread_join(__VA_ARGS__))\n"
    )
    flags = ["-include", tmp_path / "counting.h", "-DFAST_BLAS_THREADS=3", f"-DFAST_PTHREADS={switch}"]
    library = build(*winograds(), flags=[*flags, "-pthread"])
    a, b = (numpy.random.default_rng(0).integers(-9, 9, size) / 1 for size in ((900, 12), (12, 2056)))
    assert numpy.array_equal(gemm(library, a, b, 2)[0], a @ b)
    assert [ctypes.c_int.in_dll(library, name).value for name in ("running", "highest")] == [0, most]
