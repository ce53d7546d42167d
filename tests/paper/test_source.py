import hashlib
import json
from dataclasses import replace

import pytest

from prover.errors import InputError
from prover.paper import source
from prover.paper.source import read_source
from prover.paper.tensor import COLUMN_MAJOR, cn122
from tests.schemes import strassen


@pytest.fixture
def cited(monkeypatch):
    """A file that stands in for Perminov's: the same tensor with nothing shared, cited by its own hash."""
    scheme = cn122()
    stages = {"u": scheme.u, "v": scheme.v, "w": scheme.w.with_inputs_moved(COLUMN_MAJOR).transposed()}
    fields = {"n": [3, 3, 3], "m": 23, "z2": False, "complexity": {"naive": 122, "reduced": 122}}
    for name, stage in stages.items():
        fields[f"{name}_fresh"] = []
        fields[name] = [[{"index": index, "value": value} for index, value in row] for row in stage.rows]
    text = (json.dumps(fields, indent=1) + "\n").replace("\n", "\r\n")
    sha256 = hashlib.sha256(text.encode()).hexdigest()
    monkeypatch.setattr(source, "CITATION", replace(source.CITATION, sha256=sha256))
    return text


def read(tmp_path, data, scheme=None):
    (tmp_path / "source.json").write_bytes(data)
    return read_source(str(tmp_path / "source.json"), scheme or cn122())


def test_the_costs_come_from_the_file(tmp_path, cited):
    found = read(tmp_path, cited.encode())
    assert found.declared_cost == sum(found.stage_costs.values()) == 122
    assert not found.notes


@pytest.mark.parametrize(
    ("save", "cause"),
    [
        (lambda text: text.replace("\r\n", "\n").encode(), "line ends"),
        (lambda text: text.replace("\r\n", "\r").encode(), "line ends"),
        (lambda text: text.rstrip().encode(), "line ends"),
        (lambda text: text.replace("\r\n", " \r\n").encode(), "line ends"),
        (lambda text: text.encode("utf-8-sig"), "byte-order mark"),
        (lambda text: text.encode("utf-16"), "another encoding"),
    ],
)
def test_a_file_saved_again_gives_the_same_figures_and_says_why_its_hash_differs(
    tmp_path, cited, save, cause
):
    found = read(tmp_path, save(cited))
    assert replace(found, notes=()) == read(tmp_path, cited.encode())
    assert cause in found.notes[0]


def test_another_file_is_refused(tmp_path, cited):
    with pytest.raises(InputError, match="in more than its line ends"):
        read(tmp_path, cited.replace('"m": ', '"m":').encode())
    with pytest.raises(InputError, match="does not hold the paper's tensor"):
        read(tmp_path, cited.encode(), strassen())
    with pytest.raises(InputError, match=r"source\.json"):
        read(tmp_path, cited[:900].encode())
    with pytest.raises(InputError, match="too large"):
        read(tmp_path, cited.encode() + b" " * 2**20)
