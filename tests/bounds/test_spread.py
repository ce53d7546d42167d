"""One scheme on many workers. Each search here ends by proof, so no test depends on the clock."""

import pickle
import random
from dataclasses import replace

import pytest

import prover
from prover.algebra import LinearMap, Ring, naive_circuit
from prover.auditing.certificate import certificate_bytes
from prover.auditing.run import audit_document
from prover.auditing.settings import Settings
from prover.bounds.budget.limits import Budget
from prover.bounds.contests import lanes
from prover.workers.executor import Done, InlineExecutor, WorkerLostError
from tests.bounds.lower_checks import dense_map
from tests.brute_force import brute_force_cost, random_map
from tests.running import audit_rows, hard_scheme

LONG = Settings(Budget(seconds=600))


class Pretended(InlineExecutor):
    """Three workers in this process, with what they send passed through `tamper`."""

    slots = 3

    def __init__(self, tamper=lambda done: done):
        super().__init__()
        self.tamper, self.turns = tamper, []

    def submit_to(self, place, tag, function, argument):
        if function is lanes.take_turn:
            self.turns.append((place, argument))
        self.submit(tag, function, pickle.loads(pickle.dumps(argument)))

    def next_done(self, patience=0):
        done = super().next_done()
        return self.tamper(done) if done.value else done


def spread(source, executor):
    return audit_document(prover.read(source), LONG, executor=executor)


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
def test_shared_bounds_meet_at_the_cost_that_brute_force_finds(ring):
    rng, searched = random.Random(ring.value), 0
    for _ in range(40):
        linear_map, executor = random_map(rng, ring, most_inputs=4), Pretended()
        cost = brute_force_cost(linear_map, most_auxiliaries=2)
        if cost is not None and linear_map.rows and linear_map.inputs:
            result = spread(linear_map, executor)
            assert (result.lower, result.upper, bool(prover.verify(result))) == (cost, cost, True)
            searched += bool(executor.turns)
    assert searched > 5


def test_every_worker_gets_lanes_and_each_lane_stays_in_its_place():
    executor = Pretended()
    assert spread(prover.read("cn122").subject, executor).upper == 55
    homes = {(turn.key, place) for place, turn in executor.turns}
    assert len(homes) == len(dict(homes)) and {place for _, place in homes} == {0, 1, 2}
    assert not lanes._kept


def test_two_slots_take_turns_among_a_place_for_each_map():
    class TwoSlots(Pretended):
        slots, most = 2, 0

        def submit_to(self, place, tag, function, argument):
            super().submit_to(place, tag, function, argument)
            self.most = max(self.most, self.pending * (function is lanes.take_turn))

    executor = TwoSlots()
    assert spread(prover.read("cn122").subject, executor).upper == 55
    assert ({place for place, _ in executor.turns}, executor.most) == ({0, 1, 2}, 2)


def test_one_lane_of_a_prover_does_the_systematic_searches_for_all():
    class Brief(Pretended):
        slots = 4

        def submit_to(self, place, tag, function, argument):
            if len(self.turns) == 150:
                raise KeyboardInterrupt
            super().submit_to(place, tag, function, replace(argument, steps=0.1))

    executor = Brief(lambda done: replace(done, value=replace(done.value, milliseconds=200.0)))
    spread(dense_map(random.Random(1), Ring.Z, 11, 12, (0, 1)), executor)
    lanes._kept.clear()
    starts = {turn.key: turn.start for _, turn in executor.turns if turn.start}
    proving = [(starts[turn.key][1], turn.emphasis) for _, turn in executor.turns if not turn.shortens]
    assert {emphasis for seed, emphasis in proving if seed} == {0}
    assert min(emphasis for seed, emphasis in proving if not seed) == 1 < max(each for _, each in proving)


def test_a_lane_whose_worker_dies_starts_again():
    deaths = iter(range(3))

    def die(done):
        if next(deaths, None) is None:
            return done
        lanes._kept.clear()
        return Done(done.tag, error=WorkerLostError("died"))

    result = spread(prover.read("cn122").subject, Pretended(die))
    assert (result.lower, result.upper) == (55, 55)
    with pytest.raises(WorkerLostError):
        spread(hard_scheme(), Pretended(lambda done: Done(done.tag, error=WorkerLostError("died"))))


WRONG = naive_circuit(LinearMap.from_dense([[1, 1, 0, 0], [0, 0, 1, 1]]))
NO_PROOF = {"modulo2": False, "transposed": False, "excess": 2, "steps": []}


@pytest.mark.parametrize("lie", [{"upper": 2, "circuit": WRONG}, {"lower": 4, "evidence": NO_PROOF}])
def test_nothing_that_a_worker_sends_is_believed(lie):
    def lying(done):
        standing = replace(done.value.standing, **{"circuit": None, "evidence": None, "searched": 2} | lie)
        return Done(done.tag, replace(done.value, standing=standing))

    with pytest.raises(prover.ReplayError):
        spread([[1, 1, 1, 0], [1, 1, 0, 1]], Pretended(lying))


def test_ctrl_c_keeps_the_best_so_far():
    turns = iter(range(12))

    def interrupt(done):
        if next(turns, None) is None:
            raise KeyboardInterrupt
        return done

    result = spread(hard_scheme(), Pretended(interrupt))
    assert result.interrupted and prover.verify(result)
    assert result.upper < prover.audit(hard_scheme(), steps=0).upper
    lanes._kept.clear()


def test_processes_share_one_scheme_but_steps_repeat():
    (row,) = audit_rows("cn122", "--jobs", 2, "--time", 600)
    assert (row["lower"], row["upper"]) == (55, 55)
    alone, shared = (prover.audit(hard_scheme(), steps=20, jobs=jobs) for jobs in (1, 2))
    assert certificate_bytes(alone) == certificate_bytes(shared)


def test_a_cluster_shares_one_scheme(dask_cluster):
    address, _ = dask_cluster
    result = prover.audit(prover.read("cn122").subject, time=600, scheduler=address)
    assert (result.lower, result.upper) == (55, 55)
    assert prover.audit("cn122", steps=100, scheduler=address).verdict == "optimal"
