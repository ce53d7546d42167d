"""XOR counts of cipher matrices over GF(2), at 30 s each."""

from ..audits import Audited, audit_each
from ..bench import Bench

LONG = True
SECONDS = 30
MOST_XORS = {
    "formats/xor/AES.txt": 88,
    "formats/xor/SmallScale_AES.txt": 42,
    "formats/xor/MIDORI.txt": 24,
    "formats/xor/PRINCE_M_0.txt": 24,
    "formats/xor/SKINNY.txt": 12,
    "xor/Clefia_M0.txt": 92,
    "xor/Clefia_M1.txt": 100,
    "xor/Fox_Mu4.txt": 121,
    "xor/Whirlwind_M0.txt": 165,
    "xor/Khazad.txt": 360,
    "xor/Whirlpool.txt": 393,
    "xor/Grostl.txt": 359,
}
SHALLOW, DEPTH, MOST_SHALLOW_XORS = "AES.txt", 3, 103


def run(bench: Bench) -> None:
    targets = bench.by_scheme(MOST_XORS, folder="data")
    for each in audit_each(bench, list(targets), SECONDS, "--ring", "GF2"):
        _report(bench, each, targets[each.path])
    shallow = [path for path in targets if path.name == SHALLOW]
    for each in audit_each(bench, shallow, SECONDS, "--ring", "GF2", "--depth", str(DEPTH)):
        _report(bench, each, MOST_SHALLOW_XORS)


def _report(bench: Bench, each: Audited, most: int) -> None:
    row = each.row
    depth = f"depth {row['depth']}" if row["depth_limit"] is None else f"--depth {row['depth_limit']}"
    label = f"{each.path.stem}, {depth} (no fewer than {row['lower']})"
    bench.figure(label, row["upper"], "XORs", at_most=most)
