import hashlib
import json
from pathlib import Path

import pytest

import prover
from prover.checker import Status, check, check_bytes, check_file, paper
from tests.checker.mutations import (
    REMOVED,
    at,
    one_of_each_kind,
    other_types,
    other_value,
    places,
    replaced,
    with_each_member_repeated,
)

PATH = Path(__file__).resolve().parents[2] / "certificates" / "cn122.json"
CERTIFICATE = json.loads(PATH.read_bytes())
SEARCHED = {}


@pytest.fixture(autouse=True)
def search_each_map_once(monkeypatch):
    """Thousands of forgeries share three factor maps."""
    search = paper._search

    def remembered(matrix, place):
        if str(matrix) not in SEARCHED:
            SEARCHED[str(matrix)] = search(matrix, place)
        return SEARCHED[str(matrix)]

    monkeypatch.setattr(paper, "_search", remembered)


def assert_refused(verdict, path):
    assert verdict.status is (Status.UNREADABLE if path == ("format",) else Status.INVALID), path
    assert path[0] in verdict.reason, (path, verdict.reason)
    assert not verdict.figures


def test_the_certificate_gives_table_2():
    verdict = check_file(PATH)
    assert (verdict.status, verdict.exit_code, verdict.kind) == ("valid", 0, "paper")
    assert verdict.figures["factors"] == {
        "U": {"floor": 12, "lower": 13, "upper": 13},
        "V": {"floor": 13, "lower": 14, "upper": 14},
        "W": {"floor": 13, "lower": 14, "upper": 14},
    }
    assert (verdict.figures["lower"], verdict.figures["upper"]) == (55, 55)
    assert verdict.figures["source"] == "citation"
    assert "No source file was read" in verdict.confirmed[-1]


@pytest.mark.parametrize("field", CERTIFICATE)
def test_every_value_forged(field):
    for path in places(CERTIFICATE):
        if path[0] == field:
            assert_refused(check(replaced(CERTIFICATE, path, other_value(at(CERTIFICATE, path)))), path)


def test_every_field_missing_or_mistyped():
    for path in one_of_each_kind(CERTIFICATE):
        for value in [REMOVED, *other_types(at(CERTIFICATE, path))]:
            assert_refused(check(replaced(CERTIFICATE, path, value)), path)


def test_an_extra_or_repeated_field():
    assert "unknown member 'note'" in check(CERTIFICATE | {"note": 0}).reason
    for path, text in with_each_member_repeated(CERTIFICATE):
        assert check_bytes(text).reason == f"the member {path[-1]!r} occurs twice in one object"


def test_a_wasted_gate_with_every_count_raised_to_match():
    forged = json.loads(PATH.read_bytes())
    circuit = forged["circuits"]["U_input_9_to_23"]
    circuit["gates"].append(circuit["gates"][0] | {"slot": 22})
    circuit["gate_count"] = forged["new_gate_counts"]["U_input"] = 14
    forged["total_additions"] = 56
    forged["lower_bound_searches_for_factor_maps"]["U"] |= {"lower_bound": 14, "matching_upper_bound": 14}
    assert (
        check(forged).reason
        == "lower_bound_searches_for_factor_maps.U.lower_bound: must be 13, as recomputed"
    )


def test_source_costs_that_still_add_up():
    forged = replaced(CERTIFICATE, ("source", "replayed_side_costs"), {"U": 15, "V": 14, "W": 29})
    assert check(forged).reason == "source.replayed_side_costs.U: must be 14, as cited"


def test_a_true_certificate_of_another_tensor_does_not_fit_the_citation():
    """Product 2 has its signs moved from W to U, and everything else follows."""
    tensor = json.loads(PATH.read_bytes())["factor_coefficients"]
    tensor[paper.ALPHA][2] = [-value for value in tensor[paper.ALPHA][2]]
    for row in tensor[paper.GAMMA]:
        row[2] = -row[2]
    raw = [tensor[paper.GAMMA][entry] for entry in paper.PERMUTATION]
    maps = {"U": tensor[paper.ALPHA], "V": tensor[paper.BETA], "W": paper.transposed(raw)}
    forged = paper._derive(tensor, maps) | {"source": CERTIFICATE["source"]}
    assert check(forged).reason == "source: U is not the factor map cited"


