"""One reader takes every notation of a program, so what one may do, all may."""

import random
import re

import pytest

from prover import read
from prover.algebra import Ring
from prover.errors import InputError, OutsideModelError
from prover.formats import list_items
from tests.formats.samples import STRASSEN_EQUATIONS, karatsuba, read_text
from tests.schemes import strassen

NAMINGS = [
    ("x{}", "t{}", "y{}", "{} = {}"),
    ("in[{}]", "tmp_{}", "out[{}]", "  int {} = {};"),
    ("x({})", "sum{}a", "y({})", "{} = {};"),
    ("x_{{{}}}", "t_{{{}}}", "y_{{{}}}", "{} &= {} \\\\"),
    ("i{}", "t{}", "o{}", "{}:={};"),
]


@pytest.mark.parametrize("naming", NAMINGS)
def test_random_programs_against_their_own_evaluation(naming):
    rng, (of_input, of_step, of_output, line) = random.Random(5), naming
    for _ in range(40):
        width = rng.randint(2, 12)
        values = {of_input.format(at): [int(at == each) for each in range(width)] for at in range(width)}
        lines, rows, unread = [], [], list(values)
        while unread:
            first, second = unread.pop(), rng.choice(list(values))
            sign, factor = rng.choice("+-"), rng.choice([1, 1, 3])
            row = [
                factor * a + int(f"{sign}1") * b for a, b in zip(values[first], values[second], strict=True)
            ]
            is_output = rng.random() < 0.6
            name = of_output.format(len(rows)) if is_output else of_step.format(len(lines))
            lines.append(line.format(name, f"{'3*' * (factor > 1)}{first} {sign} {second}"))
            values[name] = row
            (rows if is_output else unread).append(row if is_output else name)
        assert read_text("\n".join(lines), ring="Z").subject.dense() == rows


