from dataclasses import replace

import pytest

from prover import read
from prover.algebra import Ring
from prover.errors import InputError, OutputError, ProverError
from prover.formats import Document
from prover.writers.table import FORMATS, TABLE, Use
from prover.writers.writing import write
from tests.schemes import strassen
from tests.writers.subjects import circuits_of, result_of


@pytest.mark.parametrize("to", [each.name for each in TABLE if each.use is not Use.COEFFICIENTS])
def test_a_wrong_circuit_is_never_written(to, tmp_path):
    result = result_of(strassen(), "strassen.json")
    wrong = replace(result.factors["U"], circuit=result.circuits["V"])
    with pytest.raises(ProverError, match="for U does not compute"):
        write(
            replace(result, factors={**result.factors, "U": wrong}),
            to,
            tmp_path / "out",
            width=8 if to == "verilog" else None,
        )
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("to", ["json", "reduced-json", "python", "svg"])
def test_the_file_holds_the_returned_text(to, tmp_path):
    result = result_of(strassen(), "strassen.json")
    assert write(result, to, tmp_path / "out") == (tmp_path / "out",)
    assert (tmp_path / "out").read_text(encoding="utf-8") == write(result, to)


def test_takes_paths_documents_subjects_and_lists(tmp_path):
    document = Document("strassen", "object", strassen(), circuits_of(strassen()))
    [path] = write(document, "reduced-json", tmp_path / "strassen.json")
    assert (read(path).subject, read(path).published) == (strassen(), 18)
    assert "7 multiplications, 18 additions" in write(path, "c")
    assert "over GF(2)" in write(strassen(Ring.GF2), "c")
    assert "y2 = x1 - x2" in write([[1, 1], [1, -1]], "python")


def test_an_unknown_format_lists_the_known_ones():
    with pytest.raises(InputError, match=", ".join(FORMATS)):
        write(strassen(), "fortran")


def test_an_output_that_cannot_be_written(tmp_path):
    with pytest.raises(OutputError, match="can't be written"):
        write(strassen(), "c", tmp_path / "missing" / "out.c")


@pytest.mark.parametrize(
    ("to", "name", "cause"),
    [
        ("python", "mine", "no use for a name"),
        ("verilog", "module", "keyword"),
        *(("c", name, "must be a letter") for name in ("", "2x2", "a-b", "a\n", "x; int y", 3)),
    ],
)
def test_a_name_that_would_not_compile_is_refused(to, name, cause):
    with pytest.raises(InputError, match=cause):
        write(b"y = a ^ b\n", to, name=name)
