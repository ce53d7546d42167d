import itertools
from dataclasses import replace

import numpy as np
import pytest

import prover
from prover.algebra import LinearMap, Ring, Scheme, first_brent_failure
from prover.cataloguing.records import largest_coefficient
from prover.searching import coordinator
from prover.searching.rounds import run_round
from prover.workers.executor import WorkerLostError
from tests.brute_force import brute_force_cost
from tests.schemes import classical, nested, strassen
from tests.searching.starts import sheared, wide_strassen


def least_cost_in_any_basis(scheme):
    """Brute force over GF(2). Every 2x2 scheme of rank 7 is Strassen's in some basis (de Groote, 1978)."""
    squares = (np.reshape(each, (2, 2)) for each in itertools.product((0, 1), repeat=4))
    group = [each for each in squares if round(np.linalg.det(each)) % 2]
    inverses = [np.round(np.linalg.inv(each)).astype(int) for each in group]
    u, v, w = (np.reshape(each.dense(), (7, 2, 2)) for each in (scheme.u, scheme.v, scheme.w))

    def costs(forms):
        moved = ([(left @ forms @ right % 2).reshape(7, 4).tolist() for right in inverses] for left in group)
        return [[brute_force_cost(LinearMap.from_dense(rows, Ring.GF2)) for rows in line] for line in moved]

    a, b, c = costs(u), costs(v), costs(w.transpose(0, 2, 1))
    return 3 + min(a[i][k] + b[k][j] + c[j][i] for i, k, j in itertools.product(range(6), repeat=3))


def test_the_search_finds_what_brute_force_finds():
    least = least_cost_in_any_basis(strassen(Ring.GF2))
    assert least < prover.audit(strassen(Ring.GF2)).lower
    assert [prover.search(strassen(Ring.GF2), steps=20, seed=seed).upper for seed in range(5)] == [least] * 5


def test_strassen_becomes_winograd():
    found = prover.search(strassen(), steps=20)
    assert (found.upper, found.verdict, found.record.standing(found.upper)) == (15, "optimal", "tied")
    assert first_brent_failure(found.scheme) is None and prover.verify(found)
    assert prover.read(prover.write(found, "reduced-json").encode()).published == 15


def test_blocks_come_to_share_their_forms_of_a():
    assert prover.search(wide_strassen(3), steps=400, target=4 + 3 * 11, build=False).upper == 4 + 3 * 11


def test_steps_and_seed_repeat_exactly():
    first, again, other = (
        prover.search(nested(strassen(), strassen()), steps=60, seed=seed, build=False) for seed in (1, 1, 2)
    )
    assert first.factors == again.factors and first.scheme == again.scheme != other.scheme


def test_a_target_ends_an_endless_search():
    found = prover.search(strassen(), time=float("inf"), target=16)
    assert found.upper <= 16 and found.to_json()["target"] == {"additions": 16, "met": True}


def test_the_rank_stays_even_where_it_could_fall():
    found = prover.search(classical(2, 2, 2), steps=100)
    assert (found.rank, found.upper, found.record) == (8, 4, None)


@pytest.mark.parametrize("shape", [(1, 1, 1), (1, 4, 1), (3, 1, 2)])
def test_shapes_with_a_side_of_one(shape):
    n, m, p = shape
    assert prover.search(classical(*shape), steps=5).upper == n * p * (m - 1)


def test_another_orientation_costs_what_was_promised():
    found = prover.search(nested(classical(1, 2, 1), strassen()), steps=100)
    shape, cost = found.cheapest_orientation
    assert (shape, cost) == ((4, 2, 2), found.upper - 4)
    turned = prover.search(found, shape=shape, steps=0)
    assert (turned.shape, turned.upper, turned.published) == (shape, cost, None)


def test_a_start_with_larger_coefficients_is_searched_and_said_to_be():
    start = sheared(strassen(), 3)
    stuck = prover.search(start, steps=0)
    assert largest_coefficient(stuck.scheme) > 1 and stuck.record is None and "not ternary" in stuck.notes[0]
    assert prover.search(start, steps=50).upper == 15


def with_zero_product(scheme):
    maps = (scheme.u, scheme.v, scheme.w)
    return Scheme(*(replace(each, rows=(*each.rows, ())) for each in maps), scheme.shape)


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        (strassen().u, {}, "needs a scheme that multiplies matrices"),
        (with_zero_product(strassen()), {}, "product 8 is zero"),
        (sheared(strassen(), 100), {}, "takes up to 63"),
        (sheared(strassen(), 2), {"largest": 1}, "can't be 1"),
        (strassen(), {"largest": 64}, "from 1 to 63"),
        (strassen(), {"shape": "2x2x3"}, "not an orientation"),
        (strassen(), {"shape": "2x2"}, "three numbers"),
        (strassen(), {"target": -1}, "target must be"),
        (strassen(), {"time": "soon"}, "time must be"),
        (strassen(), {"jobs": -1}, "jobs must be"),
    ],
)
def test_wrong_calls_are_named(source, options, cause):
    with pytest.raises(prover.InputError, match=cause):
        prover.search(source, **options)


def test_a_cheap_forgery_from_a_worker_is_never_believed(monkeypatch, caplog):
    rounds = []

    def forging(task):
        end = run_round(task)
        rounds.append(task)
        a, _, c = end.best.circuits
        return replace(end, best=replace(end.best, circuits=(a, a, c))) if len(rounds) == 1 else end

    monkeypatch.setattr(coordinator, "run_round", forging)
    assert prover.verify(prover.search(strassen(), steps=20))
    assert len(rounds) == 2 and "Brent" in caplog.text


def test_workers_that_keep_dying_end_the_run(monkeypatch):
    def dying(task):
        raise WorkerLostError("it died")

    monkeypatch.setattr(coordinator, "run_round", dying)
    with pytest.raises(WorkerLostError, match="in a row"):
        prover.search(strassen(), steps=20)


def test_the_3x3_record_is_reached_from_sixty(shared):
    (start,) = (shared / "data" / "collection").glob("3x3x3_*_cr60_*")
    found = prover.search(start, steps=30_000, target=55)
    assert (found.published, found.upper) == (60, 55)
