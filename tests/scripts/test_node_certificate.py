"""The Node checker on docs/reference/certificate.md: files, schemes, circuits, totals and exit codes."""

import copy
import json
import re
from itertools import product
from pathlib import Path

import pytest

from tests.scripts.naive_certificates import certificate, sparse

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = re.search(
    r"```json\n(.*?)```", (ROOT / "docs" / "reference" / "certificate.md").read_text("utf-8"), re.S
)[1]


def schoolbook(n, m, p):
    products = list(product(range(n), range(m), range(p)))
    return {
        "U": {"inputs": n * m, "rows": [[[i * m + k, 1]] for i, k, _ in products]},
        "V": {"inputs": m * p, "rows": [[[k * p + j, 1]] for _, k, j in products]},
        "W": {"inputs": n * p, "rows": [[[i * p + j, 1]] for i, _, j in products]},
    }


def scalar_products(*triples, ring="Z"):
    """A 1x1x1 scheme, which is right if the products of the triples sum to 1."""
    maps = {name: sparse([[triple[i]] for triple in triples]) for i, name in enumerate("UVW")}
    return certificate(maps, ring, [1, 1, 1])


SCHEME = certificate(schoolbook(2, 3, 4), shape=[2, 3, 4])


def places(value, path=()):
    yield path, value
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from places(inner, (*path, key))


def changed(original, path, value):
    if not path:
        return value
    result = copy.copy(original)
    result[path[0]] = changed(original[path[0]], path[1:], value)
    return result


def statuses(verdicts):
    return [verdict.split(":")[0] for verdict in verdicts]


def test_honest_certificates_say_what_they_prove(node_verdicts):
    stage = SCHEME | {"factors": {"W": SCHEME["factors"]["W"]}}
    idle = {"U": sparse([[1], [0]]), "V": sparse([[1], [1]]), "W": sparse([[1, 1, 1, 0], [0, 0, 0, 0]])}
    bilinear = "a bilinear algorithm from 1 and 1 inputs to 4 outputs"
    honest = {
        "a 2 by 3 linear map over Z: 2 additions, optimal": EXAMPLE.encode(),
        "2x3x4 at rank 24 over Z: 16 additions, optimal": SCHEME,
        "stage W alone of 2x3x4 at rank 24 over Z: 16 additions, optimal": stage,
        "1x1x1 at rank 3 over GF2: 2 additions, optimal": scalar_products(*[(1, 1, 1)] * 3, ring="GF2"),
        f"{bilinear} at rank 2 over Z: -1..0 additions, open": certificate(idle),
        "a 0 by 0 linear map over GF2: 0 additions, optimal": certificate({"F": sparse([], 0)}, "GF2"),
        "a 1 by 1 linear map over Z: 1..104 additions, open": certificate({"F": sparse([[2**53 - 1]])}),
    }
    assert node_verdicts(honest.values()) == [f"valid: {words}" for words in honest]


def test_every_member_is_confirmed(node_verdicts):
    original, forgeries = certificate(schoolbook(1, 2, 2), shape=[1, 2, 2]), []
    for path, value in places(original):
        if isinstance(value, dict):
            others = [{k: v for k, v in value.items() if k != key} for key in value if key != "format"]
            others += [value | {"note": 0}, value | {"__proto__": {}}]
        elif isinstance(value, list):
            others = [[*value, 0], {}, *([value[1:], value + value[-1:]] if value else [])]
        elif isinstance(value, int):
            others = [value - 1, float(value), str(value), bool(value), None, [value]]
            others += [] if path == ("version",) else [value + 1]
        else:
            others = [] if path == ("format",) else ["open", 0, False]
        forgeries += [changed(original, path, other) for other in others]
    assert len(forgeries) > 700
    assert set(statuses(node_verdicts(forgeries))) == {"invalid"}


def test_the_brent_identities_are_exact(node_verdicts):
    maps, big = schoolbook(2, 2, 2), 2**30
    short = {name: matrix | {"rows": matrix["rows"][1:]} for name, matrix in maps.items()}
    false = [
        certificate(short, shape=[2, 2, 2]),
        certificate(maps | {"U": maps["V"], "V": maps["U"]}, shape=[2, 2, 2]),
        certificate(changed(maps, ("W", "rows", 0), [[0, 1], [3, 1]]), shape=[2, 2, 2]),
        certificate(changed(maps, ("V", "rows", 0), [[0, 1], [3, 1]]), shape=[2, 2, 2]),
        scalar_products(*[(1, 1, 1)] * 3),
        scalar_products(*[(1, 1, 1)] * 2, ring="GF2"),
        scalar_products((big + 1, big - 1, 1), (big, big, -1), (1, 1, 1)),  # 1 in doubles
    ]
    assert all(verdict.startswith("invalid: the Brent identity") for verdict in node_verdicts(false))
    assert statuses(node_verdicts([scalar_products((big, big, 1), (big + 1, big - 1, -1))])) == ["valid"]


