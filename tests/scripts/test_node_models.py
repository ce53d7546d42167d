"""The Node checker on version 2: fractions, a free basis, and the rules that each model allows."""

import json
import re
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

from tests.scripts.naive_certificates import circuit, sparse
from tests.scripts.test_node_certificate import changed, places, statuses
from tests.scripts.test_node_evidence import (
    APART,
    LINEAR,
    NO_CASE,
    PAIRS,
    SHARING,
    TRIANGLE,
    blocked,
    loose,
    split,
)

REFERENCE = Path(__file__).resolve().parents[2] / "docs" / "reference"
EXAMPLE = json.loads(
    re.findall(r"```json\n(.*?)```", (REFERENCE / "certificate.md").read_text("utf-8"), re.S)[1]
)
HEAD = {"format": "cn122-audit-certificate", "version": 2, "rows": "exact", "shape": None}
MODELS = list(product(("Z", "GF2", "Q"), ("fixed", "free")))
HALF, THIRD = Fraction(1, 2), Fraction(1, 3)


def spelt(value):
    if value.denominator == 1 and abs(value) < 2**53:
        return int(value)
    return f"{value.numerator}/{value.denominator}"


def written(rows):
    return sparse([[spelt(value) for value in row] for row in rows])


def units(n):
    return [[int(i == j) for j in range(n)] for i in range(n)]


def program(rows, ring):
    """The gates and outputs of a circuit that shares nothing."""
    if ring != "Q":
        return circuit(sparse(rows))
    gates, outputs = [], []
    for row in written(rows)["rows"]:
        total = None
        for column, value in row:
            if total:
                gates.append([*total, value, column])
            total = [1, len(rows[0]) + len(gates) - 1] if total else [value, column]
        outputs.append(total or [0, 0])
    return gates, outputs


def conversion(rows, inverse, ring):
    gates, outputs = program(rows, ring)
    return {"gates": gates, "outputs": outputs, "inverse": written(inverse)}


def factor(stage, ring, floor=0, lower=0, offset=0, spare=0, **members):
    gates, outputs = program(stage, ring)
    gates += [[1, 0, 1, 0]] * spare
    reads = [*outputs, *(gate[:2] for gate in gates), *(gate[2:] for gate in gates)]
    scalings = len({(slot, abs(Fraction(c))) for c, slot in reads if c not in (0, 1, -1)})
    figures = {"floor": floor, "lower": lower, "upper": len(gates) - offset, "scalings": scalings}
    return {"gates": gates, "outputs": outputs, "evidence": None, "conversion": None} | figures | members


def assembled(ring, basis, maps, factors, **members):
    upper = sum(len(each["gates"]) for each in factors.values())
    lower = upper - sum(each["upper"] - each["lower"] for each in factors.values())
    totals = {"lower": lower, "upper": upper, "verdict": "optimal" if lower == upper else "open"}
    totals["scalings"] = sum(each["scalings"] for each in factors.values())
    body = {"maps": {name: written(rows) for name, rows in maps.items()}, "factors": factors}
    return HEAD | {"ring": ring, "basis": basis} | totals | body | members


def claim(ring, basis, rows, floor, excess, *steps, lower=None, **members):
    same = units(len(rows[0]))
    evidence = {"modulo2": False, "transposed": False, "excess": excess, "steps": list(steps)} | members
    further = {"evidence": evidence, "conversion": conversion(same, same, ring) if basis == "free" else None}
    lower = floor + excess if lower is None else lower
    return assembled(ring, basis, {"F": rows}, {"F": factor(rows, ring, floor, lower, spare=9, **further)})


def over_q(*arguments, **members):
    return claim("Q", "fixed", *arguments, **members)


def free(ring, *arguments, **members):
    return claim(ring, "free", *arguments, **members)


def converted(ring, rows, inverse):
    """Claims that a square map costs nothing, as its rows are a basis."""
    core = factor(units(len(rows)), ring, conversion=conversion(rows, inverse, ring))
    return assembled(ring, "free", {"F": rows}, {"F": core})