@pytest.mark.parametrize(
    "rename",
    [
        lambda text: text.replace("m", "product_"),
        lambda text: re.sub(
            r"([ab])(\d\d)",
            lambda e: "abcdefgh"["ab".index(e[1]) * 4 + (int(e[2]) - 11) // 10 * 2 + int(e[2][1]) - 1],
            text.replace("c", "z"),
        ),
        lambda text: text.replace("m1 = (a11 + a22)", "both = a11 + a22\nm1 = both"),
        lambda text: re.sub(r"(?m)^(.+)$", r"const double \1;", text),
        lambda text: (
            text.partition("c11")[0]
            + r"\begin{pmatrix} c_{11} & c_{12} \\ c_{21} & c_{22} \end{pmatrix} = \begin{pmatrix}"
            + r" m_1 + m_4 - m_5 + m_7 & m_3 + m_5 \\ m_2 + m_4 & m_1 - m_2 + m_3 + m_6 \end{pmatrix}"
        ),
    ],
)
def test_a_scheme_with_any_names(rename):
    document = read_text(rename(STRASSEN_EQUATIONS))
    assert (document.subject, document.published) == (strassen(), 18)


@pytest.mark.parametrize(
    "text",
    [
        'def f(x):\n    """Say,\n    x[0] = x[0] + x[1]\n    """\n'
        "    return [\n x[0] + x[1],\n x[0] - x[1],\n]\n",
        "fn f(a: T, b: T) -> (T, T) {\n  let p = a + b;\n  let q = a - b;\n  (p, q)\n}\n",
        "void f(int a, int b, int *p, int *q) {\n  *p = (int16_t)(a + b);\n  *q = a - b;\n}\n",
        "function y = f(x)\n%{\nx(1) = x(1) + x(2);\n%}\ny(1) = x(1) + x(2);\ny(2) = x(1) - x(2);\nend\n",
        "use a::B;\nfn f(a: &mut T, b: &mut T) {\n  let t = *a + &b;\n  *b = *a - *b;\n  *a = t;\n}\n",
        "void g(int *x);\nfn f(a: T, b: T) -> (T, T) {\n  (a + b, a - b)\n}\n",
        "y1 = x1 + x2\ny2 = x1 - x2\n\n**Cost:** two\n- fast\n",
        "x0' = x0 + x1\nx1' = x0 - x1\n",
    ],
)
def test_a_butterfly(text):
    assert read_text(text).subject.dense() == [[1, 1], [1, -1]]


def test_gates_that_multiply():
    bristol = "7 11\n2 2 2\n1 3\n\n2 1 0 2 8 AND\n2 1 1 3 10 AND\n2 1 0 1 4 XOR\n2 1 2 3 5 XOR\n"
    bristol += "2 1 4 5 6 AND\n2 1 6 8 7 XOR\n2 1 7 10 9 XOR\n"
    document = read_text(bristol)
    assert sorted(document.subject.u.dense()) == sorted(karatsuba(Ring.GF2).u.dense())
    assert (document.subject.ring, document.published) == (Ring.GF2, 4)


def test_the_circuits_of_nist(shared):
    paths = sorted((shared / "data/nist").iterdir())
    for path in paths:
        document, text = read(path), path.read_text()
        assert document.published == int(re.search(r"XOR=(\d+)", path.name)[1])
        masks = {f"x{at + 1}": 1 << at for at in range(document.subject.inputs)}
        for output, left, right in re.findall(r"(?m)^XOR (\w+) (\w+) (\w+)", text):
            masks[output] = masks[left] ^ masks[right]
        for number, row in enumerate(document.subject.rows, 1):
            assert sum(1 << at for at, _ in row) == masks[f"y{number}"]
    assert len(paths) == 3


def test_plinopt_ignores_what_follows_a_semicolon():
    assert read_text("t1:=i0+i1; the sum\no0:=t1-i2; one + more\n").subject.dense() == [[1, 1, -1]]


def test_each_heading_starts_a_program_in_place():
    text = "XorCount: 2\nx0 ^= x1\nx1 ^= x0\nXorCount: 2\nx1 ^= x0\nx0 ^= x1\n"
    assert [read_text(text, key=key).subject.dense() for key in "12"] == [[[1, 1], [1, 0]], [[0, 1], [1, 1]]]


def test_each_function_is_a_piece(tmp_path):
    text = "def plus(a, b):\n    return a + b\n\n# The other\ndef minus(a, b):\n    return a - b\n"
    (tmp_path / "f.py").write_text(text)
    assert [item.read().subject.dense() for item in list_items(tmp_path / "f.py")] == [[[1, 1]], [[1, -1]]]
    assert read_text(text, key="minus").subject.dense() == [[1, -1]]


@pytest.mark.parametrize(
    ("text", "error", "cause"),
    [
        ("y1 = k*x1 + k*x2\n", InputError, "'k' is never defined"),
        ("y1 = cos(1)*x1 + cos(2)*x2\n", OutsideModelError, "irrational"),
        ("y1 = x1 ^ x2\ny1 &= x3\n", InputError, "products need two families"),
        ("y1 = x1 ^ 2*x2\n", OutsideModelError, "takes a constant or a multiple"),
        ("y1 = x1 ^ x2 & 1\n", OutsideModelError, "takes a constant or a multiple"),
        ("y1 = x1 + x2\ny1 x3\n", InputError, "line 2 is not a statement"),
        ("y1 = x1 + x2\nswap(x1, x2);\ny2 = x1 - x2\n", InputError, "line 2 is not a statement"),
        ("y0 = (x0 + x1) % q;\n", InputError, "line 1: '%' is not an addition"),
        ("y0 = (x0 + x1) // 2  # the mean\n", InputError, "line 1: '//' is not an addition"),
        ("# outputs: y0:y3\ny0 = x0 + x1\ny1 = x0 - x1\n", InputError, "'y2' is never defined"),
        ("# outputs: y0 (sum), t1\nt1 = x0 + x1\ny0 = t1 - x2\n", InputError, "line 1 may list the ports"),
        ("void f(int x[2], int y[2]) {\ny[0] = x[0] - x[1];\n}", InputError, "declared with 2 entries"),
        ("void f(int *x, int *y) {\ny[0] = 1/2*x[0] - x[1];\n}", InputError, "'1/2' is rounded"),
        ("void f(int *x) {\nx[0] -= x[1];\n{ int t = x[0];\nx[1] -= t; }\n}", InputError, "opens a block"),
        ("#ifdef INVERSE\nx0 ^= x1;\n#endif\nx1 ^= x0;\n", InputError, "the preprocessor is not run"),
        ("x[i+1] += x[i];\nx[i] -= x[1+i];\n", InputError, "is also written"),
        ("def f(a, b):\n    s = a + b\n    return max([s, a - b])\n", InputError, "'max' is not an addition"),
        ("y1 = x1 + x2\n...\ny2 = x1 - x2\n", InputError, "line 2 is not a statement"),
        ("y1 = x1 ^ x2'\n", InputError, "is never defined"),
        ("r0 = x0 - x1\nr1 = r0 + x2\nr2 = r1 + x3\n", InputError, "r0, r1 may be outputs or temporary"),
        ("not x0 x0\nxor y0 x0 x1\nxor y1 x0 x2\n", InputError, "line 1 is not a statement"),
        (STRASSEN_EQUATIONS + "c11++;\n", InputError, "line 12 changes 'c11'"),
        ("One\nx0 ^= x1\nx1 ^= x0\nSolution 2\nx1 ^= x0\n", InputError, "line 4 is not a statement"),
        ("perm = [1, 2, 0]\nx0 ^= x1\nx1 ^= x2\n", InputError, "line 1 is not a statement"),
        ("Initial permutation: 1 0\nx0 ^= x1\nx1 ^= x0\n", InputError, "line 1 is not a statement"),
        ("y0 := a + b<<1\ny1 := a - b\n", InputError, "add brackets"),
        ("fn f(a: T, b: T) -> P {\nlet s = a - b;\nP { lo: -s }\n}", InputError, "line 3 is not a statement"),
        ("i = 0\nout[0] = in[i] + in[1]\n", InputError, "the index 'i'"),
        ("out[0] = in[0:2] + in[2]\n", InputError, "is a range"),
        ("y1 = x1 - x2\nfor (k = 0; k < n; k++) y[k] = y[k] + x[k];\n", InputError, "line 2: 'for'"),
        ("entity e is port (a : in bit); -- 1+x^4\nend;\nprocess (a)", InputError, "line 3: .* of VHDL"),
    ],
)
def test_what_is_not_understood_is_refused(text, error, cause):
    with pytest.raises(error, match=cause):
        read_text(text)
