"""Lone linear maps, as engineers keep them."""

import random
import re
from fractions import Fraction

import pytest

from prover import read
from prover.algebra import Ring
from prover.algebra.polynomials import computation_of
from prover.errors import FalseClaimError, InputError, LimitError, OutsideModelError, ProverError
from tests.formats.samples import read_text

BITS = [[1, 1, 1, 0], [1, 1, 0, 1]]
NIST = """begin circuit M
# two outputs
Inputs: x1:x4
Outputs: y1:y2
Internal: t1
GateSyntax: GateName Output Inputs
begin SLP
  XOR t1 x1 x2
  XOR y1 t1 x3
  XOR y2 t1 x4
end SLP
end circuit
"""
COUNTED = "3 gates\n4 inputs\na b c d\n2 outputs\np q\nbegin\nt = a + b\np = t + c\nq = t + d\nend\n"
BRISTOL = "3 7\n1 4\n1 2\n\n2 1 0 1 4 XOR\n2 1 4 2 5 XOR\n2 1 4 3 6 XOR\n"
IN_PLACE = "Xor Count = 3\nx[1] = x[1] + x[0]\nx[2] = x[2] + x[1]  y[0]\nx[3] = x[3] + x[1]  y[1]\n"
AES_ROWS = ("02 03 01 01", "01 02 03 01", "01 01 02 03", "03 01 01 02")
F23 = """AT =
⎡1  1  1   0⎤
⎢           ⎥
⎣0  1  -1  1⎦
G =
⎡ 1    0     0 ⎤
⎢1/2  1/2   1/2⎥
⎢1/2  -1/2  1/2⎥
⎣ 0    0     1 ⎦
BT =
⎡1  0   -1  0⎤
⎢0  1   1   0⎥
⎢0  -1  1   0⎥
⎣0  -1  0   1⎦
"""


@pytest.mark.parametrize(
    "text",
    [
        NIST,
        COUNTED,
        BRISTOL,
        IN_PLACE,
        "XOR t1 x1 x2\nXOR y1 t1 x3\nXOR y2 t1 x4\n",
        "t0 = x0 + x1\nt1 = t0 + x2 * y0\nt2 = t0 + x3 * y1\nNumber of XORs: 3\n",
        "// 3 XORs\nx[1] ^= x[0];\nx[2] ^= x[1]; // y0\nx[3] ^= x[1]; // y1\n",
        "# outputs: q[2], q[3]\nOPENQASM 2.0;\nqreg q[4];\ncx q[0],q[1];\ncx q[1],q[2];\ncx q[1],q[3];\n",
        "assign y0 = t0 ^ x2;\nassign y1 = t0 ^ x3;\nassign t0 = x0 ^ x1;\n",
        "assign n[5] = n[4] ^ n[2];\nassign n[6] = n[4] ^ n[3];\nassign n[4] = n[0] ^ n[1];\n",
        "1110\n1101\nx1 = x1 ^ x0\nx3 = x3 ^ x1 [y1]\nx2 = x2 ^ x1 [y0]\n",
        "void f(const u8 *in, u8 *out) {\n  u8 t = in[0] ^ in[1];\n"
        "  out[0] = t ^ in[2];\n  out[1] = t ^ in[3];\n}",
    ],
)
def test_xor_programs(text):
    document = read_text(text)
    assert (document.subject.dense(), document.subject.ring, document.published) == (BITS, Ring.GF2, 3)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("def f(a, b, c):\n    s, d = a + b, a - b\n    return s + c, d\n", [[1, 1, 1], [1, -1, 0]]),
        ("total = left + right\ngap = left - right\ntwice = total << 1\n", [[1, -1], [2, 2]]),
        ("a, b = a + b, a - b\n", [[1, 1], [1, -1]]),
        ("tmp_0 = in_0 + in_1\nout_1 = 0.5 * tmp_0\nout_0 = tmp_0\n", [[1, 1], [Fraction(1, 2)] * 2]),
    ],
)
def test_programs_with_ordinary_identifiers(text, rows):
    assert read_text(text).subject.dense() == rows