def free_output(stage, inverse):
    """W has the rows x0 + x1, x1, x0 + 2 x1 and 0: three directions, rank 2 and so the offset 1."""
    maps = {"U": [[1]] * 4, "V": [[1]] * 4, "W": [[1, 1], [0, 1], [1, 2], [0, 0]]}
    core = factor(
        [[1, 0, 1, 0], [0, 1, 1, 0]], "Z", 1, 1, offset=1, conversion=conversion(stage, inverse, "Z")
    )
    return assembled("Z", "free", maps, {"W": core})


def one_product(scheme, computed, ring="Q", names="UVW", **members):
    maps = {name: [[value]] for name, value in zip("UVW", scheme, strict=True)}
    factors = {name: factor([[value]], ring) for name, value in zip(names, computed, strict=True)}
    return assembled(ring, "fixed", maps, factors, shape=[1, 1, 1], **members)


def with_coefficient(value):
    return changed(EXAMPLE, ("maps", "F", "rows", 2, 0, 1), value)


def frame(n):
    """n inputs and their sum, which take n - 1 gates in any basis."""
    return [*units(n), [1] * n]


def rivals(*lists):
    return {"rivals": [list(numbers) for numbers in lists]}


FRAME_RIVALS = rivals([3], [4], [5], [6])
HADAMARD, HALVED = [[1, 1], [1, -1]], [[HALF, HALF], [HALF, -HALF]]
HALF_ROW = [[HALF, 1, 0, 0], [1, 0, 1, 1]]
SKEW_FRAME = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 2, 3]]
TWO_FRAMES = [[*row, 0, 0, 0] for row in frame(3)] + [[0, 0, 0, *row] for row in frame(3)]
FANO = [list(row) for row in product((0, 1), repeat=3) if any(row)]
EXHAUST_1, EXHAUST_2 = {"exhaust": 1}, {"exhaust": 2}

HONEST = {
    "the example": EXAMPLE,
    "a whole number as a string": over_q([[2**53, 1]], 1, 0),
    "multiples are no targets": over_q([[2, 0], [1, 2], [-THIRD, -2 * THIRD]], 1, 0),
    "a Brent sum of fractions": one_product((HALF, 6, THIRD), (HALF, 6, THIRD)),
    "scaled rows": one_product((HALF, 6, THIRD), (-1, 1, -1), rows="scaled"),
    "a basis over Q": converted("Q", HADAMARD, HALVED),
    "a basis over Z": converted("Z", [[2, 1], [1, 1]], [[1, -1], [-1, 2]]),
    "a basis over GF(2)": converted("GF2", [[1, 1], [0, 1]], [[1, 1], [0, 1]]),
    "a huge inverse": converted(
        "Z", [[1, 2**30, 0], [0, 1, 2**30], [0, 0, 1]], [[1, -(2**30), 2**60], [0, 1, -(2**30)], [0, 0, 1]]
    ),
    "W converts after its core": free_output([[1, 0], [1, 1]], [[1, -1], [0, 1]]),
    "a rank that drops modulo a large prime": free("Z", [[1, 1], [1, 32_004]], 0, 0),
    "a rank over GF(2)": free("GF2", [[1, 1, 0], [0, 1, 1], [1, 0, 1]], 1, 0),
    "blocked over Q": over_q([[1, 2, THIRD]], 1, 1, blocked(3)),
    "a loose input over Q": over_q([[1, 2, 1, 0], [1, 2, 0, 1]], 2, 1, loose({0: 1})),
    "weights of whole rows": over_q(HALF_ROW, 2, 1, loose({0: 1, 4: 1})),
    "a split over Q": over_q(APART, 2, 2, split(5, blocked(6))),
    "transposed over Q": over_q([[1, 2, 3], [2, 4, 6], [0, 5, 0]], 1, 0, transposed=True, lower=2),
    "a prime": free("Z", HADAMARD, 0, 1, {"prime": 2}),
    "a prime that gains 2": free("Z", [[3, 0], [0, 3]], 0, 2, {"prime": 3}),
    "the largest prime": free("Z", [[65_521]], 0, 1, {"prime": 65_521}),
    "free modulo 2": free("Z", [*units(3), [1, 3, -1]], 1, 1, FRAME_RIVALS, modulo2=True),
    "no crossing over Z": free("Z", SKEW_FRAME, 1, 2, EXHAUST_2),
    "a core that is refuted": free(
        "GF2", [[*row, 0, 0, 0] for row in FANO] + TWO_FRAMES[4:], 5, 1, EXHAUST_1
    ),
}
for ring in ("Z", "GF2", "Q"):
    HONEST |= {
        f"free and loose, {ring}": free(ring, frame(3), 1, 1, loose({6: 1})),
        f"rivals, {ring}": free(ring, frame(3), 1, 1, FRAME_RIVALS),
        f"a step after rivals, {ring}": free(
            ring, TWO_FRAMES, 2, 2, rivals([6], [7], [8], [9]), loose({13: 1})
        ),
        f"exhaust 1, {ring}": free(ring, frame(3), 1, 1, EXHAUST_1),
        f"exhaust 2, {ring}": free(ring, frame(4), 1, 2, EXHAUST_2),
        f"crossings that are refuted, {ring}": free(ring, TWO_FRAMES, 2, 2, EXHAUST_2),
    }

