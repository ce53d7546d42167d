"""Schemes with fractions, from their matrices alone, at 10 s each (the two largest at 60 s)."""

from ..audits import audit_each, expect_optimal
from ..bench import Bench
from ..references import expect_little_memory, expect_within, reference_bounds

LONG = True
SECONDS, LONG_SECONDS = 10, 60
LARGEST = ("3x4x15_tensor.mpl", "4x4x9_tensor.mpl")
MOST_OPERATIONS = {
    "4x4x4_48_Sidebottom_L.sms": 201,
    "4x4x4_48_accurate_L.sms": 262,
    "3x4x7_63_rational_L.sms": 269,
    "4x4x4_48_rational_L.sms": 275,
}
OPTIMAL = {"2o2o4_5_Toom3_L.sms": 16, "2x2x2_7_DPS-evenpow-12.2034_L.sms": 27}


def run(bench: Bench) -> None:
    bounds = reference_bounds(bench, "rational.tsv")
    results = audit_each(bench, [path for path in bounds if path.name not in LARGEST], SECONDS)
    results += audit_each(bench, [path for path in bounds if path.name in LARGEST], LONG_SECONDS)
    for each in results:
        expect_within(bench, each, bounds[each.path], f"+ {each.row['scalings']} scalings")
    for each in results:
        if most := MOST_OPERATIONS.get(each.path.name):
            operations = each.row["upper"] + each.row["scalings"]
            bench.figure(f"{each.path.name}, with scalings", operations, at_most=most)
        if cost := OPTIMAL.get(each.path.name):
            expect_optimal(bench, each, cost, SECONDS)
    expect_little_memory(bench, results)
