"""A scheme with no marks around its factors is not audited as one map, whole or damaged."""

import json
import random

import numpy as np
import pytest

from prover import read
from prover.algebra import LinearMap, Ring
from prover.errors import InputError
from prover.formats import list_items
from prover.formats.draft import Claims
from prover.formats.readers.tables import cuts
from prover.paper.tensor import cn122
from tests.formats.layouts import bini, factors, lines_of, listed
from tests.formats.samples import npy, npz, read_text
from tests.schemes import classical, nested, strassen

SCHEME = nested(strassen(), classical(1, 1, 2))
U, V, W = (each.astype(int) for each in factors(SCHEME))
SIDE_BY_SIDE = np.hstack([U, V, W])
MASKS = np.array([each % 2 @ 2 ** np.arange(each.shape[1]) for each in (U, V, W)], np.uint64)
CONTAINERS = {
    "matrix": lambda rows: lines_of(rows).encode(),
    "numpy": npy,
    "lists": lambda rows: listed(rows).encode(),
    "python": lambda rows: f"import numpy as np\nscheme = np.array({listed(rows)})".encode(),
}


@pytest.mark.parametrize("format", CONTAINERS)
def test_three_factors_in_one_table(format):
    for rows in (SIDE_BY_SIDE, SIDE_BY_SIDE.T, np.concatenate([U.flat, V.flat, W.flat])[None]):
        data = CONTAINERS[format](rows)
        assert read(data).subject == SCHEME
        assert f"--format {format}" in read(data).notes[0]
        assert read(data, format=format).subject.dense() == rows.tolist()


@pytest.mark.parametrize("format", CONTAINERS)
def test_such_a_table_that_has_lost_a_line_or_a_block(format):
    tables = [np.hstack(pair) for pair in ((U, V), (V, W), (U, W))]
    tables += [np.delete(SIDE_BY_SIDE, line, axis) for axis in (0, 1) for line in (0, 5, -1)]
    for rows in (*tables, *(each.T for each in tables)):
        with pytest.raises(InputError, match=f"(missing|two of the three).*--format {format}"):
            read(CONTAINERS[format](rows))


def test_random_matrices_of_those_sizes_stay_maps():
    rng = random.Random(1)
    for height, width in [(7, 8), (6, 12), (7, 11), (7, 12), (14, 20), (13, 20), (23, 27), (16, 16)] * 5:
        rows = [rng.choices([0, 0, 1, -1], k=width) for _ in range(height)]
        assert read_text(lines_of(rows)).subject == LinearMap.from_dense(rows)


@pytest.mark.parametrize(
    "scheme", [SCHEME, cn122(), nested(classical(1, 2, 1), strassen())], ids=lambda each: str(each.shape)
)
def test_each_order_of_the_numbers_is_found(scheme):
    for c_transposed in (False, True):
        u, v, w = factors(scheme, c_transposed=c_transposed)
        for runs in ((u, v, w), (u.T, v.T, w.T), [np.hstack([u, v, w])]):
            numbers = [value for run in runs for value in run.flat]
            assert cuts.product_in(numbers, "matrix").claims == Claims(scheme.shape, scheme.rank)


@pytest.mark.parametrize("values", [(0, 1), (-1, 0, 1), (1,), (2,), (0,) * 50 + (1,)])
def test_no_table_is_built_for_a_large_matrix(values, monkeypatch):
    monkeypatch.setattr(cuts, "_tables", lambda *_: pytest.fail("built"))
    assert cuts.product_in(random.Random(0).choices(values, k=300 * 300), "matrix", {300}) is None


def test_a_matrix_at_a_time_and_pairs_in_text():
    forms = (form.reshape(2, 2) for each in zip(*factors(strassen()), strict=True) for form in each)
    assert read_text("\n".join(map(lines_of, forms))).subject == strassen()
    pairs = [[part for value in row for part in (2 * value, 2)] for row in SIDE_BY_SIDE]
    assert read_text(lines_of(pairs)).subject == SCHEME


def test_masks_of_bits(tmp_path):
    for data in (npy(MASKS.T.reshape(1, -1)), npy(MASKS), lines_of(MASKS.T).encode()):
        assert read(data).subject == SCHEME.over(Ring.GF2)
    (tmp_path / "pool.npy").write_bytes(npy(np.array([MASKS.T.ravel(), MASKS.T[::-1].ravel()])))
    assert [item.read().subject.shape for item in list_items(tmp_path / "pool.npy")] == [(2, 2, 4)] * 2


@pytest.mark.parametrize("keys", ["arr_0 arr_1 arr_2", "A B C", "alpha beta gamma", "U V W rank"])
def test_an_archive_of_three_factors_under_any_names(keys):
    assert read(npz(dict(zip(keys.split(), (U, V, W, 14), strict=False)))).subject == SCHEME


def test_an_archive_of_three_unrelated_maps():
    with pytest.raises(InputError, match="holds several"):
        read(npz({"a": U, "b": V, "c": V}))


def test_factors_as_python_shows_them():
    arrays = (U.T.astype(np.float32), V.T, W.T)
    named = "\n".join(f"{name}:\n{each}" for name, each in zip("UVW", arrays, strict=True))
    assert read_text(repr(arrays)).subject == read_text(named).subject == SCHEME


def test_other_keys_in_json():
    u, v, w = U.tolist(), V.tolist(), W.tolist()
    for fields in (
        {"alpha": u, "beta": v, "gamma": w},
        {"name": "mine", "scheme": {"u": u, "v": v, "w": w}},
        {"u": U.reshape(-1, 2, 2).tolist(), "v": V.reshape(-1, 2, 4).tolist(), "w": w},
    ):
        assert read_text(json.dumps(fields)).subject == SCHEME


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("".join(bini(SCHEME).splitlines(keepends=True)[9:]), "product 6 stands where product 1 belongs"),
        (f"{lines_of(V.T[3:])}# matrix W\n{lines_of(W.T)}", "three blocks"),
        ("p cnf 3 2\n1 -2 0\n2 3 0\n", "'p cnf'"),
        ("1 0 1\n0 1 1\n[[1, 1], [0, 1]]\n", "line 1 has numbers above the lists"),
        ("2 2 2 7\n", "84 coefficients, but 0 follow"),
    ],
)
def test_numbers_that_belong_to_something_larger(text, cause):
    with pytest.raises(InputError, match=cause):
        read_text(text)
