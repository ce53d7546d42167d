"""An algorithm that computes a known product is never called false, and a broken one never passes."""

import pytest

import prover
from prover.algebra import Ring
from prover.errors import FalseClaimError, InputError
from tests.formats.samples import STRASSEN_EQUATIONS, read_text
from tests.formats.test_ordinary import FOLDER
from tests.running import audit_rows, run

KARATSUBA = "c0 = a0*b0\nc2 = a1*b1\nm = (a0 + a1)*(b0 + b1)\nc1 = m - c0 - c2\n"
OF_TWO_TERMS = "a product of polynomials of 2 and 2 terms"
TRANSFORMS = (FOLDER / "more/numpy-printout-a-b-g.txt").read_text()


def computes(text, **options):
    return prover.audit(text.encode(), steps=0, **options).computes


def test_the_result_says_what_is_computed():
    assert computes(KARATSUBA) == OF_TWO_TERMS
    assert computes(STRASSEN_EQUATIONS) == "a 2x2x2 matrix product"
    assert computes("1 1\n1 0\n") is None
    assert computes("c0 = a0*b0 - a1*b1\nc1 = a0*b1 + a1*b0\n") == "a product modulo x^2 + 1"


def test_the_command_says_it_too_and_so_does_a_stored_result(tmp_path):
    path = FOLDER / "more/verilog-field-multiplier.v"
    assert "It computes a product modulo x^4 + x + 1." in " ".join(run("audit", path).stdout.split())
    for _ in range(2):
        assert audit_rows(path, "--out", tmp_path)[0]["computes"] == "a product modulo x^4 + x + 1"


@pytest.mark.parametrize("wrong", ["m + c0 - c2", "m - c0", "c0 + c2 - m"])
def test_a_broken_product_of_polynomials_is_false(wrong):
    text = KARATSUBA.replace("m - c0 - c2", wrong)
    with pytest.raises(FalseClaimError, match=r"do not multiply polynomials over Z.*--any-tensor"):
        read_text(text)
    assert computes(text, any_tensor=True) is None


@pytest.mark.parametrize(
    "names", [("r0", "r1", "r2", "m"), ("lo", "mid", "hi", "m"), ("z0", "z1", "z2", "z3")]
)
def test_the_values_show_which_names_are_the_coefficients(names):
    text = "{0} = a0*b0\n{2} = a1*b1\n{3} = (a0 + a1)*(b0 + b1)\n{1} = {3} - {0} - {2}\n".format(*names)
    assert computes(text) == OF_TWO_TERMS


def test_the_identities_of_polynomials_settle_the_ring():
    assert read_text(KARATSUBA.replace("-", "+")).subject.ring is Ring.GF2
    assert read_text(f"# found with Z3\n{KARATSUBA}").subject.ring is Ring.Z


def test_a_modulus_says_nothing_against_a_field_that_is_mentioned():
    with pytest.raises(InputError, match="mod 3 is outside the model"):
        read_text("# as in GF(9)\nc0 = a0*b0 - a1*b1\nc1 = a0*b1 + a1*b0\n")


def test_a_line_that_was_passed_over_is_named_before_a_scheme_is_called_false():
    with pytest.raises(InputError, match="line 12 is not a statement"):
        read_text(STRASSEN_EQUATIONS.replace(" + m6", "") + "c22 m6\n")


def test_a_list_of_three_forms_for_each_product():
    triples = [[[1, 0], [1, 0], [1, 0, 0]], [[1, 0], [0, 1], [0, 1, 0]]]
    triples += [[[0, 1], [1, 0], [0, 1, 0]], [[0, 1], [0, 1], [0, 0, 1]]]
    assert computes(str(triples)) == computes(f'{{"factors": {triples}}}') == OF_TWO_TERMS


def test_a_scheme_on_each_line():
    line = (FOLDER / "more/scheme-as-one-line-of-bits.txt").read_text()
    assert read_text(line * 2, key="2").subject.shape == (2, 2, 2)


def test_a_modulus_excuses_no_line_that_was_passed_over():
    truncated = "c0 = a0*b0\nc1 = a0*b1 + a1*b0\n"
    assert computes(truncated) == "a product modulo x^2"
    with pytest.raises(InputError, match="line 3 is not a statement"):
        read_text(truncated + "c2 a1*b1\n")


def test_the_roles_of_a_and_b():
    assert computes(TRANSFORMS) == "a convolution of 3 taps with 4 inputs"
    stated = TRANSFORMS + "Linear Convolution: B*((G*g)(A*d))\n"
    assert computes(stated) == "a product of polynomials of 3 and 2 terms"
    with pytest.raises(InputError, match="line 1 says 'linear convolution', so B may give the output"):
        read_text("# linear convolution\n" + TRANSFORMS)
