"""What we write, we read back."""

import json
import random
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import prover
from prover import read
from prover.algebra import (
    Circuit,
    Gate,
    LinearMap,
    Ring,
    Scheme,
    Wire,
    naive_circuit,
    replayed_subject,
    simplify,
    stage_maps,
)
from prover.errors import InputError, ReplayError
from prover.paper.tensor import cn122
from prover.writers.rendering import render
from prover.writers.table import READ_BACK, ExportWarning
from prover.writers.writing import write
from tests.formats.samples import files_of, karatsuba, random_map, read_files
from tests.schemes import classical, nested, shuffled, strassen
from tests.writers import subjects
from tests.writers.subjects import with_scale_moved

CERTIFICATE = Path(__file__).parents[2] / "certificates/cn122.json"
PROGRAMS = ("reduced-json", "slp", "equations")
WITHOUT_COMMENTS = ("exp", "mathematica")


def shared_circuits(subject):
    return {name: simplify(naive_circuit(stage), stage.ring) for name, stage in stage_maps(subject).items()}


def operations(circuits):
    return {name: (each.cost, each.scalings) for name, each in circuits.items()}


def with_idle_products(scheme):
    """Three more products: one with a zero factor, and two with coefficients of 2 that cancel."""
    extra = ([[], [(0, 2)], [(0, 2)]], [[(0, 1)]] * 3, [[(0, 1)], [(1, 1)], [(1, -1)]])
    maps = (
        LinearMap.from_terms(each.inputs, [*each.rows, *rows], scheme.ring)
        for each, rows in zip((scheme.u, scheme.v, scheme.w), extra, strict=True)
    )
    return Scheme(*maps, scheme.shape)


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
@pytest.mark.parametrize("format", READ_BACK)
def test_schemes(format, ring):
    rng = random.Random(1)
    shapes = [(1, 1, 1), (1, 2, 1), (2, 1, 1), (1, 3, 2), (2, 3, 4), (11, 1, 2), (1, 12, 11)]
    schemes = [classical(*shape, ring) for shape in shapes]
    schemes += [cn122().over(ring), nested(strassen(ring), classical(1, 2, 3, ring))]
    for scheme in [shuffled(each, rng) for each in schemes] + [with_idle_products(strassen(ring))]:
        circuits = shared_circuits(scheme)
        with warnings.catch_warnings(record=True, action="always") as told:
            files = files_of(scheme, format, circuits)
        ring_is_lost = any("pass --ring" in str(each.message) for each in told)
        assert not ring_is_lost or read_files(files).subject.ring is Ring.Z
        document = read_files(files, ring=ring if ring_is_lost else None)
        assert (document.subject, document.format) == (scheme, format)
        assert document.notes == () or (ring is Ring.GF2 and format in WITHOUT_COMMENTS)
        cost = sum(circuit.cost for circuit in circuits.values())
        assert document.published == (cost if format in PROGRAMS else None)


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
@pytest.mark.parametrize("format", ["sms", "slp", "equations", "matrix"])
def test_lone_maps(format, ring):
    rng = random.Random(2)
    for _ in range(150):
        linear_map = random_map(rng, rng.choice([1, 2, 3, 5, 12]), rng.choice([1, 2, 3, 5, 13]), ring)
        circuits = shared_circuits(linear_map)
        document = read_files(files_of(linear_map, format, circuits))
        assert document.subject == linear_map
        assert document.published == (circuits["F"].cost if format in PROGRAMS else None)


@pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])
@pytest.mark.parametrize("format", ["json", "blocks", "sms", "slp", "equations", "matrix"])
def test_general_bilinear_algorithms(format, ring):
    assert read_files(files_of(karatsuba(ring), format)).subject == karatsuba(ring)
    rng = random.Random(3)
    for _ in range(60):
        rank = rng.randint(1, 5)
        scheme = Scheme(*(random_map(rng, rank, rng.choice([2, 3, 5]), ring) for _ in "UVW"), None)
        assert read_files(files_of(scheme, format), any_tensor=True).subject == scheme


