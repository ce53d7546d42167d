import ctypes
import random
import shutil

import pytest

from prover.writers.c_code import c_code
from prover.writers.program import make_program
from tests.scheduling.programs import at_the_floor, winograd
from tests.writers.exported import STRICT, compile_c, exported


@pytest.fixture(scope="module")
def plain():
    return exported(winograd(), at_the_floor(winograd(), random.Random(0)))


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
