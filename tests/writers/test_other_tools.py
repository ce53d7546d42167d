"""Files in the layout that other people's loaders expect, read here without our own readers."""

import json
import re
from fractions import Fraction

import pytest

from prover import read
from prover.algebra import LinearMap, Ring, exact, stage_maps
from prover.writers.rendering import render
from prover.writers.table import ExportWarning
from prover.writers.writing import write
from tests.schemes import classical, strassen
from tests.writers.subjects import free_result_of


@pytest.mark.parametrize("name", ["formats/maple/2x3x4_tensor.mpl", "rational/3x3x6_tensor.mpl"])
def test_maple_is_the_catalogues_file_line_for_line(shared, name):
    path = shared / "data" / name
    assert write(path, "maple").splitlines() == path.read_text().splitlines()[:4]


@pytest.mark.parametrize("ring", list(Ring))
def test_maple_opens_with_the_three_matrices(ring):
    assert write(classical(1, 2, 3, ring), "maple").startswith(
        "A:=Matrix(1, 2, [[A_1_1,A_1_2]]):\n"
        "B:=Matrix(2, 3, [[B_1_1,B_1_2,B_1_3],[B_2_1,B_2_2,B_2_3]]):\n"
        "C:=Matrix(3, 1, [[C_1_1],[C_2_1],[C_3_1]]):\n"
        "Tensor:=TriadSet([Triad([Matrix(1, 2, "
    )


@pytest.mark.filterwarnings("error")
def test_mathematica_and_exp_hold_nothing_but_products():
    scheme = strassen(Ring.GF2)
    assert len(json.loads(write(scheme, "mathematica").translate(str.maketrans("{}", "[]")))) == 7
    lines = write(scheme, "exp").splitlines()
    assert len(lines) == 7 and all(
        re.fullmatch(r"\([a12+]+\)\*\([b12+]+\)\*\([c12+]+\)", each) for each in lines
    )


def test_exp_with_a_side_above_9_is_warned_of(recwarn):
    write(classical(1, 9, 1), "exp")
    assert not recwarn
    with pytest.warns(ExportWarning, match="1x10x1 scheme as 0x0x1"):
        write(classical(1, 10, 1), "exp")


def sparse_matrix(text, ring):
    (rows, columns, _), *entries, _ = (line.split() for line in text.splitlines() if line[0] != "#")
    terms = [[] for _ in range(int(rows))]
    for row, column, value in entries:
        terms[int(row) - 1].append((int(column) - 1, exact(Fraction(value))))
    return LinearMap.from_terms(int(columns), terms, ring)


@pytest.mark.parametrize("ring", list(Ring))
def test_alt_and_cob_multiply_to_the_scheme(ring, tmp_path):
    paths = write(free_result_of(strassen(ring), "s"), "sms", tmp_path / "out.sms")
    found = {path.name: sparse_matrix(path.read_text(), ring) for path in paths}
    assert len(found) == 6
    assert [
        found["out-ALT_L.sms"].after(found["out-CoB_L.sms"]),
        found["out-ALT_R.sms"].after(found["out-CoB_R.sms"]),
        found["out-CoB_P.sms"].after(found["out-ALT_P.sms"]),
    ] == list(stage_maps(strassen(ring)).values())


def test_a_format_without_a_basis_states_the_whole_count_and_warns():
    result = free_result_of(strassen(), "s")
    total = result.upper + result.conversion_additions
    with pytest.warns(ExportWarning, match=f"{total} additions, where the core alone has {result.upper}"):
        text = write(result, "reduced-json")
    assert json.loads(text)["complexity"]["reduced"] == read(text.encode()).published == total
    with pytest.warns(ExportWarning, match="coefficients in their own basis"):
        assert write(result, "json") == write(strassen(), "json")
    with pytest.warns(ExportWarning, match="coefficients in their own basis"):
        texts = render(strassen(), result.circuits, "matrix", result.conversions)
    assert texts == render(strassen(), {}, "matrix")
