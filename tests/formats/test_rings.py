"""The ring is the one that the user, the file or its name gives, and never a guess against them."""

import json

import pytest

from prover.algebra import Ring
from prover.errors import FalseClaimError, InputError, OutsideModelError
from prover.formats import read_bytes
from tests.formats.layouts import factors, lines_of
from tests.formats.samples import STRASSEN_EQUATIONS, read_text
from tests.schemes import strassen

PROGRAM = "t0 = x0 + x1\ny0 = t0 + x2\ny1 = t0 + x3\n"
WITHOUT_SIGNS = STRASSEN_EQUATIONS.replace("-", "+")


def named(text, name, **options):
    return read_bytes(text.encode(), name, **options)


@pytest.mark.parametrize(
    "words",
    [
        *("3 XORs", "XOR count: 3", "CNOT count 3", "mod 2", "modulo two", "modulus: 2", "char 2", "GF2"),
        *("Z/2Z", "ZZ/2", "Z_2", r"over \mathbb{F}_2", "over 𝔽₂", "F32", "GF(2^8)", "a binary field"),
    ],
)
def test_words_for_gf2(words):
    document = read_text(f"# {words}\n{PROGRAM}")
    assert document.subject.ring is Ring.GF2
    assert document.ring_reason.startswith("line 1 says")


@pytest.mark.parametrize(
    "words", ["mod 0", "model 3", "F(2,3)", "lifted from mod 2", "any ring, not only mod 2", "mod 2^32"]
)
def test_words_that_name_no_other_ring(words):
    assert read_text(f"# {words}\n{PROGRAM}").subject.ring is Ring.Z


@pytest.mark.parametrize(
    ("words", "modulus"), [("F243", 3), ("GF(3)", 3), ("modulo 5", 5), ("Z/4Z", 4), ("F7", 7), ("GF(p)", "p")]
)
def test_other_fields_are_outside_the_model(words, modulus):
    with pytest.raises(OutsideModelError, match=f"line 1 says .* mod {modulus} is outside the model"):
        read_text(f"# {words}\n{PROGRAM}")
    assert read_text(f"# {words}\n{PROGRAM}", ring="Z").subject.ring is Ring.Z


def test_the_name_counts_where_the_file_is_silent():
    for name in ("4o4o4_F32_L.slp", "aes_gf2.txt", "m-mod2.txt"):
        assert named(PROGRAM, name).subject.ring is Ring.GF2
    for name in ("winograd_F32.txt", "mod2/program.txt"):
        assert named(PROGRAM, name).subject.ring is Ring.Z
    assert named(f"# over the integers\n{PROGRAM}", "m-mod2.txt").subject.ring is Ring.Z
    with pytest.raises(OutsideModelError, match="name says 'F243'"):
        named(PROGRAM, "4o4o4_F243-Montgomery_L.slp")


def test_two_rings_in_one_file():
    with pytest.raises(InputError, match=r"line 1 says 'mod 2', but line 2 says 'GF\(3\)'; --ring decides"):
        read_text(f"# mod 2\n# GF(3)\n{PROGRAM}")


def test_gf2_is_a_fallback_only_without_a_minus_and_without_a_word_against_it():
    assert read_text(WITHOUT_SIGNS).subject == strassen(Ring.GF2)
    for text, name in (
        (STRASSEN_EQUATIONS.replace("-", "+", 1), "scheme.txt"),
        (f"# over Z\n{WITHOUT_SIGNS}", "scheme.txt"),
        *((WITHOUT_SIGNS, name) for name in ("222-7-mod0.txt", "2x2x2_m7_ZT.txt", "2x2x2_m7_Z.txt")),
    ):
        with pytest.raises(FalseClaimError, match=r"over Z: .* it does mod 2 \(--ring GF2\)"):
            named(text, name)


def test_a_product_with_a_remark_about_any_prime_is_over_z():
    assert read_text(f"# fast mod p\n{STRASSEN_EQUATIONS}").subject == strassen()


@pytest.mark.parametrize(("stated", "ring"), [("Q", Ring.Q), ("ZT", Ring.Z), ("Z2", Ring.GF2)])
def test_the_ring_of_json(stated, ring):
    fields = dict(zip("uvw", (each.tolist() for each in factors(strassen())), strict=True))
    assert read_text(json.dumps(fields | {"ring": stated})).subject == strassen(ring)
    with pytest.raises(InputError, match='"z2" is'):
        read_text(json.dumps(fields | {"ring": stated, "z2": ring is not Ring.GF2}))


def test_nothing_is_reduced_mod_2_in_silence():
    with pytest.raises(InputError, match=r"not bits: one is 3.*--polynomial"):
        read_text(lines_of([[2, 3], [1, 2]]), ring="GF2")
    assert "reduced mod 2" in read_text(lines_of([[2, -3], [1, 2]]), ring="GF2").notes[0]
