"""Each command at 2 s in all six models, at ranks near 25, 250 and 2,000; and the same through the API."""

from functools import partial
from itertools import product as pairs
from pathlib import Path
from typing import NamedTuple

from prover import read, write
from prover.algebra import Basis, Model, Ring

from .. import calls
from ..bench import Bench
from ..processes import Measured, on_own_cores, product, python

LONG = True
SECONDS, PROMISE, TOLERANCE, MOST_MEGABYTES = 2, 1.5, 0.005, 500
SCHEMES = ("collection/3x3x4_*", "collection/7x7x7_*", "large/14x14x16_*")
REFUSED = 2
MODELS = [Model(*pair) for pair in pairs(Ring, Basis)]


class Timed(NamedTuple):
    """One scheme in one model."""

    commands: dict[str, Measured]
    calls: dict[str, float]


def run(bench: Bench) -> None:
    for given in bench.schemes(*SCHEMES, folder="data"):
        # Without its program, so that every model starts from nothing.
        write(read(given).subject, "json", path := bench.out / f"{given.stem}.json")
        timed = dict(zip(MODELS, on_own_cores(partial(_timed, path), MODELS, bench.jobs), strict=True))
        upper = {model: each.commands["audit"].rows[0]["upper"] for model, each in timed.items()}
        for model, each in timed.items():
            bench.note(f"{given.name}, {model}: {each.commands['audit'].rows[0]['lower']}..{upper[model]}")
            _report(bench, each)
            narrower = [upper[other] for other in MODELS if other != model and _holds(model, other)]
            if narrower:
                bench.figure(
                    "  against narrower models", upper[model], at_most=min(narrower) * (1 + TOLERANCE)
                )


def _holds(wide: Model, narrow: Model) -> bool:
    return narrow.ring in (Ring.Z, wide.ring) and narrow.free <= wide.free


def _timed(path: Path, model: Model) -> Timed:
    out = path.with_name(f"{path.stem}-{model.ring}-{model.basis}")
    asked = (path, "--ring", model.ring, "--basis", model.basis, "--time", SECONDS, "--json")
    commands = {"audit": product("audit", *asked, "--out", out)}
    certificate = commands["audit"].rows[0]["certificate"]
    commands["verify"] = product("verify", certificate)
    commands["export"] = product("export", certificate, "--to", "python", "--steps", 0)
    commands["report"] = product("audit", *asked, "--out", out, "--report", out / "report.html")
    commands["search"] = product("search", *asked, exits=(0, REFUSED))
    return Timed(commands, python("-P", calls.__file__, path, model.ring, model.basis, SECONDS).rows[0])


def _report(bench: Bench, timed: Timed) -> None:
    bench.note("  command: " + ", ".join(f"{name} {run.seconds:.1f}" for name, run in timed.commands.items()))
    if "upper" not in timed.commands["search"].stdout:
        bench.note(f"  refused: {timed.commands['search'].stderr.strip()}")
    bench.note("  API: " + ", ".join(f"{name} {seconds:.2f}" for name, seconds in timed.calls.items()))
    for name in ("audit", "search"):
        bench.figure(
            f"  {name} after the reading, of its budget", timed.calls[name] / SECONDS, "x", at_most=PROMISE
        )
    peak = max(each.megabytes for each in timed.commands.values())
    bench.figure("  peak memory", peak, "MB", at_most=MOST_MEGABYTES)
