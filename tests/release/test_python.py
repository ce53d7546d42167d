"""Programs written against a release's Python API keep working."""

import doctest
import json
import pickle

import pytest

import prover
from tests.release.recording import FIRST, RELEASES
from tests.release.surface import SCHEME, samples, surface

SURFACES = {release.name: json.loads((release / "api.json").read_text()) for release in RELEASES}
for each in SURFACES.values():
    # A record is only handed out: it is not in `prover.__all__`, and may be built anew. Its members stay.
    del each["calls"]["Record"]
CALLED = [(release, name) for release, each in SURFACES.items() for name in each["calls"]]


@pytest.fixture(scope="module")
def now():
    return surface()


@pytest.fixture(scope="module")
def objects():
    return samples()


@pytest.mark.parametrize("release", SURFACES)
def test_names_members_bases_and_exit_codes_stay(now, release):
    old = SURFACES[release]
    for part in ("names", "frozen"):
        assert set(old[part]) <= set(now[part])
    for part in ("members", "bases"):
        lost = {name: set(listed) - set(now[part][name]) for name, listed in old[part].items()}
        assert not {name: each for name, each in lost.items() if each}
    assert old["exit_codes"].items() <= now["exit_codes"].items()


@pytest.mark.parametrize(("release", "name"), CALLED)
def test_a_signature_only_gains_optional_arguments(now, release, name):
    old, new = ({each: rest for each, *rest in side["calls"][name]} for side in (SURFACES[release], now))
    positional = [[each for each in side if side[each][0] != "KEYWORD_ONLY"] for side in (old, new)]
    assert positional[1][: len(positional[0])] == positional[0]
    for each, (_, default) in old.items():
        assert each in new and default in ("required", new[each][1]), each
    assert [each for each in new.keys() - old.keys() if new[each][1] == "required"] == []


@pytest.mark.parametrize(
    ("release", "name"), [(x, name) for x, name in CALLED if name in SURFACES[x]["members"]]
)
def test_an_object_is_built_from_the_releases_arguments_and_has_its_members(objects, release, name):
    sample, arguments = objects[name], SURFACES[release]["calls"][name]
    positional = [getattr(sample, each) for each, kind, _ in arguments if kind != "KEYWORD_ONLY"]
    keywords = {each: getattr(sample, each) for each, kind, _ in arguments if kind == "KEYWORD_ONLY"}
    built = pickle.loads(pickle.dumps(type(sample)(*positional, **keywords)))
    for member in SURFACES[release]["members"][name]:
        if not callable(getattr(sample, member)):
            assert getattr(built, member) == getattr(sample, member), member


def test_a_record_keeps_its_members(objects):
    record = objects["Record"]
    assert record.to_json(record.additions).items() >= {"source": record.source, "date": record.date}.items()
    assert record.standing(record.additions) == "tied"


@pytest.mark.parametrize("release", RELEASES, ids=SURFACES)
def test_the_examples_of_the_releases_guide_run(tmp_path, monkeypatch, release):
    monkeypatch.chdir(tmp_path)
    text = (release / "api.md").read_text()
    if release == FIRST:  # Its last example is a fraction that it refused, and answering is no break.
        text, _, _ = text.partition("## Errors")
    text = text.replace("every program", "a program of three separate stages")  # As the changelog says.
    examples = doctest.DocTestParser().get_doctest(text, {}, "api.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted > 20) == (0, True)


def test_every_keyword_is_taken(tmp_path):
    reading, budget = {"ring": "GF2", "key": None}, {"time": 60, "steps": 20, "seed": 3}
    auditing = {**reading, **budget, "factor": "U", "any_tensor": True, "claim": 4, "out": tmp_path}
    result = prover.audit(source=SCHEME, **auditing)
    assert (result.ring.value, result.upper, result.claim.status) == ("GF2", 4, "proved")
    assert list(result.explain()) == list(result.to_json()["factors"]) == ["U"]
    (same,) = prover.audit_collection(paths=[SCHEME], **auditing, jobs=1, scheduler=None)
    assert same.to_json() == result.to_json()
    assert prover.verify(certificate=result.certificate, source=None).status == "valid"

    searching = {
        "shape": (3, 2, 2),
        "largest": 1,
        "target": 99,
        "out": tmp_path,
        "jobs": 1,
        "scheduler": None,
    }
    found = prover.search(source=SCHEME, **reading, **budget, **searching)
    assert (found.shape, found.target, found.seed, found.record) == ((3, 2, 2), 99, 3, None)
    (path,) = prover.write(source=found, to="json", output=tmp_path / "found.json")
    assert prover.read(source=path, **reading, any_tensor=False).subject == found.scheme


def test_errors_and_interrupts_are_caught_as_before(objects):
    with pytest.raises(prover.OutsideModelError):
        prover.audit([[0.5, 1], [1, 1]], ring="Z")
    with pytest.raises(prover.FalseClaimError):
        prover.audit([[[1, 0, 0, 1]] * 7] * 3)
    with pytest.raises(KeyboardInterrupt) as caught:
        raise prover.SearchInterrupted(objects["SearchResult"])
    assert caught.value.result is objects["SearchResult"]
