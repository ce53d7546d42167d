"""Schemes as their authors' tools save them."""

import gzip
import json
import pickle
import re
import textwrap
from fractions import Fraction

import numpy as np
import pytest

from prover import read
from prover.algebra import LinearMap, Ring
from prover.algebra.polynomials import computation_of
from prover.errors import FalseClaimError, InputError, OutsideModelError
from prover.formats import list_items
from prover.paper.tensor import cn122
from tests.formats import layouts
from tests.formats.layouts import TEXTS, factors, fraction_pairs, lines_of, listed
from tests.formats.samples import STRASSEN_EQUATIONS, files_of, npy, read_text
from tests.schemes import classical, nested, strassen

SCHEME = nested(strassen(), classical(1, 2, 3))
U, V, W = factors(strassen())
THIRDS = read([3 * U, V, W * Fraction(1, 3)]).subject


@pytest.mark.parametrize("scheme", [strassen(), SCHEME, THIRDS], ids=["square", "oblong", "thirds"])
@pytest.mark.parametrize("write", [*TEXTS.values(), layouts.notebook, fraction_pairs])
def test_each_layout(write, scheme):
    data = write(scheme)
    data = data if isinstance(data, bytes) else data.encode()
    assert read(data).subject == read(gzip.compress(data)).subject == scheme
    assert read(data).notes == ()


def items_of(data, tmp_path):
    (tmp_path / "many").write_bytes(data if isinstance(data, bytes) else data.encode())
    return list(list_items(tmp_path / "many"))


def ours(format):
    return lambda scheme: files_of(scheme, format)[0].decode()


SEVERAL = {name: TEXTS[name] for name in TEXTS if name != "substitutions"} | {
    format: ours(format) for format in ("json", "reduced-json", "exp", "maple", "mathematica", "equations")
}


@pytest.mark.parametrize("layout", SEVERAL)
def test_several_schemes_in_one_file(layout, tmp_path):
    schemes = [strassen(), SCHEME, THIRDS]
    text = "\n".join(map(SEVERAL[layout], schemes))
    assert [item.read().subject for item in items_of(text, tmp_path)] == schemes
    with pytest.raises(InputError, match="holds several schemes; pick one"):
        read_text(text)


def test_several_schemes_in_a_wrapper(tmp_path):
    schemes = {"strassen": strassen(), "larger": SCHEME}
    objects = {name: json.loads(ours("json")(each)) for name, each in schemes.items()}
    for data in (
        json.dumps(list(objects.values())),
        json.dumps({"schemes": objects}),
        "2\n" + "".join(map(layouts.flat, schemes.values())),
        "#\n".join(map(ours("blocks"), schemes.values())),
    ):
        assert [item.read().subject for item in items_of(data, tmp_path)] == list(schemes.values())
    assert read_text(json.dumps(objects), key="larger").subject == SCHEME
    for data in (
        fraction_pairs(strassen(), THIRDS),
        npy(np.array([[U.T, V.T, W.T], [3 * U.T, V.T, W.T / 3]], float)),
    ):
        assert [item.read().subject for item in items_of(data, tmp_path)] == [strassen(), THIRDS]


def test_a_fault_in_a_later_scheme_has_the_line_of_the_file(tmp_path):
    first, second = items_of(STRASSEN_EQUATIONS + STRASSEN_EQUATIONS.replace("b21 - b11", "b21 - "), tmp_path)
    assert first.read().subject == strassen()
    with pytest.raises(InputError, match=r"many\[2\]: line 15"):
        second.read()


@pytest.mark.parametrize(
    "rows",
    [np.vstack([U.T, V.T, W.T]), np.hstack([U, V, W]), np.vstack([U, V, W]), [U.flat, V.flat, W.flat]],
)
def test_a_scheme_without_marks_is_not_one_map(rows):
    text = lines_of(map(list, rows))
    document = read_text(text)
    assert (document.subject, document.format) == (strassen(), "unmarked")
    assert "--format matrix" in document.notes[0]
    assert isinstance(read_text(text, format="matrix").subject, LinearMap)


def test_a_matrix_that_starts_like_a_header():
    rows = [[2, 2, 2, 7], [1, 0, 1, 0], [0, 1, 1, 1]]
    with pytest.raises(InputError, match=r"announces a 2x2x2 scheme of rank 7.*--format matrix"):
        read_text(lines_of(rows))
    assert read_text(lines_of(rows), format="matrix").subject.dense() == rows
    assert read_text("2 2 2 5\n1 0 1 0\n").subject.inputs == 4
    assert read_text("2 2 2 7 1 0\n1 1 0 0 0 1\n").subject.inputs == 6


