"""Exported code shares its additions among the BLAS's threads, and gives the same bits on any number."""

import os
import random
import subprocess
import sys
import threading

import numpy
import pytest

from prover.algebra import Ring
from prover.writers.c_code import c_code
from prover.writers.program import make_program
from prover.writers.python_code import python_code
from tests.scheduling.programs import at_the_floor, random_program, winograd
from tests.writers.exported import compile_c, exported


def winograds():
    return winograd(), at_the_floor(winograd(), random.Random(0))


def in_thin_strips(program, threads):
    module = exported(*program)
    module.update(_STRIP=64, _BAND=8, _blas_threads=lambda: threads, _blas_function=lambda name: None)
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


def test_an_error_on_another_thread_reaches_the_caller(plain, monkeypatch):
    monkeypatch.setitem(plain, "_blas_function", lambda name: None)
    failed = threading.Event()

    def task(_):
        if threading.current_thread() is not threading.main_thread():
            failed.set()
            raise MemoryError
        failed.wait(60)

    with pytest.raises(MemoryError), plain["_Crew"](2) as crew:
        crew.run(task, range(8))


_BORROWING = """
import sys, threading, numpy, fast
if not fast._blas_function("gotoblas_pthread") or fast._blas_threads() < 2:
    sys.exit(77)

def threads_of_a_pass(fails=False):
    met, both = set(), threading.Barrier(2)
    def task(_):
        if threading.get_ident() not in met:
            met.add(threading.get_ident())
            both.wait(60)
        if fails and threading.get_ident() != threading.main_thread().ident:
            raise KeyboardInterrupt
    with fast._Crew(2) as crew:
        crew.run(task, range(1000))
        return len(met), crew.pool is None

assert threads_of_a_pass() == (2, True)
try:
    sys.exit(f"the error was lost: {threads_of_a_pass(fails=True)}")
except KeyboardInterrupt:
    pass
fast._STRIP = 64
a, b = numpy.random.default_rng(0).random((2, 99, 99))
borrowed = fast.matmul(a, b, 2)
threading.Thread(target=threading.Event().wait, daemon=True).start()
assert threads_of_a_pass() == (2, False)
assert numpy.array_equal(fast.matmul(a, b, 2), borrowed) and numpy.allclose(borrowed, a @ b)
"""


def test_python_borrows_the_threads_of_the_library_unless_it_has_others(tmp_path):
    (tmp_path / "fast.py").write_text(python_code(make_program(*winograds())))
    two = os.environ | {"OPENBLAS_NUM_THREADS": "2"}
    done = subprocess.run([sys.executable, "-c", _BORROWING], cwd=tmp_path, env=two, capture_output=True)
    if done.returncode == 77:
        pytest.skip("needs two cores, and a NumPy whose library lends its threads")
    assert (done.returncode, done.stderr) == (0, b"")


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


_COUNTING = """
#include <pthread.h>
#include <stdio.h>
static pthread_t owners[1024];
static void note(const fast_view *from, const fast_view *to, size_t first, size_t end)
{
    while (first < end)
        owners[first++] = pthread_self();
}

int main(void)
{
    enum { m = 900, k = 12, n = 2056 };
    static double A[m * k], B[k * n], C[m * n], D[m * n];
    for (int i = 0; i < k * n; i++)
        A[i % (m * k)] = i % 7, B[i] = i % 11;
    const fast_view view = {C, 1024, 1024, 1024, 0};
    for (int allowed = 3; allowed >= 1; allowed -= 2) {
        openblas_set_num_threads(allowed);
        fast_gemm_with(2, NULL, 101, 111, 111, m, n, k, 1, A, k, B, n, 0, C, n);
        cblas_dgemm(101, 111, 111, m, n, k, 1, A, k, B, n, 0, D, n);
        fast_share(note, &view, &view);
        int bands = 1;
        for (int line = 1; line < 1024; line++)
            bands += !pthread_equal(owners[line], owners[line - 1]);
        printf("%d %d %d ", memcmp(C, D, sizeof C) == 0, bands > 1, bands <= allowed);
    }
}
"""


@pytest.mark.parametrize(
    ("flags", "shares"), [([], 1), (["-U__ELF__", "-fopenmp"], 1), (["-U__ELF__"], 0)], ids=str
)
def test_c_is_right_on_threads_and_uses_no_more_than_the_blas_has(build, tmp_path, flags, shares):
    code = c_code(make_program(*winograds())) + _COUNTING
    done = compile_c(code, *flags, "-DUSE_CBLAS", "-pthread", "-lopenblas", "-o", tmp_path / "main")
    assert not done.returncode, done.stderr
    assert subprocess.check_output(tmp_path / "main", text=True) == f"1 {shares} 1 1 0 1 "