@pytest.mark.parametrize("format", PROGRAMS)
def test_the_papers_program_keeps_its_55_additions(format):
    document = read(CERTIFICATE)
    again = read_files(files_of(document.subject, format, document.circuits))
    assert (again.subject, again.published) == (cn122(), 55)


def halved_strassen():
    scheme = strassen(Ring.Q)
    return replayed_subject(scheme, with_scale_moved(scheme, shared_circuits(scheme), 0))


@pytest.mark.parametrize("format", READ_BACK)
def test_schemes_over_q(format):
    """With fractions, and with whole coefficients where the format can name the ring."""
    for scheme in (halved_strassen(), *[strassen(Ring.Q)] * (format not in WITHOUT_COMMENTS)):
        for seed in range(5):
            circuits = with_scale_moved(scheme, shared_circuits(scheme), seed)
            document = read_files(files_of(scheme, format, circuits))
            if format in PROGRAMS:
                assert document.subject == replayed_subject(scheme, circuits)
                assert operations(document.circuits) == operations(circuits)
            else:
                assert document.subject == scheme


@pytest.mark.parametrize("format", ["sms", "slp", "equations", "matrix"])
def test_lone_maps_over_q(format):
    for seed in range(100):
        linear_map, circuits = subjects.random_map(seed, Ring.Q)
        circuits = {"F": simplify(circuits["F"], Ring.Q)}
        document = read_files(files_of(linear_map, format, circuits))
        assert document.subject == linear_map
        assert format not in PROGRAMS or operations(document.circuits) == operations(circuits)


@pytest.mark.parametrize("format", WITHOUT_COMMENTS)
def test_a_ring_that_a_format_cannot_name_is_warned_of(format):
    with pytest.warns(ExportWarning) as told:
        files = files_of(strassen(Ring.Q), format)
    assert [str(each.message) for each in told] == [
        f"{format} has no place for the ring, and these coefficients hold over Z too:"
        " to read them over Q, pass --ring Q"
    ]
    assert files == files_of(strassen(), format)
    assert read_files(files, ring="Q").subject == strassen(Ring.Q)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("ring", list(Ring))
def test_latex_keeps_its_ring_whatever_its_source_is_called(ring):
    for subject in (strassen(ring), strassen(ring).u, karatsuba(ring)):
        text = render(subject, {}, "latex", source="scheme-mod2.exp")[""]
        body = text.partition(r"\begin{document}")[2].partition(r"\end{document}")[0]
        assert read(text.encode()).subject == read(body.encode()).subject == subject


def test_latex_with_fractions():
    document = read(write(halved_strassen(), "latex").encode())
    assert (document.subject.ring, document.subject.shape) == (Ring.Q, (2, 2, 2))


@pytest.mark.parametrize("format", PROGRAMS)
def test_a_limited_depth_survives(format, tmp_path):
    result = subjects.result_of(classical(1, 4, 1), "dot", depth_limit=2)
    balanced = Circuit(4, (Gate(1, 0, 1, 1), Gate(1, 2, 1, 3), Gate(1, 4, 1, 5)), (Wire(1, 6),))
    result = replace(result, factors={**result.factors, "W": replace(result.factors["W"], circuit=balanced)})
    circuit = read(write(result, format, tmp_path / "out")[0]).circuits["W"]
    assert (circuit.cost, circuit.depth) == (3, 2)
    assert "3 additions at depth 2" in write(result, "equations")


def test_reduced_json_runs_by_perminovs_conventions():
    """Without our reader: A and B row by row, C column by column, and two terms a fresh variable."""
    scheme = nested(strassen(), classical(1, 2, 3))
    fields = json.loads(render(scheme, shared_circuits(scheme), "reduced-json")[""])

    def run(key, values):
        values = list(values)
        for terms in fields[f"{key}_fresh"] + fields[key]:
            assert {term["value"] for term in terms} <= {1, -1}
            values.append(sum(term["value"] * values[term["index"]] for term in terms))
        return np.array(values[-len(fields[key]) :])

    rng = np.random.default_rng(4)
    a, b = rng.integers(-99, 99, (2, 4)), rng.integers(-99, 99, (4, 6))
    assert (run("w", run("u", a.flat) * run("v", b.flat)) == (a @ b).T.flatten()).all()
    fresh = [terms for key in "uvw" for terms in fields[f"{key}_fresh"]]
    assert {len(terms) for terms in fresh} == {2}
    in_rows = sum(len(terms) - 1 for key in "uvw" for terms in fields[key])
    assert fields["complexity"]["reduced"] == len(fresh) + in_rows
    assert (fields["n"], fields["m"], fields["z2"]) == ([2, 4, 6], 42, False)


