"""The additions of the whole collection, at 3 s a scheme."""

from ..audits import audit_each, total
from ..bench import Bench

LONG = True


def run(bench: Bench) -> None:
    results = audit_each(bench, bench.schemes("*.json"), 3)
    bench.figure("schemes", len(results))
    bench.figure("published additions", total(results, "published"))
    bench.figure("our additions", total(results, "upper"))
    longer = sum(each.row["upper"] > each.row["published"] for each in results)
    bench.figure("schemes longer than as published", longer, at_most=0)
    bench.figure("peak memory", max(each.audit.megabytes for each in results), "MB", at_most=200)