def test_bini_columns_follow_their_heading():
    rows = enumerate(zip(*factors(SCHEME), strict=True))
    body = "".join(f"{at} ; {' ; '.join(map(layouts.spaced, forms))}\n" for at, forms in rows)
    assert read_text(f"Bini 2 4 6 42\nproduct Alpha Beta Gamma\n{body}").subject == SCHEME
    with pytest.raises(InputError, match="line 2: C has 8 entries, but 12 in a 2x4x6 product"):
        read_text(f"Bini 2 4 6 42\n{body}")


def test_tables_as_spreadsheets_and_numpy_save_them():
    assert read_text(layouts.bini(SCHEME).replace(";", ",")).subject == SCHEME
    rows = (map(int, line.split()) for line in layouts.flat(SCHEME).splitlines())
    assert read_text(lines_of([f"{each:.18e}" for each in row] for row in rows)).subject == SCHEME


@pytest.mark.parametrize("scheme", [strassen(), cn122()], ids=["2x2", "3x3"])
def test_ruled_boxes(scheme):
    text = layouts.tab(scheme)
    assert (read_text(text).subject, read_text(text).format) == (scheme, "tab")
    assert read_text(text.replace("------+------+------", "")).subject == scheme
    for lost in (".*\n", r"(?s)\d.*?--\n", r"-(?=\d)"):
        for found in re.finditer(lost, text):
            with pytest.raises((InputError, FalseClaimError)):
                read_text(text[: found.start()] + text[found.end() :])


def test_a_matrix_in_ruled_blocks_is_a_matrix():
    text = "----+-----+----\n".join(["1 0 | 1 1 | 0 1\n1 1 | 0 1 | 1 0\n"] * 3)
    assert read_text(text).subject.inputs == 6


def test_a_flat_header_above_blocks():
    assert read_text(layouts.flat_header(SCHEME) + ours("blocks")(SCHEME)).subject == SCHEME


def test_a_function_is_not_the_matrix_that_it_is_tried_on():
    body = textwrap.indent(STRASSEN_EQUATIONS + "return np.array([[c11, c12], [c21, c22]])\n", "    ")
    code = f"import numpy as np\ndef product(A, B):\n{body}A = np.array([[1, 2], [3, 4]])\n"
    assert read_text(code).subject == strassen()


def test_pairs_that_are_no_product_are_not_a_map():
    data = npy(np.array([[1, 1, 0, 1, 0, 1] * 22]))
    with pytest.raises(InputError, match=r"numerator and denominator.*--format numpy"):
        read(data)
    assert read(data, format="numpy").subject.inputs == 132


def test_substitutions_may_build_on_each_other_and_leave_a_block_empty():
    u = np.hstack([U, np.zeros((7, 2), int)])
    u[0] = [0, 0, 0, 0, 0, 1]
    shared = lines_of([[*U[0][:3], 0], [0, 0, 0, U[0][3], 1]])
    text = "#\n".join(map(lines_of, (u.T, V.T, W.T))) + f"# Substitution information\n{shared}#\n#\n"
    assert (read_text(text).subject, read_text(text).published) == (strassen(), 18)


@pytest.mark.parametrize(
    ("entry", "value"),
    [
        ("(0-1*1)", -1),
        ("2^(-2)*(-1)^3", -0.25),
        ("-2^2", -4),
        ("1-0", 1),
        ("1 - 3", -2),
        ("-(1/2)*(2+1)", Fraction(-3, 2)),
        ("Rational(1, 4)", 0.25),
    ],
)
def test_arithmetic_in_entries(entry, value):
    assert read_text(f"Matrix(2, 2, [[{entry}, 0], [1,{entry}]])").subject.dense() == [[value, 0], [1, value]]


def test_spaces_part_the_entries_of_a_row_without_commas():
    assert read_text("[[1 -1]\n [0  1]]").subject.dense() == [[1, -1], [0, 1]]


def boxed(*items):
    array = np.empty(len(items), object)
    for place, item in enumerate(items):
        array[place] = item
    return array


