"""Equations as papers and programs print them."""

import random
import re

import pytest

from prover.algebra import Ring
from prover.errors import InputError, OutsideModelError
from tests.formats.samples import STRASSEN_EQUATIONS, karatsuba, read_text
from tests.schemes import strassen

ENTRY = re.compile(r"([abc])(\d)(\d)")


def flat(base):
    return lambda text: ENTRY.sub(lambda e: f"{e[1]}{2 * int(e[2]) + int(e[3]) - 3 + base}", text)


SPELLINGS = {
    "cross": lambda text: text.replace("*", "×"),
    "dot": lambda text: text.replace("*", "·"),
    "letter x": lambda text: text.replace("*", "x"),
    "no sign": lambda text: text.replace(" * ", ""),
    "subscripts": lambda text: text.translate(str.maketrans("1234567", "₁₂₃₄₅₆₇")),
    "braces": lambda text: ENTRY.sub(r"\1_{\2\3}", text).replace("m", "M_"),
    "commas": lambda text: ENTRY.sub(r"\1_{\2,\3}", text),
    "arrays from 0": lambda text: ENTRY.sub(lambda e: f"{e[1]}[{int(e[2]) - 1}][{int(e[3]) - 1}]", text),
    "flat from 0": flat(0),
    "flat from 1": flat(1),
    "other letters": lambda text: text.translate(str.maketrans("abcm", "XYZP")),
    "leading zeros": lambda text: re.sub(r"(?m)^m", "m0", text),
    "one line": lambda text: text.replace("\n", "; "),
    "numbered": lambda text: "".join(f"{line},   ({n})\n" for n, line in enumerate(text.splitlines(), 1)),
    "run on": lambda text: text.replace("+ m7", "\n + m7").replace("+ m6", "+\n m6"),
    "any order": lambda text: "\n".join(random.Random(1).sample(text.splitlines(), 11)),
    "align": lambda text: (
        "\\begin{align*}\n"
        + text.replace("=", "&=").replace("*", "\\cdot").replace("\n", " \\\\\n")
        + "\\end{align*}"
    ),
    "among prose": lambda text: f"For n = 2 the rank is 7:\n{text}Here 18 additions are used.\n",
    "numbers as comments": lambda text: text.replace("\n", " % 2\n"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spellings_of_strassen(spelling):
    document = read_text(SPELLINGS[spelling](STRASSEN_EQUATIONS))
    assert (document.subject, document.published) == (strassen(), 18)


@pytest.mark.parametrize(
    ("text", "rows", "cost"),
    [
        ("t = x1 + x2\ny1 = t + x3\ny2 = -t", [[1, 1, 1], [-1, -1, 0]], 2),
        ("t:=i0-i1;t:=t-(i2-t);o1:=t;o0:=i1;", [[0, 1, 0], [2, -2, -1]], 3),
        ("y1 = x1\ny1 += x2\ny1 -= x3 - x1", [[2, 1, -1]], 3),
        ("y1 = 2x1 + 3*x2", [[2, 3]], 4),
        ("y1 = 1.000e+00*x1 - 1.0e0*x2", [[1, -1]], 1),
        ("y1 = (2*x1 + 2*x2)/2", [[1, 1]], 1),
    ],
)
def test_lone_programs(text, rows, cost):
    document = read_text(text)
    assert (document.subject.dense(), document.published) == (rows, cost)


@pytest.mark.parametrize("xor", ["^", "⊕", "xor", "\\oplus"])
def test_xor_means_gf2(xor):
    linear_map = read_text(f"t0 = x0 {xor} x1\ny0 = t0 {xor} x2 {xor} x0").subject
    assert (linear_map.ring, linear_map.dense()) == (Ring.GF2, [[0, 1, 1]])


def test_a_zero_factor_is_not_an_equation_number():
    assert read_text(STRASSEN_EQUATIONS + "m8 = a11 * (0)").subject.rank == 8


def test_inputs_that_are_skipped_are_reported():
    assert "only 2 of those 63 entries" in read_text("o0:=i0+i62;").notes[0]


def test_outputs_may_have_any_letter():
    products = "m1 = a1 b1\nm2 = a2 b2\nm3 = (a1 + a2)(b1 + b2)\n"
    document = read_text(products + "r1 = m1\nr2 = m3 - m1 - m2\nr3 = m2")
    assert document.subject == karatsuba()


def test_exp_with_signs_and_factors_outside_the_brackets():
    lines = [
        "(5*(a11+a22))*(b11+b22)*(c11+c22)/5",
        "-(a21+a22) b11 (c22-c12)",
        "a11*(b12-b22)*(c21+c22)",
        "a22 (b21-b11) (c11+c12)",
        "(a11+a12)*b22*(c21-c11)",
        "(a21-a11)*(b11+b12)*c22",
        "(a12-a22)*(b21+b22)*c11",
    ]
    document = read_text("\n".join(lines))
    assert (document.format, document.convention, document.subject.v) == ("exp", "transposed", strassen().v)
    assert document.subject.u.dense()[:2] == [[1, 0, 0, 1], [0, 0, -1, -1]]


@pytest.mark.parametrize(
    ("text", "error", "cause"),
    [
        (STRASSEN_EQUATIONS.replace("m3 + m5", "m3 + m9"), InputError, "line 9: 'm9' is never defined"),
        (STRASSEN_EQUATIONS.partition("c22")[0], InputError, "row 2, column 2 is never defined"),
        (STRASSEN_EQUATIONS.partition("c11")[0], InputError, "cut off"),
        (STRASSEN_EQUATIONS.partition("c11")[0] + "w1 = m1 + m4\nw2 = w1 - m5", InputError, "cut off"),
        (STRASSEN_EQUATIONS + "c12 = m1", InputError, "line 12: 'c12' is already defined in line 9"),
        (STRASSEN_EQUATIONS.replace("a21 + a22", "a21 + b22"), OutsideModelError, "line 2, in 'm2'"),
        (STRASSEN_EQUATIONS.replace("m3 =", "m3 = a11 b11\nm3 ="), InputError, "'m3' is already defined"),
        ("(a11+a12+a2)*b11*c11", InputError, "up to 'a12', but only 3 of those 12 entries appear"),
        ("t1 = t2 + x1\nt2 = t1 + x2\ny1 = t2", InputError, "by way of itself"),
        ("m1 = (a + d) * (e + h)", InputError, "is the file cut off"),
        ("y1 = x1 + x2\nx3 + x4\ny2 = x1", InputError, "line 2 is not a statement"),
        ("y1 = x1 + 1", OutsideModelError, "adds a constant"),
        ("y1 = x1/0", InputError, "divides by zero"),
        ("y1 = x1\ny2 = (x1 + x2) % 2", InputError, "line 2: '%' is not an addition"),
        ("y1 = x1 // 2 + x2", InputError, "'//' is not an addition"),
        ("y1 = ~x1 ^ x2", InputError, "'~' is not an addition"),
        ("o0:=__import__('os');", InputError, "did not expect"),
        ("(a11)*(b11)*(c11)\n(a11)*(a12)*(c11)", InputError, "line 2: expected a product of three"),
    ],
)
def test_refusals(text, error, cause):
    with pytest.raises(error, match=re.escape(cause)):
        read_text(text)
