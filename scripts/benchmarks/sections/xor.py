"""XOR counts of cipher matrices over GF(2), at 30 s each, without a limit on the depth and with one."""

from pathlib import Path

from ..audits import Audited, audit_each, total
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
REPORTED = {
    "formats/xor/AES.txt": {5: 88, 4: 89},
    "xor/Clefia_M0.txt": {8: 91},
    "xor/Clefia_M1.txt": {10: 99},
    "xor/Fox_Mu4.txt": {9: 119},
    "xor/Whirlwind_M0.txt": {19: 163},
    "xor/Khazad.txt": {15: 340},
    "xor/Whirlpool.txt": {10: 390},
    "xor/Grostl.txt": {15: 349},
}
"""The best reported circuits: their XORs by depth."""
MOST_AT_REPORTED_DEPTHS = 1780
SHALLOW, DEPTH, MOST_SHALLOW_XORS = "AES.txt", 3, 97


def run(bench: Bench) -> None:
    targets = bench.by_scheme(MOST_XORS, folder="data")
    for each in audit_each(bench, list(targets), SECONDS, "--ring", "GF2"):
        bench.figure(_label(each), each.row["upper"], "XORs", at_most=targets[each.path])
    limited = []
    for path in targets:
        reported = next((each for pattern, each in REPORTED.items() if path.match(pattern)), {})
        for depth, xors in reported.items():
            limited.append(each := _within(bench, path, depth))
            bench.figure(f"{_label(each)}, {xors} reported", each.row["upper"], "XORs")
        if path.name == SHALLOW:
            each = _within(bench, path, DEPTH)
            bench.figure(_label(each), each.row["upper"], "XORs", at_most=MOST_SHALLOW_XORS)
    most = bench.if_whole(MOST_AT_REPORTED_DEPTHS)
    bench.figure("At the reported depths, in all", total(limited, "upper"), "XORs", at_most=most)


def _within(bench: Bench, path: Path, depth: int) -> Audited:
    (each,) = audit_each(bench, [path], SECONDS, "--ring", "GF2", "--depth", str(depth))
    return each


def _label(each: Audited) -> str:
    row = each.row
    depth = f"depth {row['depth']}" if row["depth_limit"] is None else f"--depth {row['depth_limit']}"
    return f"{each.path.stem}, {depth} (no fewer than {row['lower']})"
