"""Fractions in every spelling, decimals that stand for them, and the coefficients that are none."""

from fractions import Fraction

import numpy as np
import pytest

from prover import read
from prover.algebra import Ring
from prover.errors import OutsideModelError
from prover.formats import distinct_paths
from tests.formats.layouts import TEXTS, factors
from tests.formats.samples import files_of, npy, read_text
from tests.schemes import strassen

U, V, W = factors(strassen())
THIRDS = read([3 * U, V, W * Fraction(1, 3)]).subject
EXP, MAPLE, MATHEMATICA = (files_of(strassen(), each)[0].decode() for each in ("exp", "maple", "mathematica"))
SIXTH = Fraction(1, 6)


@pytest.mark.parametrize(
    "text",
    [
        "-1/6 1/2\n1 0",
        "-0.1666667 0.5\n1 0",
        "-1.6666666666666666e-01,5e-1\n1,0",
        "−⅙ ½\n1 0",
        "[[-1/6, .5], [1, 0]]",
        "2 2 R\n1 1 -1/6\n1 2 1/2\n2 1 1\n0 0 0",
        "o0:=i1/2-i0/6;\no1:=i0;",
        "t:=i1*3-i0;\no0:=t*1/6;\no1:=i0;",
        r"y_1 = -\frac{1}{6} x_1 + \tfrac12 x_2 \\ y_2 = x_1",
        r"\begin{bmatrix} -\frac{1}{6} & \frac12 \\ 1 & 0 \end{bmatrix}",
        "static const float G[2][2] = {{-1.0f/6, 0.5f}, {1.0f, 0.0f}};",
        "y0 = -1.0f/6 * x0 + 0.5f * x1;\ny1 = x0;",
    ],
)
def test_spellings_in_a_lone_map(text):
    document = read_text(text)
    assert document.subject.dense() == [[-SIXTH, 3 * SIXTH], [1, 0]]
    assert (document.subject.ring, document.ring_reason) == (Ring.Q, "the file has fractions")
    assert any("as 1/6" in note for note in document.notes) == ("666" in text)
    with pytest.raises(OutsideModelError, match="fraction"):
        read_text(text, ring="Z")


def test_a_program_keeps_its_additions_and_scalings():
    circuit = read_text("t:=(i0-i1)/2;\no0:=t*5+i2;\no1:=t-i2/24;").circuits["F"]
    assert (circuit.cost, circuit.scalings) == (3, 3)


@pytest.mark.parametrize("third", ["0.33", "0.333", "0.3333333", "3.3333334e-01", "0.3333333333333333"])
@pytest.mark.parametrize("layout", ["bini", "flat", "headed_blocks", "python_names"])
def test_the_identities_vouch_for_a_rounded_decimal(layout, third):
    document = read_text(TEXTS[layout](THIRDS).replace("1/3", third))
    assert document.subject == THIRDS
    assert "as 1/3" in document.notes[0]


@pytest.mark.parametrize("decimal", ["0.33", "0.707", "0.70710678", "3.14159265"])
def test_a_lone_map_needs_a_fraction_beyond_doubt(decimal):
    with pytest.raises(OutsideModelError, match=f"the decimal {decimal} is no simple fraction"):
        read_text(f"1 {decimal}\n1 1")


def test_short_decimals_are_what_they_say():
    document = read_text("0.125 0.1\n1.15 0.015625")
    assert document.subject.dense() == [
        [Fraction(1, 8), Fraction(1, 10)],
        [Fraction(23, 20), Fraction(1, 64)],
    ]
    assert document.notes == ()


@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_numerical_schemes(kind):
    exact = np.array([U.T, V.T, W.T], float)
    noise = np.random.default_rng(1).normal(size=exact.shape)
    assert read(npy((exact + 1e-9 * noise).astype(kind))).subject == strassen()
    root = 3**0.5
    for array in (exact + 1e-3 * noise, exact * np.array([root, 1 / root, 1])[:, None, None]):
        with pytest.raises(OutsideModelError, match="irrational or approximate"):
            read(npy(array.astype(kind)))


@pytest.mark.parametrize(
    ("product", "ring"),
    [
        ("(2*a11+2*a22)*(b11+b22)*(c11+c22)/2", Ring.Z),
        ("(2*a11+2*a22)*(3*b11+3*b22)*(c11+c22)/6", Ring.Z),
        ("(a11+a22)*(b11+b22)*(3*c11+3*c22)/3", Ring.Z),
        ("(a11/2+a22/2)*(2*b11+2*b22)*(c11+c22)", Ring.Q),
        ("(1/2*a11+1/2*a22)*(b11+b22)*(2*c11+2*c22)", Ring.Q),
    ],
)
def test_a_divisor_of_a_whole_product_cancels_and_one_of_a_form_stays(product, ring):
    scheme = read_text(EXP.replace("(a11+a22)*(b11+b22)*(c11+c22)", product)).subject
    assert (scheme.ring, scheme == strassen()) == (ring, ring is Ring.Z)


def test_a_divisor_that_cannot_cancel_goes_to_c():
    half = "(a11+a22)*(b11+b22)*(c11+c22)/2"
    scheme = read_text(EXP.replace(half[:-2], f"{half}\n{half}")).subject
    assert scheme.rank == 8
    assert [each.dense()[0][0] for each in (scheme.u, scheme.v, scheme.w)] == [1, 1, Fraction(1, 2)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (EXP.replace("a11", "(1+I)*a11", 1), "complex"),
        (EXP.replace("a11", "0.5j*a11", 1), "complex"),
        (EXP.replace("a11", "sqrt(3)*a11", 1), "irrational"),
        (MAPLE.replace("[[1,0]", "[[1/2+1/2*I,0]", 1), "complex"),
        (MAPLE.replace("[[1,0]", "[[3^(1/2),0]", 1), "irrational"),
        (MATHEMATICA.replace("{{1,", "{{1/2 + I/2,", 1), "complex"),
        (MATHEMATICA.replace("{{1,", "{{Sqrt[2],", 1), "irrational"),
        (MATHEMATICA.replace("{{1,", r"{{\[Epsilon],", 1), "approximate"),
        ('{"u": [["1+i"]], "v": [[1]], "w": [[1]]}', "complex"),
        ("o0:=i0*sqrt(3)+i1;", "irrational"),
        ("# sqrt(3) is replaced by 1013\n1 2 R\n1 1 1013/2\n1 2 1\n0 0 0", "irrational"),
        ("1 √2\n1 1", "irrational"),
        ("1 x\n1/x 1", "approximate"),
    ],
    ids=lambda value: value[-12:],
)
def test_coefficients_outside_the_model_are_named(text, cause):
    with pytest.raises(OutsideModelError, match=cause):
        read_text(text)


def test_the_published_schemes(shared):
    paths = list(distinct_paths(sorted((shared / "data/rational").iterdir())))
    documents = {path.name: read(path) for path in paths}
    assert {each.subject.ring for each in documents.values()} == {Ring.Q}
    assert [name[:5] for name, each in documents.items() if not each.subject.shape] == [
        "2o2o4",
        *["3o3o6"] * 2,
    ]
    for name, document in documents.items():
        assert document.subject == documents[name.replace(".slp", ".sms").replace("-ALT", "")].subject
    costs = {
        name: (each.published, sum(circuit.scalings for circuit in each.circuits.values()))
        for name, each in documents.items()
    }
    assert sum(costs["3x4x7_63_rational_L.slp"]) == 272
    assert sum(costs["4x4x4_48_rational_L.slp"]) == 315
