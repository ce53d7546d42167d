import doctest
import json
import subprocess
import sys

import numpy as np
import pytest

import prover
from tests.running import ROOT, collection
from tests.schemes import strassen


def test_the_examples_of_the_guide_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs" / "guide" / "api.md").read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, "api.md", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert (failed, attempted > 10) == (0, True)


def test_importing_loads_no_search_and_no_dependency():
    code = "import prover, sys; print(*(name for name in sys.modules if name.startswith('prover')))"
    loaded = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True).stdout
    assert sorted(loaded.split()) == ["prover", "prover.errors"]


def test_every_public_name_exists():
    assert all(callable(getattr(prover, name)) for name in prover.__all__)
    assert not hasattr(prover, "no_such_name")


def test_lists_and_arrays_give_one_result_and_nothing_is_printed(capfd):
    scheme = strassen()
    lists = [each.dense() for each in (scheme.u, scheme.v, scheme.w)]
    results = [prover.audit(each, steps=np.int64(50)) for each in (lists, [np.array(each) for each in lists])]
    assert [(each.shape, each.upper) for each in results] == [((2, 2, 2), 18)] * 2
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    "wrong",
    [
        {"time": -1},
        {"time": float("nan")},
        {"time": "3"},
        {"steps": True},
        {"seed": 1.5},
        {"claim": -1},
        {"factor": "X"},
        {"factor": "F"},
        {"ring": "R"},
        {"out": 3},
    ],
    ids=str,
)
def test_a_wrong_argument_is_an_input_error(wrong):
    with pytest.raises(prover.InputError):
        prover.audit(strassen(), **wrong)


def test_verify_takes_a_path_bytes_parsed_json_or_a_result(tmp_path):
    result = prover.audit(strassen(), out=tmp_path)
    (path,) = tmp_path.glob("*.json")
    parsed = json.loads(path.read_bytes())
    for certificate in (result, result.certificate, path, path.read_bytes(), parsed):
        assert prover.verify(certificate).figures["upper"] == 18
    assert not prover.verify(parsed | {"lower": 17})
    for nonsense in (tmp_path / "missing", b"{", {}, 3):
        with pytest.raises(prover.InputError):
            prover.verify(nonsense)


def test_a_collection_gives_results_and_failures_in_order(tmp_path):
    folder = collection(tmp_path / "in", 2, strassen())
    (folder / "scheme00b.json").write_text("{")
    for _ in ("audited", "recalled"):
        first, bad, last = prover.audit_collection(folder, out=tmp_path / "out")
        assert (type(bad), bad.exit_code) == (prover.AuditFailure, 2)
        assert first == prover.audit(folder / "scheme00.json", out=tmp_path / "out")
        assert last.subject == prover.read(folder / "scheme01.json").subject