@pytest.mark.parametrize(
    "text",
    [
        "#include <stdint.h>\n#define N 2\n"
        "const int8_t M[N][4] = {\n {1, 1, 1, 0}, /* 7 */\n {1, 1, 0, 1},\n};",
        "float m[2 * 4] = {1.f, 1.0f, 1, 0, 1, 1, 0, 1};",
        "static int[][] m = {{1, 1, 1, 0}, {1, 1, 0, 1}};",
        "const M: [[u8; 4]; 2] = [[1, 1, 1, 0], [1, 1, 0, 1]];",
        "// GF(2)\nuint8_t rows[2] = {0x7, 0xBu};",
        "# over GF(2)\n# A word a row\n0x7\n0xb\n",
        "rows = [0b0111, 0b1011]",
        "⎡1  1  1  0⎤\n⎢          ⎥\n⎣1  1  0  1⎦\n",
        "┌         ┐\n│ 1 1 1 0 │\n│ 1 1 0 1 │\n└         ┘\n",
        "[1  1  1  0]\n[          ]\n[1  1  0  1]\n",
        '["1110", "1101"]',
        "11 10\n11 01\n",
        "2 4\n1110\n1101\n",
        "0: 1110\n1: 1101\n",
    ],
)
def test_matrices(text):
    assert read_text(text).subject.dense() == BITS


def test_the_transforms_of_a_convolution_are_checked():
    assert computation_of(read_text(F23).subject).text == "a convolution of 3 taps with 4 inputs"
    assert read_text(F23, key="BT").subject.dense()[0] == [1, 0, -1, 0]
    with pytest.raises(FalseClaimError, match="do not compute a convolution"):
        read_text(F23.replace("-1/2", " 1/2"))


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("101\n110\n", {"bits": [[1, 0, 1], [1, 1, 0]], "matrix": [[101], [110]]}),
        (
            "1 1 0\n2 0 1\n3 1 1\n",
            {"numbered": [[1, 0], [0, 1], [1, 1]], "matrix": [[1, 1, 0], [2, 0, 1], [3, 1, 1]]},
        ),
        ("1 2 3\n1 0 1\n", {"numbered": [[1, 0, 1]], "matrix": [[1, 2, 3], [1, 0, 1]]}),
        ("1 1110\n2 1101\n", {"numbered": BITS, "matrix": [[1, 1110], [2, 1101]]}),
        (f"1 {'01' * 8}\n2 {'10' * 8}\n", {"numbered": [[0, 1] * 8, [1, 0] * 8]}),
        ("00 01\n01 01\n", {"bits": [[0, 0, 0, 1], [0, 1, 0, 1]], "hex": [[0, 1], [1, 1]]}),
        ("int m[] = {0x7, 0xb};", {"masks": BITS}),
        ("// over GF(2)\nint m[] = {0x1, 0x3};", {"column-masks": [[1, 1], [0, 1]]}),
        ("# over GF(2)\n# rows, or rather columns\n0x7\n0xb\n", {"masks": BITS}),
        ("int m[] = {\n1, 1, 1, 0,\n1, 1, 0, 1\n};", {"array": BITS}),
        ("2 2\n1 0\n1 1\n", {"sized": [[1, 0], [1, 1]], "matrix": [[2, 2], [1, 0], [1, 1]]}),
        (
            "1 2 3\n5 0 7\n0 9 1\n",
            {"numbered": [[5, 0, 7], [0, 9, 1]], "matrix": [[1, 2, 3], [5, 0, 7], [0, 9, 1]]},
        ),
        ("t1 = x1 + x2\nt2 = x1 - x2\ny1 = t1 + x3\n", {"equations": [[1, 1, 1]]}),
        ("r0 = a - b\nr1 = a + b\nr2 = r1 + a\n", {"equations": [[1, -1], [1, 1], [2, 1]]}),
        ("x1 ^= x0\nx2 ^= x1 [y0]\n", {"program": [[1, 1, 1]]}),
        ("# 2 XORs\ny1 = x1 ^ x2\n", {"equations": [[1, 1]]}),
        ("o0:=i0+i1; o1:=i0-i1;\n", {"slp": [[1, 1]], "equations": [[1, 1], [1, -1]]}),
        ("# triplets\n1 1 5\n1 2 7\n", {"matrix": [[1, 1, 5], [1, 2, 7]]}),
    ],
)
def test_two_readings_are_refused_with_the_flags_that_decide(text, readings):
    with pytest.raises(InputError) as refusal:
        read_text(text)
    for format, rows in readings.items():
        assert f"--format {format}" in str(refusal.value)
        assert read_text(text, format=format).subject.dense() == rows


