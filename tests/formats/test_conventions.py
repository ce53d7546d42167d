"""What the Brent identities say about a file: its order of C, its ring, and its metadata."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from prover import read
from prover.algebra import LinearMap, Ring
from prover.errors import FalseClaimError, InputError, OutsideModelError
from tests.formats.samples import files_of, read_bytes, read_text
from tests.schemes import classical, nested, strassen

SCHEME = nested(strassen(), classical(1, 2, 3))
CERTIFICATE = Path(__file__).parents[2] / "certificates/cn122.json"


def factors(scheme):
    return [np.array(each.dense()) for each in (scheme.u, scheme.v, scheme.w)]


def fields_of(scheme, format="json"):
    return json.loads(files_of(scheme, format)[0])


def test_the_order_of_c_is_found_and_reported():
    usual = read_text(json.dumps(fields_of(SCHEME)))
    assert (usual.convention, usual.notes) == ("transposed", ())
    unusual = read_text(json.dumps(fields_of(SCHEME) | {"w": SCHEME.w.dense()}))
    assert (unusual.subject, unusual.convention) == (SCHEME, "row-major")
    assert "the identities hold with C row-major" in unusual.notes[0]


def test_column_major_inputs_and_a_row_an_entry():
    u, v, w = factors(SCHEME)
    document = read([u.reshape(-1, 2, 4).swapaxes(1, 2).reshape(-1, 8).T, v.T, w.T])
    assert (document.subject, document.convention) == (SCHEME, "row-major, with A transposed")


def test_a_scheme_that_holds_only_mod_2():
    unsigned = [abs(each) for each in factors(strassen())]
    document = read(unsigned)
    assert document.subject == strassen(Ring.GF2)
    assert "only mod 2" in document.notes[0]
    with pytest.raises(FalseClaimError, match="--ring GF2"):
        read(unsigned, ring="Z")


def test_the_ring_that_is_asked_for_wins():
    assert read([[1, 2], [3, 0]]).subject.ring is Ring.Z
    assert read([[1, 2], [3, 0]], ring="gf(2)").subject == LinearMap.from_dense([[1, 0], [1, 0]], Ring.GF2)
    assert "as asked" in read_text("# ring: GF2\n1 1 0\n", ring="Z").notes[0]
    assert read(read(CERTIFICATE), ring="GF2").published == 55
    with pytest.raises(InputError, match="Z, GF2 or Q"):
        read([[1]], ring="R")


def test_a_false_scheme_names_its_first_failure():
    u, v, w = factors(strassen())
    w[6, 0] = 0
    with pytest.raises(
        FalseClaimError, match=r"a\(1,2\)\*b\(2,1\) has coefficient 0 in c\(1,1\).*--any-tensor"
    ):
        read([u, v, w])
    expected = replace(strassen(), w=LinearMap.from_dense(w.tolist()), shape=None)
    assert read([u, v, w], any_tensor=True).subject == expected


def test_fractions_are_checked_over_q():
    u, v, w = factors(strassen())
    with pytest.raises(OutsideModelError, match="over Q, but the fraction 1/2 in product 1 of W"):
        read([2 * u, v, w / 2], ring="Z")
    document = read([2 * u, v, w / 2])
    assert (document.subject.ring, document.ring_reason) == (Ring.Q, "the file has fractions")
    assert document.subject.w.dense() == (w / 2).tolist()
    assert read([u, v, w], ring="Q").subject == strassen().over(Ring.Q)
    with pytest.raises(FalseClaimError):
        read([u, v, w / 2])
    assert read([3 * u, v, w / 3], ring="GF2").subject == strassen(Ring.GF2)


def test_blocks_without_their_last_row_are_not_a_general_algorithm():
    lines = files_of(SCHEME, "blocks")[0].splitlines()
    with pytest.raises(InputError, match="2x4x6 product with its end cut off"):
        read(b"\n".join(lines[:-1]))
    with pytest.raises(InputError, match=r"2x4x6 product with .* lines missing in U"):
        read(b"\n".join(lines[1:]))


def test_metadata_that_disagrees_is_reported():
    fields = fields_of(strassen(), "reduced-json") | {"m": 8, "complexity": {"naive": 18, "reduced": 15}}
    document = read_bytes(json.dumps(fields).encode(), "2x2x3_m7_cr18_cn19_ZT_reduced.json")
    assert document.published == 18
    assert document.notes == (
        "the file gives the rank as 8, but the content has 7",
        "the file gives the additions as 15, but the content has 18",
        "the file's name gives the shape as 2x2x3, but the content has 2x2x2",
        "the file's name gives the naive additions as 19, but the content has 18",
    )


def test_a_program_may_not_read_ahead():
    fields = fields_of(strassen(), "reduced-json")
    fields["u_fresh"] = [[{"index": 0, "value": 1}, {"index": 4, "value": 1}]]
    with pytest.raises(InputError, match='row 1 of "u_fresh": index 4 is not among the 4 values'):
        read_text(json.dumps(fields))


def test_a_certificates_circuit_is_replayed():
    fields = json.loads(CERTIFICATE.read_text())
    circuit = next(each for key, each in fields["circuits"].items() if key.startswith("V_input"))
    circuit["gates"][0]["left_sign"] *= -1
    with pytest.raises(FalseClaimError, match="the circuit of V does not compute"):
        read_text(json.dumps(fields))
