"""PLinOpt's -ALT and -CoB files: a core and its conversions, read as one scheme."""

from itertools import combinations

import numpy as np
import pytest

from prover import read
from prover.algebra import Ring
from prover.errors import FalseClaimError, InputError
from prover.formats import distinct_paths
from tests.formats.layouts import factors
from tests.running import audit_rows
from tests.schemes import strassen

U, V, W = (each.astype(int) for each in factors(strassen()))


def sms(matrix):
    entries = "".join(f"{i + 1} {j + 1} {value}\n" for (i, j), value in np.ndenumerate(matrix) if value)
    return "{} {} R\n".format(*matrix.shape) + entries + "0 0 0\n"


def slp(matrix):
    sums = ("".join(f"+i{at}*({value})" for at, value in enumerate(row) if value) for row in matrix)
    return "".join(f"o{at}:={terms[1:]};\n" for at, terms in enumerate(sums))


def in_a_basis(factor):
    """The core, and a conversion that is four of the factor's rows."""
    choices = map(list, combinations(range(7), 4))
    rows = next(each for each in choices if abs(round(np.linalg.det(factor[each]))) == 1)
    return np.rint(factor @ np.linalg.inv(factor[rows])).astype(int), factor[rows]


def save(folder, write, halves):
    for side, pair in zip("LRP", halves, strict=True):
        for half, matrix in zip(("ALT", "CoB"), pair, strict=True):
            path = folder / f"mine-{half}_{side}.{write.__name__}"
            path.write_text(write(matrix.T if side == "P" else matrix))
    return sorted(folder.iterdir())


HALVES = [in_a_basis(each) for each in (U, V, W)]
CORE_COST = sum(np.count_nonzero(core) for core, _ in HALVES) - 7 - 7 - 4


@pytest.mark.parametrize("write", [sms, slp])
def test_any_of_the_six_files_gives_the_scheme_and_the_cost_of_its_core(tmp_path, write):
    paths = save(tmp_path, write, HALVES)
    assert len(list(distinct_paths(paths))) == 1
    for document in map(read, paths):
        assert (document.subject, document.published) == (strassen(), CORE_COST)
        assert document.conversions.keys() == set("UVW")
    (row,) = audit_rows(tmp_path, "--basis", "free", "--steps", 100)
    assert (row["published"], row["upper"]) == (CORE_COST, 12)


def test_a_core_is_no_published_count_in_the_fixed_basis(tmp_path):
    (row,) = audit_rows(save(tmp_path, slp, HALVES)[0], "--basis", "fixed", "--steps", 100)
    assert row["published"] >= row["upper"] == 18 > CORE_COST


@pytest.mark.parametrize("write", [sms, slp])
def test_a_core_that_enlarges_the_dimension_is_another_model(tmp_path, write):
    document = read(save(tmp_path, write, [(np.eye(7, dtype=int), each) for each in (U, V, W)])[0])
    assert (document.subject, document.conversions) == (strassen(), {})
    assert "from 4 to 7, which is another model" in document.notes[0]
    assert document.published == (18 if write is slp else None)


def test_a_conversion_with_no_inverse_over_z_makes_the_ring_q(tmp_path):
    double = 2 * np.eye(4, dtype=int)
    for half, matrix in (("ALT", U), ("CoB", double)):
        (tmp_path / f"map-{half}.sms").write_text(sms(matrix))
    document = read(tmp_path / "map-ALT.sms")
    assert (document.subject.ring, document.subject.dense()) == (Ring.Q, (2 * U).tolist())


def test_a_missing_file_is_named_and_the_core_reads_alone(tmp_path):
    paths = save(tmp_path, sms, HALVES)
    paths[-1].unlink()
    with pytest.raises(InputError, match=r"mine-CoB_R\.sms is missing.*--key ALT"):
        read(paths[0])
    core = read(paths[0], key="ALT").subject
    assert (core.shape, core.u.dense()) == (None, HALVES[0][0].tolist())


def test_halves_that_do_not_belong_together(tmp_path):
    paths = save(tmp_path, sms, HALVES)
    paths[-1].write_text(sms(np.eye(4, dtype=int)))
    with pytest.raises(FalseClaimError, match="does not multiply 2x2x2"):
        read(paths[0])
    paths[-1].write_text(sms(np.eye(3, 4, dtype=int)))
    with pytest.raises(InputError, match="the ALT and the CoB of R do not fit"):
        read(paths[0])
