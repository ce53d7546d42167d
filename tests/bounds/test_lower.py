import json
import math
import random
import re
import signal
import threading
from pathlib import Path
from types import SimpleNamespace

import pytest

from prover import read
from prover.algebra import Basis, LinearMap, Ring
from prover.bounds.lower.prover import LowerProver
from tests.bounds.lower_checks import Certificates, dense_map, planted_map, side_by_side
from tests.brute_force import brute_force_cost
from tests.schemes import shuffled

UNREACHABLE = 10**6


def hard_map():
    return dense_map(random.Random(1), Ring.Z, 16, 30)


def published(shared, shape):
    (path,) = (shared / "data" / "collection").glob(f"{shape}_*")
    return read(path).subject


@pytest.mark.parametrize(("shape", "cost"), [("2x3x3", 15), ("2x3x4", 18), ("2x3x16", 72), ("2x3x6", 30)])
def test_published_maps_that_need_many_auxiliaries(shared, shape, cost, tmp_path):
    linear_map = shuffled(published(shared, shape), random.Random(2)).v
    prover, certificates = LowerProver(linear_map), Certificates()
    prover.run(10_000, math.inf, cost)
    assert prover.bound == cost
    certificates.add(linear_map, prover)
    certificates.check_with_node(tmp_path)


@pytest.mark.parametrize(
    ("page", "place", "ring", "rows", "cost"),
    [
        ("reference/evidence.md", 0, Ring.Z, ["11100", "10011"], 4),
        ("reference/evidence.md", 1, Ring.GF2, ["10111", "11110", "11000", "00101"], 6),
        ("methods/lower-bounds.md", 0, Ring.GF2, ["10111", "11110", "11000", "00101"], 6),
    ],
)
def test_the_worked_examples_hold(page, place, ring, rows, cost):
    text = (Path(__file__).resolve().parents[2] / "docs" / page).read_text(encoding="utf-8")
    example = re.findall(r"```json(.*?)```", text, re.DOTALL)[place]
    linear_map = LinearMap.from_dense([list(map(int, row)) for row in rows], ring)
    Certificates().add(linear_map, SimpleNamespace(bound=cost, evidence=lambda: json.loads(example)))


def test_a_wide_map_is_bounded_through_its_transpose(tmp_path):
    linear_map = dense_map(random.Random(3), Ring.Z, 20, 5).over(Ring.GF2)
    repeated = LinearMap(20, (*linear_map.rows, linear_map.rows[0], ((4, 1),), ()), Ring.GF2)
    prover, certificates = LowerProver(repeated), Certificates()
    prover.run(500, math.inf, UNREACHABLE)
    assert prover.evidence()["transposed"]
    assert prover.circuit().computes(repeated)
    assert prover.circuit().cost == prover.bound
    certificates.add(repeated, prover)
    certificates.check_with_node(tmp_path)


def test_a_dense_map_whose_quotients_overflow_is_searched_mod_2_too():
    linear_map = dense_map(random.Random(4), Ring.Z, 40, 60)
    prover = LowerProver(linear_map)
    prover.run(60, math.inf, UNREACHABLE)
    search = next(each for each in prover._searches if each.modulo2)
    assert prover.bound >= search.bound > linear_map.floor + 20
    Certificates().add(linear_map, search)


def test_the_bounds_of_independent_blocks_add_up_where_quotients_prove_them():
    block = whole = LinearMap.from_dense([[1, 1, 1, 1]])
    for _ in range(40):
        whole = side_by_side(whole, block)
    prover = LowerProver(whole)
    prover.run(200, math.inf, UNREACHABLE)
    assert prover.bound == 41 * 3


@pytest.mark.parametrize("basis", Basis)
@pytest.mark.parametrize("ring", Ring)
def test_a_large_map_gets_a_long_chain_at_once(ring, basis, tmp_path):
    linear_map = planted_map(random.Random(5), ring, 60, 400, 200)
    prover, certificates = LowerProver(linear_map, basis=basis), Certificates()
    prover.run(8, math.inf, UNREACHABLE)
    greedy = prover.bound
    assert prover.evidence()["excess"] >= 40
    prover.run(80, math.inf, UNREACHABLE)
    assert greedy <= prover.bound <= 400
    certificates.add(linear_map, prover, basis)
    certificates.check_with_node(tmp_path)


def test_steps_and_seed_repeat_exactly():
    def evidence(seed):
        prover = LowerProver(hard_map(), seed)
        assert 20 <= prover.run(20, math.inf, UNREACHABLE) < 22
        return prover.evidence()

    assert evidence(1) == evidence(1) != evidence(2)


def test_it_stops_at_the_bound_asked_for():
    prover = LowerProver(hard_map())
    assert prover.run(1000, math.inf, hard_map().floor + 2) < 5
    assert prover.bound >= hard_map().floor + 2


def test_a_proof_too_large_to_write_down_is_searched_but_not_certified():
    linear_map = LinearMap.from_dense([[23]])
    prover = LowerProver(linear_map, allowance=2e-4)
    prover.run(300, math.inf, UNREACHABLE)
    assert prover.bound < prover.searched <= brute_force_cost(linear_map, 5)
    assert len(json.dumps(prover.evidence(), separators=(",", ":"))) < 2e-4 * 1.4e6 + 100
    Certificates().add(linear_map, prover)


@pytest.mark.parametrize("linear_map", [LinearMap(0, ()), LinearMap(3, ()), LinearMap(2, ((), ((1, -1),)))])
def test_a_map_without_targets_is_finished_at_once(linear_map):
    prover = LowerProver(linear_map)
    prover.run(math.inf, math.inf, UNREACHABLE)
    assert prover.finished
    assert prover.bound == 0


def test_a_map_past_the_checkers_limits_keeps_its_floor():
    rows = tuple(((i, 1), (i + 1, 1), (i + 2, 1)) for i in range(3000))
    prover = LowerProver(LinearMap(3002, rows))
    assert prover.finished
    assert prover.run(5, math.inf, UNREACHABLE) == 0
    assert prover.bound == 3000


def test_a_map_crowded_with_triangles_gets_a_bound():
    rows = [[number >> bit & 1 for bit in range(12)] for number in range(1, 512)] + [[1] * 12]
    linear_map = LinearMap.from_dense(rows, Ring.GF2)
    prover = LowerProver(linear_map)
    prover.run(300, math.inf, linear_map.floor + 2)
    assert prover.bound == linear_map.floor + 2
    Certificates().add(linear_map, prover)


@pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="needs POSIX signals")
def test_the_kernel_lets_other_threads_run_and_stops_at_ctrl_c():
    """The timer's thread needs the GIL to send the signal, and nothing else ends the kernel's run."""
    linear_map = hard_map()
    prover = LowerProver(linear_map)
    prover.run(1, math.inf, UNREACHABLE)
    kernel = prover._searches[0]._kernel
    timer = threading.Timer(0.2, signal.pthread_kill, (threading.get_ident(), signal.SIGINT))
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            kernel.run(math.inf, 60, UNREACHABLE)
    finally:
        timer.join()
    assert not kernel.finished
    assert prover.run(2, math.inf, UNREACHABLE) >= 2
    Certificates().add(linear_map, prover)
