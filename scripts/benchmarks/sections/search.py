"""The search for schemes at 15 s each, against the records and a simple annealer at 30 s."""

import json
from pathlib import Path

from tqdm import tqdm

from ..bench import Bench
from ..processes import Measured, on_own_cores, product

LONG = True
SECONDS = 15
MOST_ADDITIONS = {"5x5x5": 322}


def run(bench: Bench) -> None:
    starts = {(row["shape"], row["rank"]): row["start"] for row in bench.reference("records.tsv")}
    trials = bench.by_scheme(
        {starts[row["shape"], row["rank"]]: row for row in bench.reference("search.tsv")}
    )
    out = bench.out

    def search(path: Path) -> Measured:
        measured = product("search", path, "--time", SECONDS, "--out", out, "--json")
        product("verify", measured.rows[0]["certificate"])
        return measured

    runs = list(tqdm(on_own_cores(search, trials, bench.jobs), total=len(trials), leave=False, disable=None))
    rows = [each.rows[0] for each in runs]
    (out / "results.jsonl").write_text("".join(json.dumps(row) + "\n" for row in rows))
    for trial, row in zip(trials.values(), rows, strict=True):
        label = f"{trial['shape']} (record {trial['record']}, simple annealer {trial['trial']})"
        bench.figure(label, row["upper"], at_most=MOST_ADDITIONS.get(trial["shape"]))
    bench.figure("the records together", sum(int(trial["record"]) for trial in trials.values()))
    theirs = sum(int(trial["trial"]) for trial in trials.values())
    bench.figure("the simple annealer's together", theirs)
    bench.figure("ours together", sum(row["upper"] for row in rows), at_most=theirs - 1)
    bench.figure("largest coefficient", max(row["largest_coefficient"] for row in rows), at_most=1)
    bench.figure("peak memory", max(each.megabytes for each in runs), "MB", at_most=500)