def test_a_count_that_fills_the_table_numbers_nothing():
    assert read_text("1 2 3\n4 5 6\n7 8 9\n").subject.dense()[0] == [1, 2, 3]
    assert read_text("1 2\n3 4\n").subject.dense() == [[1, 2], [3, 4]]


def test_plus_may_be_xor_where_an_input_meets_itself():
    with pytest.raises(InputError, match=r"reaches 2, so . may be XOR .* --ring GF2 or --ring Z decides"):
        read_text("t1 = x0 + x1\ny0 = t1 + x1\n")
    assert read_text("t1 = x0 + x0\ny0 = t1 + x1\n").subject.dense() == [[2, 1]]
    marked = "x1 = x1 + x0 [y0]\nx0 = x0 + x1 [y1]\n"
    with pytest.raises(InputError, match="--ring GF2 or --ring Z decides"):
        read_text(marked)
    assert read_text(marked, ring="GF2").subject.dense() == [[1, 1], [0, 1]]


@pytest.mark.parametrize(
    ("text", "error", "cause"),
    [
        ("tmp1 = a + b\nout0 = tmp1 + tmp2\n", InputError, "line 2: 'tmp2' is never defined"),
        ("sum_lo = in0 + in1\nout0 = sum_lo + sum_hi\n", InputError, "line 2: 'sum_hi' is never defined"),
        ("assign y0 = t0 ^ t7;\nassign t0 = x0 ^ x1;\n", InputError, "line 1: 't7' is never defined"),
        ("assign y0 = x0 ^ x1;\nassign y0 = y0 ^ x2;\n", InputError, "'y0' is already defined in line 1"),
        ("out0 = in0 + in1\nout1 = in0in1\n", InputError, "with no sign between them"),
        ("out0 = in0 + in1\nout2 = in0 - in1\n", InputError, "'out1' is never defined"),
        ("out0 = in0 + in1\nfor (;;) {\nout1 = in0\n", InputError, "'for' has no place"),
        ("out0 = in0 ^ in1\nout1 = in0 + in1\n", OutsideModelError, "no one ring"),
        (NIST.replace("XOR y1", "AND y1"), OutsideModelError, "line 9: 'AND' is not an addition"),
        (COUNTED.replace("t + c", "t # c"), OutsideModelError, "an XNOR gate"),
        (
            "1110\n1111\nx1 ^= x0\nx2 ^= x1 [y0]\nx3 ^= x1 [y1]\n",
            FalseClaimError,
            "does not compute the matrix",
        ),
        ("int m[3][2] = {{1, 0}, {1, 1}};", InputError, "declared as 3"),
        ("int m[2][2] = {{1, 0}, {1, 1}};\nm[0][1] = 2;", InputError, "line 2 changes the array"),
        ("float m[1][2] = {{1, 1/2}};", InputError, "divides integers"),
        ("int a[1][2] = {{1, 0}};\nint b[1][2] = {{1, 1}};", InputError, "--key"),
        ("⎡1 0⎤\n⎢1 1⎥\n", InputError, "the last row of a matrix is missing"),
        ('["0110", "101"]', InputError, "row 2 has 3 bits"),
        ("int m[1][1] = " + "{" * 200 + "1", LimitError, "nesting"),
        ("out0 = in0 + in1\nout1 = " + "(" * 200 + "in0" + ")" * 200, LimitError, "nesting"),
        (NIST.replace("x1:x4", "x1:x400000"), LimitError, "the number of inputs"),
    ],
    ids=lambda each: str(each)[:30],
)
def test_refusals_name_their_cause(text, error, cause):
    with pytest.raises(error, match=re.escape(cause)):
        read_text(text)


