import csv

import pytest

import prover
from prover.algebra import Ring
from prover.cataloguing.public_ranks import lower_ranks
from prover.cataloguing.records import load_records
from tests.running import rows_of, run


@pytest.mark.parametrize(
    ("shape", "rank", "ring", "expected"),
    [
        ((2, 2, 2), 7, Ring.Z, []),
        ((30, 30, 30), 27000, Ring.Z, []),
        ((12, 12, 12), 1071, Ring.Z, [(1068, "ternary", "2026-07"), (1040, "rational", "2026-07")]),
        ((12, 12, 12), 1071, Ring.Q, [(1040, "rational", "2026-07")]),
        ((6, 3, 6), 83, Ring.Z, [(82, "ternary", "2026-11-13"), (80, "rational", "2026-07")]),
        ((4, 4, 4), 49, Ring.GF2, [(47, "binary", "2026-11-08")]),
    ],
)
def test_lower_ranks_come_with_their_coefficients_and_date(shape, rank, ring, expected):
    found = lower_ranks(shape, rank, ring, load_records())
    assert [(each.rank, each.coefficients, each.date) for each in found] == expected


def test_a_result_and_the_list_tell_of_them():
    notes = prover.audit("3x3x12:86", steps=0).notes
    assert notes[1] == "the catalogue has a lower rank, 3x3x12:84"
    assert notes[2].startswith("rank 84 is public with ternary coefficients") and "2026-07" in notes[2]
    command = ("catalogue", "3x3x6:42")
    assert "40 rational [2]" in run(*command).stdout and "2026-07, commit d17309a" in run(*command).stdout
    assert rows_of(run(*command, "--json").stdout)[0]["lower_ranks"][0]["rank"] == 40
    (row,) = csv.DictReader(run(*command, "--csv").stdout.splitlines())
    assert (row["public_rank"], row["public_date"]) == ("40", "2026-07")
