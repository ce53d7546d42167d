"""Input past a stated limit is refused before its size is allocated."""

import gzip
import io
import tracemalloc
import zipfile

import pytest
from numpy.lib import format as npy_format

from prover import read
from prover.errors import InputError, LimitError
from prover.formats import limits
from tests.formats.samples import files_of, read_files, read_text
from tests.schemes import classical


def npy_that_claims(shape):
    stream = io.BytesIO()
    npy_format.write_array_header_1_0(stream, {"descr": "<i8", "fortran_order": False, "shape": shape})
    return stream.getvalue()


def npz_that_claims(size):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("a.npy", b"")
        archive.getinfo("a.npy").file_size = size
    return stream.getvalue()


PAST_A_LIMIT = {
    "rows": b"100001 2 M\n0 0 0\n",
    "cells": b"9000 9000 M\n0 0 0\n",
    "row": b"1 " * 100_001,
    "shape": b'{"n": [65, 64, 64], "u": [], "v": [], "w": []}',
    "index": b"y1 = x99999_99999",
    "stated inputs": b"# inputs: 999999999\ny1 = x1",
    "exp index": b"(a999_999)*(b1_1)*(c1_1)",
    "coefficient": b"1 0 2147483648",
    "factor": b"y1 = 2147483648*x1",
    "exp factor": b"(2147483648*a11)*(b11)*(c11)",
    "exponent": b"1 0 1e999999999",
    "digits": b'{"u": [[' + b"9" * 5000 + b']], "v": [[1]], "w": [[1]]}',
    "doubling": b"t0 = x1\n" + b"t0 = t0 + t0\n" * 500 + b"y1 = t0",
    "nested formula": b"y1 = " + b"(" * 102 + b"x1" + b")" * 102,
    "nested lists": b"[" * 100_000,
    "nested JSON": b'{"u": ' + b"[" * 100_000,
    "array": npy_that_claims((10**6, 10**6)),
    "archive": npz_that_claims(2**31),
    "Bini header": b"Bini 999 999 999 7\n1 ; 1 0 ; 1 0 ; 1 0\n",
    "flat header": b"99 99 99 100000\n1 0\n",
    "nested Python": b"import numpy\nu = " + b"[" * 300 + b"1" + b"]" * 300,
    "nested entry": b"Matrix(1, 2, [[1, " + b"(" * 200 + b"1+1" + b")" * 200 + b"]])",
    "power": b"Matrix(1, 2, [[1, 99^99]])",
    "Python coefficient": b"import numpy\nu = [[1, 99999 * 99999]]",
}


@pytest.mark.parametrize("case", PAST_A_LIMIT)
def test_refused_in_little_memory(case):
    with pytest.raises(LimitError, match="past the limit of"):
        read(PAST_A_LIMIT[case])
    # Measured on a second reading, which imports nothing.
    tracemalloc.start()
    try:
        with pytest.raises(LimitError):
            read(PAST_A_LIMIT[case])
        assert tracemalloc.get_traced_memory()[1] < 8 * 2**20
    finally:
        tracemalloc.stop()


def test_gzip_is_measured_before_it_is_kept():
    packed = gzip.compress(bytes(2**20)) * (limits.MAX_BYTES // 2**20 + 1)
    tracemalloc.start()
    try:
        with pytest.raises(LimitError, match="unpacked size"):
            read(packed)
        assert tracemalloc.get_traced_memory()[1] < 8 * 2**20
    finally:
        tracemalloc.stop()
    with pytest.raises(InputError, match="gzip twice"):
        read(gzip.compress(packed))
    with pytest.raises(InputError, match="gzip file is cut off"):
        read(packed[:500])


def test_a_huge_file_is_refused_by_its_size(tmp_path):
    with open(tmp_path / "huge", "wb") as stream:
        stream.truncate(limits.MAX_BYTES + 1)
    with pytest.raises(LimitError, match="size in bytes"):
        read(tmp_path / "huge")


def test_input_at_a_limit_is_read():
    assert read_text(f"y1 = x1/{2**51}").subject.dense() == [[2**-51]]
    assert read_text("1 0 -2147483647").subject.dense() == [[1, 0, -limits.MAX_COEFFICIENT]]
    assert read_text("y1 = " + "(x2 + 1*" * 100 + "x1" + ")" * 100, ring="Z").subject.dense() == [[1, 100]]
    assert read_text("2 100000 M\n1 100000 1\n0 0 0").subject.inputs == limits.MAX_DIMENSION


def test_32x32x32_loads():
    scheme = classical(32, 32, 32)
    assert read_files(files_of(scheme, "sms")).subject == scheme
