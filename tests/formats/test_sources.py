"""Paths, standard input, triples, NumPy's files and objects in memory."""

import io
import os
import pickle
import sys

import numpy as np
import pytest

import prover
from prover import read
from prover.algebra import Ring
from prover.errors import InputError
from prover.formats import distinct_paths, list_items
from prover.writers.rendering import render
from tests.formats.samples import STRASSEN_EQUATIONS, as_alphatensor, files_of, karatsuba, npy, npz
from tests.schemes import classical, strassen


def test_content_decides_and_not_the_extension(tmp_path):
    path = tmp_path / "scheme.json"
    path.write_bytes(files_of(strassen(), "maple")[0])
    assert (read(path).format, read(path).subject) == ("maple", strassen())


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(STRASSEN_EQUATIONS.encode("utf-16"))))
    assert read("-").subject == strassen()


def test_what_cannot_be_opened_is_named_in_one_line(tmp_path):
    with pytest.raises(InputError, match=r"no\\nfile: can't be read: No such file"):
        read(tmp_path / "no\nfile")
    with pytest.raises(InputError, match="can't be read"):
        read(tmp_path)


def test_any_file_of_a_triple_gives_the_scheme(tmp_path):
    for suffix, text in render(strassen(), {}, "sms").items():
        (tmp_path / f"s{suffix}").write_text(text)
    paths = sorted(tmp_path.iterdir())
    assert [read(path).subject for path in paths] == [strassen()] * 3
    assert list(distinct_paths(paths)) == paths[:1]
    assert read(paths[0], key="P").subject == strassen().w.transposed()
    (tmp_path / "s_R.sms").write_text("7 4 M\n")
    with pytest.raises(InputError, match=r"s_R\.sms: .*cut off"):
        read(paths[0])
    (tmp_path / "s_R.sms").unlink()
    with pytest.raises(InputError, match=r"s_R\.sms is missing.*--key L"):
        read(paths[0])
    assert read(paths[0], key="L").subject == strassen().u


@pytest.mark.parametrize("subject", [strassen(), strassen(Ring.GF2).u, karatsuba()])
def test_the_certificate_of_an_audit(tmp_path, subject):
    result = prover.audit(subject, time=5, out=tmp_path)
    document = read(result.certificate)
    assert (document.format, document.subject, document.published) == ("certificate", subject, result.upper)


def test_an_archive_of_many_schemes(tmp_path):
    path = tmp_path / "many.npz"
    schemes = {"2,2,2": strassen(), "2,3,4": classical(2, 3, 4)}
    path.write_bytes(npz({key: as_alphatensor(each) for key, each in schemes.items()}))
    items = pickle.loads(pickle.dumps(list(list_items(path))))
    assert [item.read().subject for item in items] == list(schemes.values())
    assert read(path, key="2x3x4").subject == classical(2, 3, 4)
    with pytest.raises(InputError, match="--key '2,2,2'"):
        read(path)
    with pytest.raises(InputError, match="the keys are '2,2,2', '2,3,4'"):
        read(path, key="3,3,3")


def test_an_archive_with_an_array_a_factor():
    scheme = strassen()
    assert read(npz({"U": scheme.u.dense(), "V": scheme.v.dense(), "W": scheme.w.dense()})).subject == scheme


@pytest.mark.parametrize("dtype", ["int8", ">i4", "uint64", "float32", "bool", "complex", "object"])
@pytest.mark.parametrize("order", "CF")
def test_arrays_of_any_type(dtype, order):
    rows = [[1, 0, 1], [1, 1, 0]]
    array = np.array(rows, dtype, order=order)
    assert read(array).subject.dense() == read(npy(array)).subject.dense() == rows


def test_a_pickle_runs_nothing(tmp_path):
    class MakesAFolder:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "made"),)

    with pytest.raises(InputError, match="only NumPy arrays are admitted"):
        read(npy(np.array([MakesAFolder()])))
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize(
    "source", [None, 3, [], [[]], [1, 2], [[1], [1, 2]], [["one"]], [[None]], [[float("nan")]], {"u": 1}]
)
def test_objects_that_are_no_matrix(source):
    with pytest.raises(InputError):
        read(source)
