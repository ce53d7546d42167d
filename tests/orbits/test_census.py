"""`census`, as a user meets it."""

import json
import random
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

import prover
from prover.algebra import Basis, Ring, first_brent_failure, row_scales
from prover.auditing.certificate import certificate_bytes
from prover.bounds.budget.limits import Budget
from prover.cataloguing.classes import class_name
from prover.counting import certifying, coordinator
from prover.counting.signs import with_signs
from prover.counting.state import Member, packed
from prover.kernel.bit_schemes import to_bits
from prover.searching.candidate import Problem
from tests.orbits import brute
from tests.running import rows_of, run, save
from tests.schemes import classical, strassen

SCHOOLBOOK = classical(2, 2, 2)


def small(**options):
    return prover.census(SCHOOLBOOK, **{"steps": 1000, "build": False, "cap": 8, **options})


def test_each_minimum_is_that_of_brute_force_and_no_class_comes_twice():
    result = small()
    schemes = [each.result().subject for each in result.members]
    assert [brute.orbit_minimum(each) for each in schemes] == [each.upper for each in result.members]
    assert len({str(brute.least_of_class(each)) for each in schemes}) == len(schemes) > 2
    assert sum(result.classes.values()) == result.total > len(schemes)
    assert result.best == 4 and "open" not in result.classes


def test_no_class_within_the_cap_is_counted_above_it():
    rng, listed = random.Random(1), {each.name for each in small().members}
    near = [brute.wandered(SCHOOLBOOK, rng, flips=rng.randrange(4)) for _ in range(25)]
    within = [brute.orbit_minimum(each) <= 8 for each in near]
    assert [class_name(each) in listed for each in near] == within and len(set(within)) == 2


def test_with_a_free_basis_it_counts_the_cores():
    result = small(basis="free", cap=6)
    assert [brute.core_minimum(each.result().subject) for each in result.members[:3]] == [
        each.lower for each in result.members[:3]
    ]
    assert all(each.result().model.free and each.lower == each.upper for each in result.members)


def test_the_folder_verifies_and_a_record_is_lifted_and_announced(tmp_path):
    out, plot, page = tmp_path / "out", tmp_path / "plot.svg", tmp_path / "page.html"
    done = run(
        "census",
        "cn122",
        "--steps",
        900,
        "--cap",
        56,
        "--out",
        out,
        "--json",
        "--report",
        plot,
        "--report",
        page,
    )
    (row,) = rows_of(done.stdout)
    assert row["classes"]["55"] == 1 and row["classes"]["56"] > 1 and row["classes"]["more"] > 100
    assert row["members"][0]["ring"] == "Z" and "ties the public record of 55, lifted to Z" in done.stderr
    count = len(row["members"])
    assert len(list(out.glob("*.json"))) == 2 * count
    assert f"{count} of {count} valid" in run("verify", out).stdout
    assert {"55", "over 56", f"{row['classes']['more']:,}"} <= set(
        ElementTree.parse(plot).getroot().itertext()
    )
    assert "over 56" in page.read_text()


def test_a_core_at_the_record_is_lifted_with_its_bound_mod_2():
    (member,) = prover.census(strassen(), basis="free", steps=100, build=False).members
    assert (member.lower, member.upper, member.ring) == (12, 12, Ring.Z)
    assert all(each.evidence["modulo2"] for each in member.result().factors.values())


def test_signs_are_found_only_where_they_exist():
    rng = random.Random(1)
    for name, lifts in (("2x3x3", True), ("4x4x4:47", False)):
        result = prover.audit(name, ring="GF2", steps=0)
        found = with_signs(result.subject, result.programs, rng)
        assert bool(found) == lifts
        if found:
            scheme, programs = found
            assert first_brent_failure(scheme) is None and row_scales(scheme, programs.circuits, {})
            assert (scheme.ring, scheme.over(Ring.GF2)) == (Ring.Z, result.subject)


