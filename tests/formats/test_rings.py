"""The ring is the one that the user, the file or its name gives, and never a guess against them."""

import json

import pytest

from prover.algebra import Ring
from prover.errors import FalseClaimError, InputError, OutsideModelError
from tests.formats.layouts import factors, lines_of
from tests.formats.samples import STRASSEN_EQUATIONS, read_bytes, read_text
from tests.schemes import strassen

PROGRAM = "t0 = x0 + x1\ny0 = t0 + x2\ny1 = t0 + x3\n"
WITHOUT_SIGNS = STRASSEN_EQUATIONS.replace("-", "+")


def named(text, name, **options):
    return read_bytes(text.encode(), name, **options)


@pytest.mark.parametrize(
    "words",
    [
        *("3 XORs", "XOR count: 3", "CNOT count 3", "XorCount: 3, Depth: 2", "Found by LinOpt, XOR Count 3"),
        *("mod 2", "modulo two", "modulus: 2", "char 2", "GF2", "Z/2Z", "ZZ/2", "GF(2^8)", "ring: Z2"),
        *(r"over \mathbb{F}_2", "over 𝔽₂", "over the binary field", "Coefficients are over GF2"),
        *("over GF(2), see https://example.org/mod3", "A 2x4 matrix over GF(2).", "Semifield of order 32"),
        "Standard F32 mod 1+X^2+X^5",
    ],
)
def test_statements_and_headings_for_gf2(words):
    document = read_text(f"# {words}\n{PROGRAM}")
    assert document.subject.ring is Ring.GF2
    assert document.ring_reason.startswith("line 1 says")


@pytest.mark.parametrize(
    "words",
    [
        *(
            "integer adders, no XOR gates",
            "not over GF(2)",
            "over GF(2), this would cancel",
            "F2",
            "XORs: none",
        ),
        *("lifted from mod 2", "any ring, not only mod 2", "cheaper than 3 XORs", "3 XORs, were it bits"),
        *("never over the integers", "ring: not GF2", "ring: GF2 or Z", "ring: octonions", "over GF(p)"),
        *("a convolutional code over F2", "field of two elements", "numXors: some", "over GF(2)?"),
        *("3 adders (FPGA), 3 XOR gates", "over GF(2)\n# would be wrong"),
        *("a finite field", "no exclusive or", "Boolean? No", "unlike https://example.org, it is mod 2"),
    ],
)
@pytest.mark.parametrize("body", [PROGRAM, "1 1 1 0\n1 1 0 1\n"])
def test_any_other_mention_decides_nothing(words, body):
    for text in (f"# {words}\n{body}", body.replace("\n", f" // {words}\n", 1)):
        with pytest.raises(InputError, match=r"line 1 says .*--ring"):
            read_text(text)
        assert read_text(text, ring="GF2").subject.ring is Ring.GF2


def test_a_mention_is_found_anywhere_in_a_long_file():
    rows = "1 0 1 1\n" * 12000
    with pytest.raises(InputError, match="line 12001 says 'XOR'"):
        read_text(f"{rows}// the rest needs XOR\n{rows}")


@pytest.mark.parametrize(
    "words", ["mod 0", "model 3", "F(2,3)", "mod 2^32", "over Z", "https://example.org/gf2"]
)
def test_words_that_name_no_other_ring(words):
    assert read_text(f"# {words}\n{PROGRAM}").subject.ring is Ring.Z


def test_a_mention_is_harmless_where_the_numbers_leave_one_answer():
    assert read_text("# no XOR gates\n1 -1\n1 1\n").subject.ring is Ring.Z
    assert read_text("# not mod 2\n1 1/2\n1 1\n").subject.ring is Ring.Q
    assert read_text(f"# Solver: Z3, lifted from mod 2\n{STRASSEN_EQUATIONS}").subject == strassen()


def test_a_statement_beats_the_identities_but_not_the_operators():
    assert read_text(f"# over GF(2)\n{STRASSEN_EQUATIONS}").subject == strassen(Ring.GF2)
    assert read_text("# over Q\n2 1\n1 2\n").subject.ring is Ring.Q
    with pytest.raises(InputError, match="but the program is of XOR gates; --ring decides"):
        read_text("# ring: Z\n" + PROGRAM.replace("+", "^"))


@pytest.mark.parametrize(
    ("words", "modulus"), [("F243", 3), ("GF(3)", 3), ("modulo 5", 5), ("Z/4Z", 4), ("F7", 7)]
)
def test_other_fields_are_outside_the_model(words, modulus):
    with pytest.raises(OutsideModelError, match=f"line 1 says .* mod {modulus} is outside the model"):
        read_text(f"# {words}\n{PROGRAM}")
    assert read_text(f"# {words}\n{PROGRAM}", ring="Z").subject.ring is Ring.Z


def test_only_the_names_of_public_formats_decide():
    for name in (
        *("4o4o4_F32_L.slp", "4o4o4_S32_13_L.slp", "4o4o8_Montgomery-13-mod2_R.slp", "2x2x2_m7_c18_Z2.txt"),
        *("222-7-mod2.exp", "s2x2x2_07.bini.mod2.txt", "sg-222-rank6-f2.txt"),
    ):
        assert named(PROGRAM, name).subject.ring is Ring.GF2, name
    for name in (
        "winograd_F32.txt",
        "mod2/program.txt",
        "F2.txt",
        "F3.txt",
        "Z2.txt",
        "3x3x3_m23_f12_ZT.txt",
    ):
        assert named(PROGRAM, name).subject.ring is Ring.Z, name
    for name in ("aes_gf2.txt", "not-mod2.txt", "no_xor.txt", "v2_no_mod2.txt"):
        with pytest.raises(InputError, match=r"name says .*--ring"):
            named(PROGRAM, name)
    assert named(f"# over the integers\n{PROGRAM}", "m-mod2.txt").subject.ring is Ring.Z
    for name in ("4o4o4_F243-Montgomery_L.slp", "3o3o3_S81_8_22_L.sms", "2x2x2_m7_Z3.txt"):
        with pytest.raises(OutsideModelError, match=r"name says .* mod 3"):
            named(PROGRAM, name)


def test_the_top_of_a_file_speaks_for_each_piece_and_the_rest_casts_doubt():
    arrays = "int a[1][2] = {{1, 1}};\n%sint b[2][2] = {{1, 1}, {1, 0}};\n"
    assert read_text("// over GF(2)\n" + arrays % "", key="b").subject.ring is Ring.GF2
    with pytest.raises(InputError, match=r"line 2 says .*--ring"):
        read_text(arrays % "// over GF(2)\n", key="a")


@pytest.mark.parametrize(
    ("text", "ring"),
    [
        ("M = matrix(F, [[F(5), F(7)], [F(-4), F(6)]])", Ring.Z),
        ("F = QQ\nM = matrix(F, [[F(5), F(7)], [F(-4), F(6)]])", Ring.Q),
        (
            "def f(t):\n    for i in range(t):\n        k = 2*i\n"
            "    return matrix(F, [[F(5), F(7)], [F(-4), F(6)]])",
            Ring.Z,
        ),
    ],
)
def test_sage(text, ring):
    subject = read_text(text).subject
    assert (subject.ring, subject.dense()) == (ring, [[5, 7], [-4, 6]])
    with pytest.raises(InputError, match="--ring Z"):
        read_text("F = GF(101)\n" + text.replace("F = QQ", ""))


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
