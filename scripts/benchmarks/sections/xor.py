"""XOR counts of cipher matrices over GF(2), at 10 s each."""

from ..audits import audit_each
from ..bench import Bench


def run(bench: Bench) -> None:
    for each in audit_each(bench, bench.schemes("*.txt", folder="data/formats/xor"), 10, "--ring", "GF2"):
        bench.figure(
            f"{each.path.stem} (certified: no fewer than {each.row['lower']})", each.row["upper"], "XORs"
        )