NO_INVERSE, SPELLING, SOLE = "not the identity", "or a string", "sole step"
FORGED = {
    "a whole fraction": (with_coefficient("3/1"), "should be a JSON integer"),
    "a fraction that cancels": (with_coefficient("2/4"), "lowest terms"),
    **{
        f"the coefficient {value!r}": (with_coefficient(value), SPELLING)
        for value in ("1/2\n", "+1/2", "01/2", "1/-2", "0/1", "1/0", "1", "\u0661/2", 0, 2**53, True)
    },
    "a fraction over Z": (EXAMPLE | {"ring": "Z"}, "not an integer"),
    "Q in version 1": (
        {k: v for k, v in EXAMPLE.items() if k not in ("basis", "rows", "scalings")} | {"version": 1},
        "ring must be",
    ),
    "a false Brent sum": (one_product((HALF, 6, HALF), (HALF, 6, HALF)), "Brent"),
    "a Brent sum that rounds to 1": (one_product(*[(1 + Fraction(1, 2**60), 1, 1)] * 2), "Brent"),
    "scaled rows called exact": (one_product((HALF, 6, THIRD), (1, 1, 1)), "does not match"),
    "multiples that make -1": (one_product((HALF, 6, THIRD), (1, 1, -1), rows="scaled"), "multiply to 1"),
    "a multiple of 0": (one_product((1, 1, 1), (0, 1, 1), rows="scaled"), "does not match"),
    "scaled rows over Z": (one_product((1, 1, 1), (1, 1, 1), "Z", rows="scaled"), "scaled rows need"),
    "one scaled factor": (one_product((1, 1, 1), (2,), names="U", rows="scaled"), "scaled rows need"),
    "an inverse over Q only": (converted("Z", HADAMARD, HALVED), "must be whole"),
    "an adjugate for an inverse": (converted("Z", HADAMARD, HADAMARD), NO_INVERSE),
    "a singular basis": (converted("Q", [[1, 1], [2, 2]], HALVED), NO_INVERSE),
    "singular over GF(2)": (converted("GF2", *[[[1, 1, 0], [0, 1, 1], [1, 0, 1]]] * 2), NO_INVERSE),
    "an inverse modulo 2 only": (converted("Z", *[[[1, 1], [0, 1]]] * 2), NO_INVERSE),
    "a string over GF(2)": (converted("GF2", [[1]], [[2**53 + 1]]), "1 over GF"),
    "W's conversion not transposed": (free_output([[1, 1], [0, 1]], [[1, 0], [-1, 1]]), "does not match"),
    "W's inverse not transposed": (free_output([[1, 0], [1, 1]], [[1, 0], [-1, 1]]), NO_INVERSE),
    "a conversion with a fixed basis": (EXAMPLE | {"basis": "fixed"}, "must be null"),
    "the floor of Z over Q": (over_q([[2, 0]], 1, 0), "floor should be 0"),
    "a fixed floor with a free basis": (free("Z", HADAMARD, 2, 0), "floor should be 0"),
    "a triangle over Q only": (over_q([[1, 3]], 1, 1, blocked(2)), TRIANGLE),
    "a triangle of three rows": (over_q([[1, 1, 1], [1, 2, 3], [1, 4, 7]], 3, 1, blocked(3)), TRIANGLE),
    "a blocked multiple of an input": (over_q([[3]], 0, 1, blocked(1)), "input direction"),
    "multiples as two members": (over_q([[1, 1, 1], [2, 2, 2]], 1, 1, blocked(3, 4)), "one direction"),
    "linear on whole rows": (over_q(HALF_ROW, 2, 1, loose({1: 1, 4: 2})), LINEAR),
    "weights that break a triangle": (over_q(HALF_ROW, 2, 1, loose({0: 1, 4: 2})), TRIANGLE),
    "linear on a multiple of a member": (over_q([[2, 3]], 1, 1, {"zero": [2]}, loose({0: 1})), LINEAR),
    "a weight that is a fraction": (over_q([[1, 1, 1]], 1, 1, loose({3: "1/2"})), "weight"),
    "a lone corner over Q": (over_q(SHARING, 2, 2, split(4, blocked(5))), NO_CASE),
    "an old triangle over Q": (over_q([[1, 1, 1, 0], [2, 2, 2, 5]], 2, 2, split(4, blocked(5))), TRIANGLE),
    "a free input as a member": (free("Z", frame(3), 1, 1, loose({0: 1})), "none may be zero"),
    "linear in another basis": (free("Z", [[2, 1], [1, 3]], 0, 1, loose({2: 1})), LINEAR),
    "too few rivals": (free("Z", frame(3), 1, 1, rivals([3], [4], [5, 6])), "rank"),
    "no rivals": (free("Z", frame(3), 1, 1, rivals()), "must be members"),
    "an empty rival": (free("Z", frame(3), 1, 1, rivals([3], [])), "must be members"),
    "a rival twice": (free("Z", frame(3), 1, 1, rivals([3], [3])), "one direction"),
    "rivals after a step": (free("Z", frame(3), 1, 1, {"zero": []}, FRAME_RIVALS), "first step"),
    "a rival used again": (free("Z", frame(3), 1, 2, FRAME_RIVALS, loose({6: 1})), "none may be zero"),
    "rivals that are dependent modulo 2 only": (free("Z", HADAMARD, 0, 1, rivals([2], [3])), "rank"),
    "exhaust 3": (free("Z", frame(5), 1, 3, {"exhaust": 3}), "1 or 2"),
    "more than exhaust gains": (free("Z", frame(4), 1, 2, EXHAUST_1), "fall short"),
    "exhaust after a step": (free("Z", frame(3), 1, 1, {"zero": []}, EXHAUST_1), SOLE),
    "exhaust before a step": (free("Z", frame(3), 1, 1, EXHAUST_1, {"zero": []}), SOLE),
    "a core that can be peeled": (free("GF2", FANO, 4, 1, EXHAUST_1), "instance is not refuted"),
    "a double in exhaust": (free("Z", [[1], [2]], 1, 1, EXHAUST_1), "instance is not refuted"),
    "a crossing over Q only": (free("Q", SKEW_FRAME, 1, 2, EXHAUST_2), "crossing"),
    "a crossing that is a double": (free("Z", [[1], [3]], 1, 2, EXHAUST_2), "crossing"),
    "a crossing that is a half": (free("Z", [[1, 0], [0, 1], [2, 2]], 1, 2, EXHAUST_2), "crossing"),
    "a prime that drops no rank": (free("Z", HADAMARD, 0, 0, {"prime": 3}), "does not drop"),
    "more than a prime gains": (free("Z", HADAMARD, 0, 2, {"prime": 2}), "fall short"),
    "a square for a prime": (free("Z", [[9]], 0, 1, {"prime": 9}), "not a prime"),
    "1 for a prime": (free("Z", [[1]], 0, 1, {"prime": 1}), "prime"),
    "a prime past 2^16": (free("Z", [[65_537]], 0, 1, {"prime": 65_537}), "prime"),
    "a prime beside a step": (free("Z", HADAMARD, 0, 1, {"prime": 2}, {"zero": []}), SOLE),
    "a prime modulo 2": (free("Z", [[3]], 0, 1, {"prime": 3}, modulo2=True), '"prime" is not allowed'),
    "blocked deep in a free proof": (
        free(
            "Z",
            TWO_FRAMES,
            2,
            2,
            loose({9: 1}) | {"gain": 2, "split": [{"zero": [9], "cases": [blocked(13)]}]},
        ),
        '"blocked" is not allowed',
    ),
    "a huge excess on a costly map": (
        claim("Z", "fixed", [[1] * 2001], 1, 2**31 + 1, blocked(2001), lower=1),
        "excess",
    ),
    "a huge gain on a costly map": (
        claim("Z", "fixed", [[1] * 2001], 1, 2, split(2001, split(0, gain=10**30))),
        "gain",
    ),
}
for ring in ("Z", "GF2", "Q"):
    FORGED |= {
        f"a free row called loose, {ring}": (free(ring, [[1, 1, 1]], 0, 1, loose({3: 1})), LINEAR),
        f"loose in a free triangle, {ring}": (free(ring, frame(2), 1, 1, loose({4: 1})), TRIANGLE),
        f"rivals in a triangle, {ring}": (free(ring, frame(2), 1, 1, rivals([2], [3], [4])), TRIANGLE),
        f"exhaust on a triangle, {ring}": (free(ring, frame(2), 1, 1, EXHAUST_1), "instance is not refuted"),
        f"a crossing, {ring}": (free(ring, frame(3), 1, 2, EXHAUST_2), "crossing"),
    }