@pytest.mark.parametrize(
    "array",
    [
        np.array([3 * U.T, V.T, W.T], np.longdouble) / np.array([1, 1, 3], np.longdouble)[:, None, None],
        np.array([3 * U.T, V.T, W.T / 3], np.float32),
        np.array([3 * U.T, V.T, W.T * Fraction(1, 3)]),
        boxed((3 * U).tolist(), V.tolist(), (W / 3).tolist()),
        boxed(*([list(row) for row in each.astype(float)] for each in (3 * U, V, W / 3))),
        boxed(*(list(each.astype(float)) for each in (3 * U, V, W / 3))),
    ],
    ids=["long doubles", "singles", "fractions", "lists", "lists of scalars", "lists of arrays"],
)
def test_kinds_of_arrays(array):
    assert read(npy(array)).subject == THIRDS
    if array.dtype == object:
        header = npy(array)[:128]
        assert read(header + pickle.dumps(array, protocol=2)).subject == THIRDS


def test_python_is_never_run(tmp_path):
    code = f"import pathlib\npathlib.Path({str(tmp_path / 'ran')!r}).touch()\n" + layouts.python_names(SCHEME)
    assert read_text(code).subject == SCHEME
    assert not list(tmp_path.iterdir())


def test_python_names_say_which_factor_is_which():
    arrays = {"test": [[1, 2], [3, 4]], "W_s": W, "U_s": U, "V_s": V}
    document = read_text("import numpy\n" + "".join(f"{k} = {listed(v)}\n" for k, v in arrays.items()))
    assert document.subject == strassen()


@pytest.mark.parametrize(
    ("code", "rows"),
    [
        ("m = np.array([[1, 2], [3, 4]]).T / 3", [[Fraction(1, 3), 1], [Fraction(2, 3), Fraction(4, 3)]]),
        ("m = -0.5 * np.array([[2, 0], [1.+0.j, 4]])", [[-1, 0], [-0.5, -2]]),
        ("m = sp.Matrix([[sp.Rational(1, 6), 1]])", [[Fraction(1, 6), 1]]),
    ],
)
def test_a_matrix_in_python(code, rows):
    assert read_text(f"import numpy as np\n{code}\nprint(m)").subject.dense() == rows


@pytest.mark.parametrize(
    ("code", "error", "cause"),
    [
        ("m = np.kron([[1, 1], [0, 1]], e)", InputError, "goes on to change"),
        ("m = np.array([[1, 1], [0, 1]])\nm[0, 1] = 5", InputError, "goes on to change"),
        ("m = [[1, 1], [0, 1]] * 2", InputError, "goes on to change"),
        ("m = np.array([[1, 0.5], [0, 1]], dtype=int)", InputError, "can't hold"),
        ("U = [[1, 1], [0, 1]]\nV = f(U)\nW = g(U)", InputError, "only 'U' of the three factors"),
        ("m = [[1, h], [0, 1]]", InputError, "line 2: 'h' is not a literal"),
        ("m = [[1, 1], [0, 1]]\nk = [[1, 0], [1, 1]]", InputError, r"found 2 \('m', 'k'\)"),
        ("m = [[1, 0.5+0.5j], [0, 1]]", OutsideModelError, "complex"),
        ("m = [[1, np.sqrt(2)], [0, 1]]", OutsideModelError, "irrational"),
    ],
)
def test_python_that_only_running_would_settle(code, error, cause):
    with pytest.raises(error, match=cause):
        read_text(f"import numpy as np\n{code}")


def test_a_convolution_in_python():
    """F(2, 3) of A. Lavin and S. Gray, after S. Winograd."""
    code = """import numpy as np
B_T = np.array([[1, 0, -1, 0], [0, 1, 1, 0], [0, -1, 1, 0], [0, 1, 0, -1]])
G = np.array([[1, 0, 0], [.5, .5, .5], [.5, -.5, .5], [0, 0, 1]])
A_T = np.array([[1, 1, 1, 0], [0, 1, -1, -1]])
"""
    document = read_text(code)
    scheme = document.subject
    assert (scheme.ring, scheme.u.inputs, scheme.v.inputs, scheme.w.inputs) == (Ring.Q, 3, 4, 2)
    assert computation_of(scheme).text == "a convolution of 3 taps with 4 inputs"
    with pytest.raises(FalseClaimError, match="do not compute a convolution"):
        read_text(code.replace("-.5", ".5"))
    with pytest.raises(InputError, match="fit no convolution"):
        read_text(code.replace(", [0, 1, -1, -1]", ""))


@pytest.mark.parametrize(
    "program",
    [
        "y0 = t1 + x0\ny1 = x0 + x1",
        "X4 = x0 + x1\ny0 = X4 + X3\ny1 = X4 + x2",
        "x3 = x0 + x1\nx5 = x4 + x2\ny0 = x5 + x3",
    ],
)
def test_a_temporary_that_is_never_defined(program):
    with pytest.raises(InputError, match=r"line [12]: '(t1|X3|x4)' is never defined"):
        read_text(program)
