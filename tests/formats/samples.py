"""Subjects and files that the tests of the readers share."""

import io

import numpy as np

from prover import read
from prover.algebra import LinearMap, Ring, Scheme
from prover.formats import Item, ReadOptions, document_of
from prover.writers.rendering import render

STRASSEN_EQUATIONS = """\
m1 = (a11 + a22) * (b11 + b22)
m2 = (a21 + a22) * b11
m3 = a11 * (b12 - b22)
m4 = a22 * (b21 - b11)
m5 = (a11 + a12) * b22
m6 = (a21 - a11) * (b11 + b12)
m7 = (a12 - a22) * (b21 + b22)
c11 = m1 + m4 - m5 + m7
c12 = m3 + m5
c21 = m2 + m4
c22 = m1 - m2 + m3 + m6
"""


def read_text(text, **options):
    return read(text.encode(), **options)


def read_bytes(data, name, **options):
    return document_of(data, ReadOptions.of(**options), name=name)


def files_of(subject, format, circuits=None):
    """The bytes of the one or three files that hold `subject`."""
    return [text.encode() for text in render(subject, circuits or {}, format).values()]


def read_files(files, **options):
    if len(files) == 1:
        return read(files[0], **options)
    return Item("sample", tuple(zip("LRP", files, strict=True))).read(ReadOptions.of(**options))


def random_map(rng, rows, inputs, ring=Ring.Z):
    """Zero rows, unused inputs and coefficients of 2 and -3 all come up."""
    values = [0, 0, 0, 0, 1, 1, -1, 2, -3]
    return LinearMap.from_dense([rng.choices(values, k=inputs) for _ in range(rows)], ring)


def karatsuba(ring=Ring.Z):
    """A. Karatsuba's product of two polynomials of degree 1."""
    halves = LinearMap.from_dense([[1, 0], [0, 1], [1, 1]], ring)
    return Scheme(halves, halves, LinearMap.from_dense([[1, -1, 0], [0, -1, 1], [0, 1, 0]], ring), None)


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


def npz(arrays):
    stream = io.BytesIO()
    np.savez_compressed(stream, **arrays)
    return stream.getvalue()


def as_alphatensor(scheme):
    """A pickled array of three float arrays, with a row an entry and C transposed."""
    n, _, p = scheme.shape
    u, v, w = (np.array(each.dense(), float).T for each in (scheme.u, scheme.v, scheme.w))
    factors = np.empty(3, object)
    factors[0], factors[1], factors[2] = u, v, w.reshape(n, p, -1).swapaxes(0, 1).reshape(n * p, -1)
    return factors