@pytest.mark.parametrize(
    ("rows", "cause"),
    [([[2] + [0] * 8], "the floor of 1 gates can be reached"), ([[1] * 4 + [0] * 5], "just one auxiliary")],
)
def test_maps_that_the_method_does_not_settle(rows, cause):
    with pytest.raises(paper.Invalid, match=cause):
        paper._search(rows, "here")


def program(**changes):
    """A source file of our own: the certificate's tensor with no shared sums."""
    tensor = CERTIFICATE["factor_coefficients"]
    raw = [tensor[paper.GAMMA][entry] for entry in paper.PERMUTATION]
    scheme, costs = {}, {}
    for key, rows in (("u", tensor[paper.ALPHA]), ("v", tensor[paper.BETA]), ("w", raw)):
        sums = [[{"index": i, "value": value} for i, value in enumerate(row) if value] for row in rows]
        scheme |= {f"{key}_fresh": sums[:1], key: [[{"index": len(rows[0]), "value": 1}], *sums[1:]]}
        costs[key.upper()] = sum(len(terms) - 1 for terms in sums)
    scheme["complexity"] = {"reduced": sum(costs.values())}
    for key, change in changes.items():
        scheme[key] = change(scheme[key])
    data = json.dumps(scheme, indent=1).replace("\n", "\r\n").encode()
    block = {"sha256": hashlib.sha256(data).hexdigest(), "replayed_side_costs": costs}
    block["declared_reduced_additions"] = scheme["complexity"]["reduced"]
    return CERTIFICATE | {"source": CERTIFICATE["source"] | block}, data


def test_the_source_block_is_recomputed_from_a_given_file():
    certificate, data = program()
    assert check(certificate, source=data).figures["source"] == "file"
    assert check(certificate).status is Status.INVALID
    assert check(CERTIFICATE, source=data).reason.startswith("source.sha256")
    for path in places(certificate["source"], ("source",)):
        assert_refused(
            check(replaced(certificate, path, other_value(at(certificate, path))), source=data), path
        )


def test_verify_holds_the_source_block_against_the_given_file_and_not_the_citation(tmp_path):
    certificate, data = program()
    (tmp_path / "source.json").write_bytes(data)
    assert prover.verify(certificate, source=tmp_path / "source.json").figures["source"] == "file"
    assert not prover.verify(certificate)
    assert not prover.verify(CERTIFICATE, source=data)


def test_a_source_file_that_disagrees():
    certificate, data = program(v=lambda sums: sums[::-1])
    assert check(certificate, source=data).reason == "source: V is not the factor map in the source file"
    certificate, data = program(complexity=lambda _: {"reduced": 58})
    assert "do not cost what it declares" in check(certificate, source=data).reason
    certificate, data = program()
    assert "line ends were changed" in check(certificate, source=data.replace(b"\r\n", b"\n")).reason


def test_a_source_file_that_cannot_be_read(tmp_path):
    certificate, data = program(u_fresh=lambda _: [[{"index": 9, "value": 1}]])
    for broken in (data, data[:100], b"[]", b"{}"):
        verdict = check(certificate, source=broken)
        assert verdict.status is Status.UNREADABLE
        assert verdict.reason.startswith("the source file")
    with pytest.raises(prover.InputError, match="the source file: can't be read"):
        prover.verify(PATH, source=tmp_path / "absent")


def test_the_published_files(shared):
    source = shared / "data/collection/3x3x3_m23_cr58_cn122_ZT_reduced.json"
    certificate = shared / "data/paper/certificate.json"
    assert prover.verify(certificate, source=source).figures["source"] == "file"
    other = source.with_name("3x3x3_m23_cr58_cn120_ZT_reduced.json")
    assert prover.verify(certificate, source=other).status is Status.INVALID
