"""The files that the field has published."""

import csv
import json
import re

import pytest

from prover import read
from prover.algebra import LinearMap, Ring
from prover.algebra.polynomials import computation_of
from prover.errors import OutsideModelError
from prover.formats import distinct_paths, list_items
from prover.paper.tensor import cn122
from prover.writers.rendering import render
from tests.formats.samples import read_text


def test_samples_agree_with_the_reference(shared):
    with open(shared / "reference/formats.tsv") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert rows
    for row in rows:
        path = shared / "data/formats" / row["file"]
        if row["coefficients"] == "fractions":
            with pytest.raises(OutsideModelError, match="multiplies matrices over Q, but the fraction"):
                read(path, ring="Z")
            assert read(path).subject.ring is Ring.Q
            continue
        document = read(path)
        scheme = document.subject
        maps = (scheme.u, scheme.v, scheme.w)
        largest = max(abs(value) for each in maps for form in each.rows for _, value in form)
        found = {
            "shape": "x".join(map(str, scheme.shape)),
            "rank": str(scheme.rank),
            "coefficients": "ternary" if largest == 1 else "integers",
        } | {f"{name}_floor": str(each.floor) for name, each in zip("UVW", maps, strict=True)}
        assert found == {key: row[key] for key in found}, row["file"]
        assert (scheme.ring, document.notes) == (Ring.Z, ())


def test_programs_compute_the_matrices_beside_them(shared):
    programs = list(distinct_paths(sorted((shared / "data/formats/plinopt").glob("*.slp"))))
    assert [read(path).published for path in programs] == [15, 58, 97, 156]
    for path in programs:
        assert read(path).subject == read(path.with_suffix(".sms")).subject


def test_samples_that_are_no_matrix_product(shared):
    folder = shared / "data/formats"
    karatsuba = read(folder / "plinopt/1o1o2_3_Karatsuba_P.sms")
    assert (karatsuba.subject.shape, karatsuba.subject.rank) == (None, 3)
    assert computation_of(karatsuba.subject).text == "a product of polynomials of 2 and 2 terms"
    with pytest.raises(OutsideModelError, match="fraction"):
        read(folder / "plinopt/2o2o4_5_Toom3_L.sms", ring="Z")
    with pytest.raises(OutsideModelError, match="approximate"):
        read(folder / "blocks/bini322-10-52-approx")
    for path in (folder / "xor").iterdir():
        rows = [list(map(int, line.split())) for line in path.read_text().strip().splitlines()[2:]]
        assert read(path, ring="GF2").subject == LinearMap.from_dense(rows, Ring.GF2)


def test_alphatensor(shared):
    folder = shared / "data/formats/npz"
    items = list(list_items(folder / "factorizations_f2.npz"))
    assert len(items) == 20
    for item in items:
        scheme = item.read().subject
        assert item.name.endswith("[{},{},{}]".format(*scheme.shape))
    mod_2 = read(folder / "factorizations_f2.npz", key="4x4x4").subject
    over_z = read(folder / "factorizations_r.npz", key="4,4,4").subject
    assert (mod_2.rank, mod_2.ring, over_z.rank, over_z.ring) == (47, Ring.GF2, 49, Ring.Z)


def test_the_collection_replays_to_its_published_total(shared):
    documents = [read(path) for path in (shared / "data/collection").iterdir()]
    assert (len(documents), sum(each.published for each in documents)) == (167, 68_926)


def test_we_write_perminovs_program_as_he_does(shared):
    (path,) = (shared / "data/collection").glob("3x3x3_*_cn122_*")
    document = read(path)
    ours = json.loads(render(document.subject, document.circuits, "reduced-json")[""])
    theirs = json.loads(path.read_text())
    assert list(ours.items()) == list(theirs.items())


def as_a_pdf_shows_it(latex):
    text = re.sub(r"\\(begin|end|label|ref|multicolumn)(\{.*?\}+|\[.*?\])+|\\[a-z]+", "", latex)
    return re.sub(r"\\[()\[\]\\]|[_{}]", "", text).replace("&", "  ").replace("-", "−")


@pytest.mark.parametrize("paste", [str, as_a_pdf_shows_it])
@pytest.mark.parametrize(
    ("start", "end", "cost"),
    [
        ("section{Complete straight", "section{The rank-23", 55),
        ("subsection{Expanded", "subsection{Complete ternary", 122),
        ("subsection{Complete ternary", "section{Exact audit", None),
    ],
)
def test_the_papers_sections_are_cn122(shared, paste, start, end, cost):
    paper = (shared / "data/paper/paper.tex").read_text()
    document = read_text(paste(paper[paper.index("\\" + start) : paper.index("\\" + end)]))
    assert (document.subject, document.published) == (cn122(), cost)