@pytest.fixture(scope="module")
def verdict_on(node_verdicts):
    cases = HONEST | {name: forged for name, (forged, _) in FORGED.items()}
    return dict(zip(cases, node_verdicts(cases.values()), strict=True))


@pytest.mark.parametrize("name", HONEST)
def test_honest_certificates_are_valid(verdict_on, name):
    assert verdict_on[name].startswith("valid: ")


@pytest.mark.parametrize("name", FORGED)
def test_a_forgery_is_refused_for_its_own_fault(verdict_on, name):
    assert re.match(f"invalid: .*({FORGED[name][1]})", verdict_on[name])


def test_the_verdict_names_the_model(verdict_on):
    assert verdict_on["the example"] == (
        "valid: a 3 by 2 linear map over Q with a free basis: 1 additions, optimal; 2 scalings"
    )
    assert verdict_on["scaled rows"].endswith("over Q: 0 additions, optimal; rows matched up to scale")


def test_every_member_is_confirmed(node_verdicts):
    forgeries = []
    for path, value in places(EXAMPLE):
        if isinstance(value, dict):
            others = [{k: v for k, v in value.items() if k != key} for key in value if key != "format"]
            others += [value | {"note": 0}, *([None] if path else [])]
        elif isinstance(value, list):
            is_uncounted = path[-2:] == ("conversion", "gates")
            others = [value[1:], None, *([] if is_uncounted else [value + value[-1:]])]
        elif isinstance(value, int):
            others = [value - 1, float(value), f"{value}/1", *([] if path == ("version",) else [value + 1])]
        else:
            others = [] if path == ("format",) else ["1/3", 1, False]
        forgeries += [changed(EXAMPLE, path, other) for other in others]
    assert len(forgeries) > 300
    assert set(statuses(node_verdicts(forgeries))) == {"invalid"}


USES = {
    "blocked": {"steps": [blocked(6)]},
    "transposed": {"transposed": True},
    "branch": {"branch": PAIRS},
    "modulo2": {"modulo2": True},
    "rivals": {"steps": [FRAME_RIVALS]},
    "exhaust": {"steps": [EXHAUST_1]},
    "prime": {"steps": [{"prime": 2}]},
}


@pytest.mark.parametrize("rule", USES)
def test_a_rule_is_allowed_where_the_table_says_so(node_verdicts, rule):
    lines = (REFERENCE / "evidence.md").read_text("utf-8").splitlines()
    row = next(line for line in lines if re.match(rf'\|[^|]*`"?{rule}\b[^|]*\| (yes|no) ', line))
    answers = [cell.strip() for cell in row.split("|")[2:-1]]
    models = sorted(MODELS, key=lambda model: model[1])
    verdicts = node_verdicts(claim(ring, basis, frame(3), 1, 0, **USES[rule]) for ring, basis in models)
    assert [
        "no" if f'invalid: factor F: evidence: the rule "{rule}"' in v else "yes" for v in verdicts
    ] == answers