def test_it_repeats_and_resumes(tmp_path):
    first = small(out=tmp_path)
    assert [each.data for each in small().members] == [each.data for each in first.members]
    assert replace(small(out=tmp_path, steps=0), seconds=0) == replace(first, seconds=0)
    later = small(out=tmp_path, steps=1200)
    assert later.moves > first.moves and set(later.members) >= set(first.members)


def test_the_cap_follows_the_best_and_the_target_stops_the_walk():
    result = prover.census(
        brute.wandered(SCHOOLBOOK, random.Random(1)), steps=1e6, target=4, build=False, jobs=2
    )
    assert (result.best, result.cap) == (4, 7) and result.steps < 1e4
    assert max(each.upper for each in result.members) <= 7


def test_an_audit_that_is_cut_short_does_not_raise_the_cap(monkeypatch, tmp_path):
    def run_starved(task):
        return certifying.run_batch(replace(task, budget=Budget(task.budget.seconds, 0), record=None))

    monkeypatch.setattr(coordinator, "run_batch", run_starved)
    for _ in ("begun", "resumed"):
        result = prover.census("2x3x3", steps=200, build=False, out=tmp_path)
        assert result.best > 43 and result.cap == 46


@pytest.mark.parametrize("ring", [Ring.GF2, Ring.Z])
def test_a_later_audit_of_a_class_never_loses_a_bound(ring):
    scheme, problem = strassen(), Problem((2, 2, 2), 7, Ring.GF2, 1, Basis.FIXED)
    member = Member.of(problem, to_bits(scheme).products, 0, None)
    earlier = certificate_bytes(prover.audit(scheme, ring=ring, orbit=True, steps=100))
    member = member.certified_by(packed(earlier), problem, False)
    end = certifying.run_batch(certifying.Batch(problem, [member], None, Budget(60, 0), 0))
    assert member.certified_by(end.certificates[0][1], problem, False).upper == member.upper == 15


def test_a_product_that_vanishes_only_mod_2_is_named_so():
    scheme = [[[1], [2], [-2]], [[1], [1], [1]], [[1], [1], [1]]]
    with pytest.raises(prover.InputError, match="product 2 is zero mod 2"):
        prover.census(brute.scheme_of(*(np.reshape(each, (3, 1, 1)) for each in scheme), Ring.Z))


def test_a_forged_checkpoint_is_refused(tmp_path):
    small(out=tmp_path)
    (path,) = tmp_path.glob("*.checkpoint")
    stored = json.loads(path.read_text())
    one, other, *_ = stored["members"]
    for change, cause in (
        ({"certificate": other["certificate"]}, "about another class"),
        ({"certificate": one["certificate"][:-8]}, "fails its check"),
        ({"products": one["products"][1:]}, "no scheme of this shape"),
        ({"products": [[1 << 20, 1, 1]]}, "not three matrices"),
        ({"upper": 1}, "disagree"),
    ):
        path.write_text(json.dumps(stored | {"members": [one | change]}))
        with pytest.raises(prover.InputError, match=f"damaged.*{cause}"):
            small(out=tmp_path)


def test_after_ctrl_c_a_class_without_a_certificate_is_open(monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(coordinator, "run_batch", interrupt)
    with pytest.raises(prover.CensusInterrupted) as caught:
        small()
    assert caught.value.result.classes.keys() == {"open", "more"}


def test_starts_of_both_rings_and_any_orientation_are_one_census(tmp_path):
    files = [
        save(classical(1, 2, 3), tmp_path / "a.json"),
        save(classical(3, 1, 2, Ring.GF2), tmp_path / "b.json"),
    ]
    shown = run("census", *files, "--steps", 100, "--cap", 3, "--no-build").stdout
    assert shown.count("of rank 6 mod 2") == 1 and "over 3" in shown


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["2x2x5"], "sides up to 4"),
        (["2x2x2", "--cap", -1], "cap must be a whole number"),
        (["2x2x2", "--report", "table.tex"], "in .html or .svg"),
    ],
)
def test_a_wrong_call_is_refused_at_once(arguments, cause):
    result = run("census", *arguments)
    assert result.exit_code == 2 and cause in result.stderr
