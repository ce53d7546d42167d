import csv
import random

import pytest

import prover
from prover.errors import InputError
from tests.running import audit_rows, certificates, run, save
from tests.schemes import nested, strassen

PREFIXES = [[int(j <= i) for j in range(4)] for i in range(4)]
"""Three additions in a chain, and four at depth 2."""
CHAIN = "y1 = x1\ny2 = x1 + x2\ny3 = y2 + x3\ny4 = y3 + x4\n"


@pytest.fixture
def chain(tmp_path):
    (tmp_path / "chain.txt").write_text(CHAIN)
    return tmp_path / "chain.txt"


@pytest.mark.parametrize("ring", ["Z", "GF2", "Q"])
def test_optimal_needs_the_circuit_to_meet_the_bound_without_the_limit(ring):
    tight, loose = (prover.audit(PREFIXES, ring=ring, depth=depth, steps=20) for depth in (2, 3))
    assert (tight.lower, tight.upper, tight.depth, tight.verdict) == (3, 4, 2, "open")
    assert (loose.lower, loose.upper, loose.depth, loose.verdict) == (3, 3, 3, "optimal")
    assert prover.verify(tight) and prover.audit(tight, steps=20).depth_limit == 2


@pytest.mark.parametrize(("ring", "least"), [("Z", 3), ("GF2", 1), ("Q", 2)])
def test_a_depth_below_the_least_is_refused_with_the_least_named(ring, least):
    rows = [[1, 4, 3]]
    with pytest.raises(InputError, match=f"least possible depth of this map is {least}$"):
        prover.audit(rows, ring=ring, depth=least - 1, steps=5)
    assert prover.audit(rows, ring=ring, depth=least, steps=5).depth == least


@pytest.mark.parametrize("depth", [-1, 2.5, True, "3"])
def test_a_depth_that_is_no_whole_number_is_refused(depth):
    with pytest.raises(InputError, match="depth must be a whole number"):
        prover.audit(PREFIXES, depth=depth)


@pytest.mark.parametrize("ring", ["Z", "GF2", "Q"])
@pytest.mark.parametrize(("basis", "additions"), [("fixed", 18), ("free", 12)])
def test_every_stage_of_a_scheme_keeps_the_limit(tmp_path, ring, basis, additions):
    flags = (save(strassen(), tmp_path / "s.json"), "--ring", ring, "--basis", basis, "--steps", 100)
    (row,) = audit_rows(*flags, "--depth", 2, "--out", tmp_path / "out")
    assert (row["depth"], row["depth_limit"], row["upper"]) == (2, 2, additions)
    assert prover.verify(row["certificate"])
    refused = run("audit", *flags, "--depth", 1)
    assert refused.exit_code == 2 and "the output stage" in refused.stderr and " is 2" in refused.stderr


@pytest.mark.parametrize("ring", ["Z", "GF2"])
def test_an_audit_with_a_looser_limit_never_has_more_additions(tmp_path, ring):
    rng = random.Random(1)
    matrix = [[rng.randint(0, 1) for _ in range(14)] for _ in range(14)]
    scheme = save(nested(strassen(), strassen()), tmp_path / "s.json")
    for subject in (matrix, scheme):
        costs = [prover.audit(subject, ring=ring, depth=depth, steps=30).upper for depth in (4, 5, 6, 9)]
        assert costs == sorted(costs, reverse=True) and costs[0] > costs[-1]


@pytest.mark.parametrize("ring", ["Z", "GF2", "Q"])
@pytest.mark.parametrize("budget", [0, 50])
def test_without_a_limit_a_deep_program_is_levelled_if_there_is_any_budget(tmp_path, ring, budget):
    (tmp_path / "sum.txt").write_text("y1 = " + " + ".join(f"x{at}" for at in range(1, 17)) + "\ny2 = x1\n")
    result = prover.audit(tmp_path / "sum.txt", ring=ring, steps=budget)
    assert (result.upper, result.depth) == (15, 4 if budget else 15) and prover.verify(result)


def test_a_files_program_counts_only_within_the_limit(chain):
    (tight,), (loose,) = (audit_rows(chain, "--depth", depth, "--steps", 5) for depth in (2, 3))
    assert (tight["published"], tight["upper"], loose["published"]) == (None, 4, 3)
    assert any("at depth 3, past the limit" in note for note in tight["notes"])


def test_results_are_stored_by_limit_and_a_deeper_certificate_is_no_start(chain, tmp_path):
    out = tmp_path / "out"
    rows = [audit_rows(chain, "--steps", 5, "--out", out, *flags)[0] for flags in [(), ("--depth", 2)] * 2]
    assert [(row["upper"], row["depth_limit"]) for row in rows] == [(3, None), (4, 2)] * 2
    assert len(certificates(out)) == 2
    assert audit_rows(rows[0]["certificate"], "--depth", 2, "--steps", 5)[0]["depth"] == 2


@pytest.mark.parametrize("to", ["equations", "slp"])
def test_an_export_reads_back_within_the_limit(chain, tmp_path, to):
    out = tmp_path / "written"
    result = run("export", chain, "--ring", "GF2", "--depth", 2, "--steps", 5, "--to", to, "-o", out)
    assert result.exit_code == 0 and "depth 2" in result.stderr
    (circuit,) = prover.read(out, ring="GF2").circuits.values()
    assert (circuit.cost, circuit.depth) == (4, 2)


def test_workers_keep_the_limit(chain):
    (row,) = audit_rows(chain, "--depth", 2, "--jobs", 2, "--time", 0.5)
    assert (row["lower"], row["upper"], row["depth"]) == (3, 4, 2)


def test_a_format_without_a_program_refuses_a_limit(chain):
    result = run("export", chain, "--depth", 2, "--to", "matrix")
    assert (result.exit_code, result.stdout) == (2, "") and "holds only the coefficients" in result.stderr


@pytest.mark.parametrize(("flags", "depth", "limit"), [((), "3", ""), (("--depth", 2), "2", "2")])
def test_the_table_and_the_csv_show_the_depth(chain, flags, depth, limit):
    other = chain.with_name("other.txt")
    other.write_text("1 1\n1 -1\n")
    header, line, *_ = run("audit", chain, other, "--steps", 5, *flags).stdout.splitlines()
    assert dict(zip(header.split(), line.split(), strict=False))["depth"] == depth
    (row,) = csv.DictReader(run("audit", chain, "--steps", 5, "--csv", *flags).stdout.splitlines())
    assert (row["depth"], row["depth_limit"]) == (depth, limit)
