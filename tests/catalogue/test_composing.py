import csv
import math
import pickle
import random
from itertools import product
from types import SimpleNamespace

import pytest

import prover
from prover.algebra import Model, Ring, first_brent_failure, row_scales
from prover.algebra.cyclic import Cyclic
from prover.cataloguing import named_item
from prover.cataloguing.composing import stock
from prover.cataloguing.composing.planner import Planner
from prover.cataloguing.composing.products import gates_of_product, load_of, tensor_product
from prover.cataloguing.composing.ranks import Ranks, ranks_over, with_side
from prover.cataloguing.index import entries
from prover.cataloguing.records import largest_coefficient
from tests.running import rows_of, run
from tests.schemes import classical, shuffled, strassen
from tests.searching.starts import candidate

SMALL = list(product(range(1, 5), repeat=3))


def every_rank(held):
    """By brute force: all ranks of all sums and products, of parts of any rank."""
    ranks = {}
    for shape in SMALL:
        found = {math.prod(shape)} | {each.rank for each in held if sorted(each.sides) == sorted(shape)}
        for one, other in product(ranks, repeat=2):
            is_sum = any(
                with_side(one, k, one[k] + other[k]) == shape == with_side(other, k, shape[k])
                for k in range(3)
            )
            if is_sum:
                found |= {a + b for a in ranks[one] for b in ranks[other]}
            if tuple(a * b for a, b in zip(one, other, strict=True)) == shape:
                found |= {a * b for a in ranks[one] for b in ranks[other]}
        ranks[shape] = found
    return ranks


@pytest.mark.parametrize("seed", range(2))
def test_the_lowest_rank_is_that_of_brute_force(seed):
    rng = random.Random(seed)
    shapes = rng.sample([each for each in SMALL if min(each) >= 2 and max(each) <= 3 + seed], 3)
    held = [SimpleNamespace(sides=each, rank=math.prod(each) - rng.randint(1, 3)) for each in shapes]
    ranks = Ranks(held)
    for shape, expected in every_rank(held).items():
        assert ranks.least(shape) == min(expected)
        reached = {rank for rank in range(70) if ranks.reaches(shape, rank)}
        assert {min(expected), math.prod(shape)} <= reached <= expected


def test_no_shape_of_the_public_table_is_above_what_its_parts_reach(shared):
    rows = list(csv.DictReader((shared / "reference/ranks.tsv").read_text().splitlines(), delimiter="\t"))
    least = ranks_over(Ring.Z).least
    assert len(rows) == 680
    assert all(least(tuple(map(int, row["shape"].split("x")))) <= int(row["reachable"]) for row in rows)


@pytest.mark.parametrize("ring", list(Ring))
@pytest.mark.parametrize("sides", [(1, 2, 3), (3, 1, 2), (2, 2, 1)])
def test_a_tensor_product_multiplies_matrices_in_either_order(ring, sides):
    fast, plain = candidate(shuffled(strassen(ring), random.Random(1))), stock.classical(sides, ring)
    assert plain.scheme() == classical(*sides, ring)
    for pair in ((fast, plain), (plain, fast)):
        whole = tensor_product(*pair)
        assert (whole.sides, whole.rank) == (tuple(2 * side for side in sides), 7 * plain.rank)
        assert first_brent_failure(whole.scheme()) is None
        loads = zip(*(map(load_of, each.circuits) for each in pair), strict=True)
        assert [each.cost for each in whole.circuits] == [gates_of_product(*each) for each in loads]


@pytest.mark.parametrize(
    ("shape", "rank"), [((2, 5, 3), 26), ((7, 2, 2), 25), ((4, 4, 4), 56), ((3, 4, 4), 40)]
)
def test_every_plan_keeps_its_promise(shape, rank):
    plans = Planner(Ring.Z).plans(shape, rank)
    assert plans
    for plan in plans:
        scheme: Cyclic = plan.scheme
        assert (scheme.sides, scheme.rank) == (shape, rank) and first_brent_failure(scheme.scheme()) is None
        assert all(each.cost <= load.gates for each, load in zip(scheme.circuits, plan.loads, strict=True))


@pytest.mark.parametrize(
    ("name", "ring", "rank", "most"),
    [
        ("1x1x1", None, 1, 0),
        ("5x1x3", None, 15, 0),
        ("2x3x20", None, 100, 222),
        ("3x20x2", "GF2", 100, 276),
        ("3x3x12", None, 84, 245),
        ("3x3x3:27", None, 27, 18),
        ("4x8x4", "GF2", 94, 330),
        ("4x8x8:180", "Q", 180, 695),
        ("12x3x3", "Q", 80, 420),
        ("12x12x12", None, 1071, 4395),
    ],
)
def test_a_name_gives_a_checked_program(name, ring, rank, most):
    document = prover.read(name, ring=ring)
    scheme = document.subject
    assert "x".join(map(str, scheme.shape)) == name.partition(":")[0] and scheme.ring is Ring(ring or "Z")
    assert scheme.rank == rank and document.published <= most
    assert row_scales(scheme, document.circuits, {}) and (ring == "Q" or largest_coefficient(scheme) == 1)


def test_a_built_scheme_says_how_and_is_listed_as_it_is_audited():
    (row,) = (each for each in rows_of(run("catalogue", "3x3x12", "--json").stdout) if each["built"])
    result = prover.audit("3x3x12", steps=0)
    assert result.notes[0] == "built from the catalogue as 2 * 3x3x6:42; credit: A. Perminov"
    assert (row["name"], row["built"], row["credit"]) == ("3x3x12:84", "2 * 3x3x6:42", "A. Perminov")
    assert (row["additions"], row["lower"]) == (result.upper, result.lower)
    assert "3x3x12:84 is built as 2 * 3x3x6:42" in run("catalogue", "3x3x12").stdout
    assert pickle.loads(pickle.dumps(named_item("3x3x12:84"))).read().subject == result.subject


def test_every_entry_keeps_its_name():
    for entry in entries():
        item = named_item(f"{entry.shape}:{entry.rank}", entry.ring, entry.basis)
        assert f'"upper":{entry.additions},'.encode() in item.content[:300]
        assert entry.model != Model() or named_item(f"{entry.shape}:{entry.rank}") == item


def test_a_rank_that_only_fractions_reach_is_built_over_q_and_refused_over_z():
    assert prover.read("3x3x12:80").subject.ring is Ring.Q
    with pytest.raises(prover.InputError, match="over Q"):
        prover.read("3x3x12:80", ring="Z")


@pytest.mark.parametrize("name", ["33x2x2", "2x0x2", "999999x999999x999999"])
def test_a_side_past_the_limit_is_refused(name):
    result = run("audit", name)
    assert result.exit_code == 2 and "sides must be from 1 to 32" in result.stderr + result.stdout
