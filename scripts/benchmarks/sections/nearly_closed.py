"""Up to 2 minutes on two cores for each scheme that `bounds` left nearly closed."""

import json
from pathlib import Path

from ..audits import audit_each
from ..bench import Bench, Skipped

LONG = True
SECONDS = 120
WIDEST_GAP = 2


def run(bench: Bench) -> None:
    earlier = bench.results.parent / "bounds" / "results.jsonl"
    if not earlier.exists():
        raise Skipped("needs the results of the section `bounds`")
    rows = [json.loads(line) for line in earlier.read_text().splitlines()]
    gaps = {Path(row["file"]): row["upper"] - row["lower"] for row in rows}
    near = [path for path, gap in gaps.items() if 0 < gap <= WIDEST_GAP and path.match(bench.only)]
    results = audit_each(bench, near, SECONDS, cores=2)
    for each in results:
        bench.note(
            f"{each.path.name:<52}{each.row['lower']}..{each.row['upper']} {each.audit.seconds:5.1f} s"
        )
        gaps[each.path] = each.row["upper"] - each.row["lower"]
    bench.figure("schemes proved optimal in all", list(gaps.values()).count(0), at_least=bench.if_whole(45))
    bench.figure(
        "peak memory", max((each.audit.megabytes for each in results), default=0), "MB", at_most=1000
    )
    bench.figure("slowest check", max((each.check.seconds for each in results), default=0), "s", at_most=30)