@pytest.mark.parametrize(
    "text", [NIST, COUNTED, BRISTOL, IN_PLACE, "int m[2][4] = {\n{1,1,1,0},\n{1,1,0,1},\n};"]
)
def test_a_lost_line_gives_no_other_map(text):
    lines, refused = text.splitlines(keepends=True), 0
    for lost in range(len(lines)):
        try:
            assert read_text("".join(lines[:lost] + lines[lost + 1 :])).subject.dense() == BITS, lines[lost]
        except ProverError:
            refused += 1
    assert refused > 2


@pytest.mark.parametrize(
    ("start", "gap", "end"), [("", " ", ""), ("", ",", ""), ("", "", ""), ("[", ", ", "]")]
)
def test_long_rows_take_the_quick_way_to_the_same_matrix(start, gap, end):
    rng = random.Random(3)
    rows = [rng.choices((0, 1), k=200) for _ in range(120)]
    lines = [start + gap.join(map(str, row)) + end for row in rows]
    text = start + (",\n" if start else "\n").join(lines) + end
    assert read_text(text).subject.dense() == rows
    if start:
        assert (
            read_text("int m[120][200] = " + text.replace("[", "{").replace("]", "}")).subject.dense() == rows
        )


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(AES_ROWS),
        "\n".join(AES_ROWS).replace("0", ""),
        "circ(2, 3, 1, 1)",
        "const u8 M[4][4] = {" + ", ".join("{0x" + row.replace(" ", ", 0x") + "}" for row in AES_ROWS) + "};",
    ],
)
def test_mix_columns_from_its_bytes(text):
    """The column db 13 53 45 becomes 8e 4d a1 bc under MixColumns."""
    document = read_text(text, polynomial="x^8+x^4+x^3+x+1")
    column = int.from_bytes(bytes.fromhex("db135345"), "little")
    bits = [sum(column >> index & 1 for index, _ in row) % 2 for row in document.subject.rows]
    assert sum(bit << place for place, bit in enumerate(bits)).to_bytes(4, "little").hex() == "8e4da1bc"
    assert "least significant bit first" in document.notes[-1]
    with pytest.raises(InputError, match=r"--polynomial|--format"):
        read_text(text, ring="GF2")


def test_the_bytes_of_aes_give_the_published_bits(shared):
    published = read(shared / "data/formats/xor/AES.txt").subject.dense()
    ours = read_text("\n".join(AES_ROWS), polynomial=0x11B).subject.dense()
    orders = [
        [8 * (at // 8) + (7 - at % 8 if flipped else at % 8) for at in range(32)] for flipped in (False, True)
    ]
    assert published in [[[ours[i][j] for j in order] for i in order] for order in orders]


@pytest.mark.parametrize(
    ("text", "polynomial", "cause"),
    [
        ("2 3\n3 2\n3 3", 0x1B, "it may be 0x11b"),
        ("1 16\n1 1", 0x13, "the entry 16 in row 1 is not in GF(2^4)"),
        ("10 12\n12 10", 0x11B, "hexadecimal or decimal"),
        ("y0 = x0 + x1", 0x11B, "expands one matrix"),
    ],
)
def test_what_is_no_matrix_over_the_field_is_refused(text, polynomial, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_text(text, polynomial=polynomial)
