"""Random dense 0/1 matrices end within 1.5 times the budget, under a cap of 2 GiB."""

import random

from ..bench import Bench
from ..processes import product

SECONDS = 5
SIDES = (300, 600, 1000, 3000)
CAP = 2 * 2**30
REFUSED = 2


def run(bench: Bench) -> None:
    for side in SIDES:
        rng, path = random.Random(side), bench.out / f"dense{side}.txt"
        path.write_text("".join(" ".join(f"{rng.getrandbits(side):0{side}b}") + "\n" for _ in range(side)))
        for ring in ("Z", "GF2"):
            arguments = ("audit", path, "--ring", ring, "--time", SECONDS, "--json")
            audit = product(*arguments, memory=CAP, exits=(0, REFUSED))
            (row,) = audit.rows
            ending = f"{row['lower']:,}..{row['upper']:,}" if "upper" in row else audit.stderr.strip()
            bench.note(f"side {side:,} over {ring}, {audit.megabytes:.0f} MB: {ending}")
            if "upper" not in row:
                bench.check("  the refusal is one line that names the size", _is_clear(audit.stderr, side))
            bench.figure("  its time against the budget", audit.seconds / SECONDS, "x", at_most=1.5)


def _is_clear(refusal: str, side: int) -> bool:
    return len(refusal.splitlines()) == 1 and f"{side:,}" in refusal
