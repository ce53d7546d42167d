import pickle
from types import SimpleNamespace

import pytest

import prover
from prover.algebra import Basis, Ring
from prover.errors import LimitError
from prover.searching.request import Request
from tests.schemes import nested, strassen
from tests.searching.starts import candidate


def footprint(plain, times=1.0):
    return SimpleNamespace(terms=99_000, plain_seconds=plain, seconds=times * plain, admit=lambda *_: None)


def test_a_wider_model_begins_as_the_search_over_z_does():
    start = nested(strassen(), strassen())
    narrow = prover.search(start, steps=60, build=False).starts[0]
    for ring, basis in ((Ring.Z, Basis.FREE), (Ring.Q, Basis.FIXED), (Ring.Q, Basis.FREE)):
        found = prover.search(start, steps=60, build=False, ring=ring, basis=basis)
        assert (found.ring, found.basis) == (ring, basis)
        assert (found.starts[0].first, found.starts[0].best) == (narrow.first, narrow.best)


def test_the_search_leaves_time_for_its_end_and_as_much_in_every_model():
    request = Request.of(time=10)
    narrow, wide, heavy = (request.search_budget(footprint(0.5, each)).seconds for each in (1, 3, 8))
    assert heavy < wide == narrow == 9
    assert Request.of(steps=100).search_budget(footprint(5)).steps == 95


def test_a_time_that_would_be_overrun_is_refused_and_the_advice_works():
    with pytest.raises(LimitError, match=r"big: .* can't be searched in 2 s.* --time 6 or more"):
        Request.of(time=2).admit("big", footprint(1, 2))
    for asked in ({"time": 6}, {"time": 0}, {"steps": 1}):
        Request.of(**asked).admit("big", footprint(1, 2))


def test_starts_are_built_only_where_there_is_time_to_try_them():
    builds = [Request.of(**asked).builds(footprint(1)) for asked in ({"time": 5}, {"time": 10}, {"steps": 1})]
    assert builds == [False, True, True]


def test_what_a_worker_has_worked_out_about_a_scheme_stays_there():
    sent = candidate(strassen())
    honest = sent.score, sent.scheme()
    vars(sent).update(score=(0, 0), _scheme=None)
    received = pickle.loads(pickle.dumps(sent))
    assert (received.score, received.scheme()) == honest