def doubling(times, tail, row):
    """Doubles x, then runs the gates of `tail`, and claims that the last one gives `row`."""
    gates = [[1, slot, 1, slot] for slot in range(times)] + tail
    result = certificate({"F": sparse([row])})
    result["factors"]["F"] |= {"gates": gates, "outputs": [[1, len(gates)]], "upper": len(gates)}
    return result | {"upper": len(gates), "verdict": "open"}


def test_replay_is_exact(node_verdicts):
    add_and_take_away = [[1, 256, 1, 0], [1, 257, -1, 256]]
    circuits = [
        doubling(256, add_and_take_away, [1]),
        doubling(256, add_and_take_away, [0]),
        doubling(64, [[1, 64, 1, 0]], [1]),
        doubling(2, [[1, 3, 1, 0]], [1]),
        doubling(100_000, [], [1]),
    ]
    assert statuses(node_verdicts(circuits)) == ["valid", "invalid", "invalid", "invalid", "too costly"]


def test_the_largest_sizes_pass(node_verdicts):
    large = [
        certificate({"F": sparse([[1] * 100_000])}),
        certificate(schoolbook(32, 15, 32), shape=[32, 15, 32]),
    ]
    assert statuses(node_verdicts(large)) == ["valid", "valid"]


def test_a_certificate_saved_again_gives_the_same_verdict(node_verdicts):
    for original in (SCHEME, SCHEME | {"lower": 15}):
        text = json.dumps(original, indent="\t", sort_keys=True).replace("\n", "\r\n") + "\r\n"
        saved = [
            (mark + text).encode(code)
            for mark in ("", "\ufeff")
            for code in ("utf-8", "utf-16-le", "utf-16-be")
        ]
        saved.append(text.replace('"ring"', '"\\u0072ing" ').replace("\t0,", "\t-0,").encode())
        assert len(set(node_verdicts([original, *saved]))) == 1


def test_utf_32_is_unreadable(node_verdicts):
    saved = [(mark + EXAMPLE).encode(code) for mark in ("", "\ufeff") for code in ("utf-32-le", "utf-32-be")]
    assert statuses(node_verdicts(saved)) == ["unreadable"] * 4


@pytest.mark.parametrize(
    ("expected", "texts"),
    [
        (
            "invalid",
            [
                EXAMPLE.replace('"lower": 2,', '"lower": 9, "lower": 2,', 1),
                EXAMPLE.replace('"floor": 2,', '"floor": 2, "fl\\u006for": 2,'),
                EXAMPLE.replace('"floor": 2', '"floor": 2e0'),
                EXAMPLE.replace('"floor": 2', '"floor": 2.0000000000000000001'),
                EXAMPLE.replace('"floor": 2', '"floor": ' + "9" * 100_000),
                *(
                    EXAMPLE.replace('"version": 1', f'"version": {v}')
                    for v in ("2.0", "99.0", "9e9", 0, '"99"')
                ),
                EXAMPLE.replace('"ring": "Z"', '"ring": "constructor"'),
                EXAMPLE.replace('"shape": null', '"shape": [1, 1, 1]'),
                EXAMPLE.replace('"shape"', '"a\\nb\\u2028": 0, "shape"'),
            ],
        ),
        (
            "unreadable",
            [
                *("", "null", "[]", "{}", ":", '"', "[" * 1_000_000),
                EXAMPLE[:-5],
                EXAMPLE + EXAMPLE,
                EXAMPLE + " " * 2**26,
                EXAMPLE.replace("null", "NaN"),
                EXAMPLE.replace("null", "[" * 600 + "]" * 600),
                EXAMPLE.replace("audit", "other"),
                EXAMPLE.replace('"version": 1', '"version": 99, "new": 0.5'),
                EXAMPLE.replace("optimal", "\udcff"),
            ],
        ),
        (
            "too costly",
            [
                EXAMPLE.replace('"inputs": 3', '"inputs": 1000000000000'),
                EXAMPLE.replace("[2, -1]]]", f"[2, {2**53 + 1}]]]"),
            ],
        ),
    ],
    ids=["invalid", "unreadable", "too costly"],
)
def test_hostile_text_is_refused(node_verdicts, expected, texts):
    verdicts = node_verdicts(text.encode(errors="surrogateescape") for text in texts)
    assert statuses(verdicts) == [expected] * len(texts)


def test_exit_codes(node_checker, tmp_path):
    texts = [
        EXAMPLE,
        EXAMPLE.replace("optimal", "open"),
        "",
        EXAMPLE.replace('"inputs": 3', '"inputs": 100001'),
    ]
    paths = [tmp_path / f"file\n{code}.json" for code in range(4)]
    for code, (path, text) in enumerate(zip(paths, texts, strict=True)):
        path.write_text(text)
        assert node_checker(path, paths[0]).returncode == code
    together = node_checker(*reversed(paths), tmp_path, tmp_path / "missing")
    assert (together.returncode, len(together.stdout.splitlines())) == (1, 6)
    assert together.stdout.count("unreadable: cannot be read") == 2
    assert (node_checker().returncode, node_checker("--help").returncode) == (2, 0)
