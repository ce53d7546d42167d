"""Certified lower bounds for the whole collection, at 10 s a scheme."""

from ..audits import audit_each, total
from ..bench import Bench
from ..publishing import publish

LONG = True


def run(bench: Bench) -> None:
    results = audit_each(bench, bench.schemes("*.json"), 10)
    publish((each.row for each in results), bench.out)
    factors = [factor for each in results for factor in each.row["factors"].values()]
    optimal = sum(each.row["verdict"] == "optimal" for each in results)
    bench.figure("schemes", len(results))
    bench.figure("certified lower bounds", total(results, "lower"), at_least=bench.if_whole(61_925))
    bench.figure("our additions", total(results, "upper"), at_most=bench.if_whole(64_105))
    bench.figure("schemes proved optimal", optimal, at_least=bench.if_whole(42))
    longer = sum(each.row["upper"] > each.row["published"] for each in results)
    bench.figure("schemes longer than as published", longer, at_most=0)
    bench.figure("maps proved optimal", sum(factor["lower"] == factor["upper"] for factor in factors))
    bench.figure("peak memory", max(each.audit.megabytes for each in results), "MB", at_most=1000)
    bench.figure("largest certificate", max(each.certificate_megabytes for each in results), "MB", at_most=5)
    bench.figure("slowest check", max(each.check.seconds for each in results), "s", at_most=30)
