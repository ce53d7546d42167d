"""The three transforms of F(4, 3), of A. Lavin and S. Gray after S. Winograd, as one bilinear algorithm."""

import re
from fractions import Fraction

import numpy as np
import pytest

from prover.errors import ProverError
from tests.formats.layouts import lines_of, listed
from tests.formats.samples import read_bytes, read_text

PRINTOUT = """\
AT =
⎡1  1  1   1  1   0⎤
⎢                  ⎥
⎢0  1  -1  2  -2  0⎥
⎢                  ⎥
⎢0  1  1   4  4   0⎥
⎢                  ⎥
⎣0  1  -1  8  -8  1⎦

G =
⎡1/4     0     0  ⎤
⎢                 ⎥
⎢-1/6  -1/6   -1/6⎥
⎢                 ⎥
⎢-1/6   1/6   -1/6⎥
⎢                 ⎥
⎢1/24  1/12   1/6 ⎥
⎢                 ⎥
⎢      -1         ⎥
⎢1/24  ───    1/6 ⎥
⎢       12        ⎥
⎢                 ⎥
⎣ 0      0     1  ⎦

BT =
⎡4  0   -5  0   1  0⎤
⎢                   ⎥
⎢0  -4  -4  1   1  0⎥
⎢                   ⎥
⎢0  4   -4  -1  1  0⎥
⎢                   ⎥
⎢0  -2  -1  2   1  0⎥
⎢                   ⎥
⎢0  2   -1  -2  1  0⎥
⎢                   ⎥
⎣0  4   0   -5  0  1⎦
"""
SCHEME = read_text(PRINTOUT).subject
G, BT, A = (np.array(each.dense(), object) for each in (SCHEME.u, SCHEME.v, SCHEME.w))


def in_c(name, matrix):
    rows = (
        ", ".join("{}.0f/{}".format(*Fraction(each).as_integer_ratio()) for each in row) for row in matrix
    )
    return "const float {}[{}][{}] = {{{{{}}}}};\n".format(name, *matrix.shape, "},\n{".join(rows))


def test_the_printout_filters():
    taps, data = np.array([2, -3, 5]), np.array([7, 11, -13, 17, 19, 23])
    assert list(A.T @ ((G @ taps) * (BT @ data))) == list(np.correlate(data, taps))
    assert G[4].tolist() == [Fraction(1, 24), Fraction(-1, 12), Fraction(1, 6)]


@pytest.mark.parametrize(
    "write",
    [
        lambda name, matrix: f"{name} = Matrix({listed(matrix)})\n",
        lambda name, matrix: f"{name} =\n{matrix.astype(float)}\n",
        lambda name, matrix: f"{name}:\n{lines_of(matrix)}\n",
        lambda name, matrix: f"# {name}\n{lines_of(matrix)}",
        in_c,
    ],
)
def test_other_spellings(write):
    text = write("AT", A.T) + write("G", G) + write("BT", BT)
    assert read_bytes(text.encode(), "F43.txt").subject == SCHEME


def test_any_line_block_or_sign_that_is_lost():
    spans = [
        found.span()
        for pattern in (".*\n", "-", r"(?s)\w+ =.*?⎦")
        for found in re.finditer(pattern, PRINTOUT)
    ]
    refused = 0
    for start, end in spans:
        try:
            assert read_text(PRINTOUT[:start] + PRINTOUT[end:]).subject == SCHEME
        except ProverError:
            refused += 1
    assert refused > len(spans) / 2
