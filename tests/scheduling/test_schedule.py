"""Schedules are lean, and the replay that checks them rejects wrong ones."""

import random
from dataclasses import replace
from itertools import permutations

import pytest

from prover.algebra import Ring, Scheme, naive_circuit, replayed_subject, stage_maps
from prover.scheduling import Buffer, Multiplication, Pass, Schedule, Sum, ordering, schedule, temporaries
from prover.scheduling.dataflow import dataflow
from prover.scheduling.replay import runs
from prover.scheduling.statements import listing
from tests.scheduling.programs import at_the_floor, random_program, winograd
from tests.schemes import classical, nested, shuffled, strassen


def naive(scheme):
    return {name: naive_circuit(stage) for name, stage in stage_maps(scheme).items()}


def additions(plan):
    return sum(len(each.terms) - 1 for step in plan.steps if isinstance(step, Pass) for each in step.sums)


@pytest.mark.parametrize("ring", Ring)
def test_every_shortest_circuit_of_winograds_scheme_needs_two_temporaries(ring):
    for seed in range(60):
        rng = random.Random(seed)
        scheme = shuffled(winograd(ring), rng)
        plan = schedule(scheme, at_the_floor(scheme, rng))
        assert (len(plan.temporaries), additions(plan)) == (2, 15), seed


def test_the_schoolbook_product_needs_one_temporary_or_none():
    assert temporaries(classical(3, 3, 3), naive(classical(3, 3, 3)), {}) == 1
    assert temporaries(classical(3, 1, 3), naive(classical(3, 1, 3)), {}) == 0


def test_only_whole_matrix_products_have_temporaries():
    scheme = strassen()
    assert temporaries(scheme.u, {"F": naive_circuit(scheme.u)}, {}) is None
    assert temporaries(scheme, {"U": naive_circuit(scheme.u)}, {}) is None
    assert temporaries(Scheme(scheme.u, scheme.v, scheme.w, None), naive(scheme), {}) is None


@pytest.mark.parametrize("ring", Ring)
@pytest.mark.parametrize("most_work", [ordering.MOST_WORK, 0])
def test_a_schedule_has_the_stated_temporaries_and_no_more_additions(ring, most_work, monkeypatch):
    monkeypatch.setattr(ordering, "MOST_WORK", most_work)
    for seed in range(30):
        scheme, circuits, conversions = random_program(seed, ring, free=seed % 2)
        plan = schedule(replayed_subject(scheme, circuits), circuits)
        assert len(plan.temporaries) == temporaries(scheme, circuits, conversions), seed
        assert all(plan.temporaries), seed
        assert additions(plan) <= sum(each.cost for each in circuits.values()), seed


@pytest.mark.parametrize("ring", Ring)
def test_each_block_of_c_is_written_once_and_before_that_is_a_draft(ring):
    for seed in range(10):
        scheme, circuits, _ = random_program(seed, ring)
        steps = schedule(scheme, circuits).steps
        writes = [each for step in steps for each in (step.sums if isinstance(step, Pass) else [step])]
        results = [each.target for each in writes if not (each.target.temporary or each.target.draft)]
        assert sorted(results) == [Buffer("C", False, block) for block in range(scheme.w.inputs)], seed


def test_the_search_finds_the_best_of_all_orders():
    for scheme, circuits in (
        (strassen(), naive(strassen())),
        (winograd(), at_the_floor(winograd(), random.Random(1))),
    ):
        flow = dataflow(circuits, scheme.ring)
        best = min(listing(flow, order).temporaries for order in permutations(flow.products))
        assert min(listing(flow, order).temporaries for order in ordering.orders(flow)) == best


def test_sums_that_share_nothing_need_three_temporaries_at_any_size():
    scheme = nested(strassen(), nested(strassen(), strassen()))
    assert len(schedule(scheme, naive(scheme)).temporaries) <= 3


def forgeries(plan):
    """Each differs from `plan` in one place."""
    elsewhere = [Buffer(kind, temporary, 0) for kind in "ABC" for temporary in (False, True)]
    for index, step in enumerate(plan.steps):
        if isinstance(step, Multiplication):
            wrong = [step._replace(left=step.right, right=step.left), step._replace(row=(step.row + 1) % 7)]
            wrong.append(step._replace(target=step.target._replace(draft=not step.target.draft)))
            wrong += [step._replace(target=other) for other in elsewhere if other != step.target]
        else:
            wrong = [step._replace(stored=step.stored[1:])]
            for number, each in enumerate(step.sums):
                (constant, source), *others = each.terms
                for terms in (((-constant, source), *others), tuple(others)):
                    sums = (*step.sums[:number], each._replace(terms=terms), *step.sums[number + 1 :])
                    wrong.append(step._replace(sums=sums))
        for steps in [(), *((each,) for each in wrong)]:
            yield replace(plan, steps=plan.steps[:index] + steps + plan.steps[index + 1 :])
    yield replace(plan, temporaries=plan.temporaries[:1])
    yield replace(plan, temporaries=("A", "B"))


def test_the_replay_rejects_forgeries():
    scheme = winograd()
    plan = schedule(scheme, at_the_floor(scheme, random.Random(0)))
    assert runs(plan, scheme)
    assert not runs(plan, strassen())
    assert [runs(each, scheme) for each in forgeries(plan)].count(True) == 0


def test_the_replay_rejects_a_product_written_over_its_operand():
    scheme = classical(1, 1, 1)
    (a, b, c), (x, z) = (Buffer(kind, False, 0) for kind in "ABC"), (Buffer(kind, True, 0) for kind in "AC")

    def through(target):
        steps = Pass((Sum(x, ((1, a),)),), (x,)), Multiplication(target, x, b, 0)
        return Schedule((*steps, Pass((Sum(c, ((1, target),)),), (c,))), ("AC", "C"))

    assert runs(through(z._replace(number=1)), scheme)
    assert not runs(through(z), scheme)