def test_what_a_format_cannot_hold_is_refused():
    with pytest.raises(InputError, match="no format 'pdf'"):
        render(strassen(), {}, "pdf")
    with pytest.raises(InputError, match="lone map"):
        render(strassen().u, {}, "json")
    with pytest.raises(InputError, match="can't hold a general bilinear"):
        render(karatsuba(), {}, "exp")


def test_a_wrong_circuit_is_never_written():
    right = naive_circuit(strassen().u)
    wrong = Circuit(right.inputs, right.gates, right.outputs[::-1])
    with pytest.raises(ReplayError, match="does not compute"):
        render(strassen(), {"U": wrong}, "reduced-json")


@pytest.mark.parametrize("ring", list(Ring))
@pytest.mark.parametrize(
    "subject", [strassen(), strassen().u, karatsuba()], ids=["product", "map", "general"]
)
def test_a_free_basis_survives(subject, ring, tmp_path):
    result = prover.audit(subject, ring=ring, basis="free", steps=200, out=tmp_path)
    written = [write(result, format, tmp_path / format)[0] for format in ("slp", "equations")]
    for document in map(read, [*written, result.certificate]):
        assert document.subject == subject.over(ring)
        assert document.published == result.upper
        assert operations(document.conversions) == operations(result.conversions)
    assert read(write(result, "sms", tmp_path / "sms")[-1]).subject == subject.over(ring)


def test_a_certificate_over_q(tmp_path):
    result = prover.audit(halved_strassen(), steps=200, out=tmp_path)
    document = read(result.certificate)
    assert (document.subject, document.circuits) == (halved_strassen(), result.circuits)


@pytest.mark.parametrize("basis", ["fixed", "free"])
def test_every_export_over_q_holds_the_same_products(basis, tmp_path):
    """A program may move scale among the three rows of a product, which leaves the product as it is."""

    def products(scheme):
        factors = (np.array(each.dense(), object) for each in (scheme.u, scheme.v, scheme.w))
        return [np.kron(np.kron(u, v), w).tolist() for u, v, w in zip(*factors, strict=True)]

    scheme = halved_strassen()
    result = prover.audit(scheme, basis=basis, steps=30)
    for format in READ_BACK:
        with warnings.catch_warnings(action="ignore", category=ExportWarning):
            again = read(write(result, format, tmp_path / format)[0], ring="Q").subject
        assert (again.shape, products(again)) == (scheme.shape, products(scheme)), format


def test_the_newest_version_of_the_certificate(tmp_path):
    result = prover.audit(halved_strassen(), basis="free", steps=30, out=tmp_path)
    fields = json.loads(Path(result.certificate).read_text())
    document = read(json.dumps(fields | {"version": 4}).encode())
    assert (document.subject, document.published) == (halved_strassen(), result.upper)
    with pytest.raises(InputError, match="version 5, and this release reads up to 4"):
        read(json.dumps(fields | {"version": 5}).encode())


def test_a_column_of_numbers_that_look_like_bits():
    column = LinearMap.from_dense([[110010], [1011], [101111]])
    assert read_files(files_of(column, "matrix")).subject == column


def test_latex_keeps_an_input_that_nothing_reads():
    subject = LinearMap.from_dense([[1, 1, 0], [1, -1, 0]])
    assert read_files(files_of(subject, "latex")).subject == subject


@pytest.mark.parametrize("rows", [[[2, 2, 2, 7]], [[1, 2, 3, 4], [9, 0, 8, 1]]])
def test_a_matrix_whose_first_row_looks_like_a_header(rows):
    assert read_files(files_of(LinearMap.from_dense(rows), "matrix")).subject.dense() == rows
