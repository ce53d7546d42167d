"""Two schemes have one name exactly if they are of one class."""

import csv
import random
from itertools import combinations

import pytest

import prover
from prover.algebra import first_brent_failure
from prover.cataloguing.classes import class_name
from prover.cataloguing.index import certificates_folder
from prover.kernel.bit_schemes import from_bits, to_bits
from tests.orbits import brute
from tests.schemes import classical, nested, strassen

CN122 = "EpKbrAVoAqCtADSQwASqiHPjZR9oEooFggSbcEooDjgQ_8kSQQkkUAUsSAwFobYatrHFlrDFFtwAIA9A4HHI"
CN122 += "BJ49ABMfINtV5Iww_JKA"


@pytest.mark.parametrize(("shape", "splits"), [((2, 2, 2), 0), ((2, 1, 2), 1), ((1, 3, 1), 1)])
def test_against_the_least_of_the_whole_class(shape, splits):
    rng = random.Random(4)
    schemes = [brute.wandered(classical(*shape), rng, splits, flips=rng.randrange(4)) for _ in range(12)]
    schemes = [brute.moved_at_random(each, rng, turns=True) for each in schemes]
    found = [(class_name(each), brute.least_of_class(each)) for each in schemes]
    agreements = {(a[0] == b[0], a[1] == b[1]) for a, b in combinations(found, 2)}
    assert agreements == {(True, True), (False, False)}
    assert [brute.least_of_class(from_bits(to_bits(each).canonical(100))) for each in schemes[:3]] == [
        least for _, least in found[:3]
    ]


@pytest.mark.parametrize("name", ["cn122", "2x3x4", "3x3x4", "3x4x4", "4x4x4:47", "nested", "schoolbook"])
def test_random_moves_keep_the_name(name):
    built = {"nested": nested(strassen(), strassen()), "schoolbook": classical(3, 3, 3)}
    scheme, rng = built.get(name) or prover.read(name).subject, random.Random(1)
    names = {class_name(brute.moved_at_random(scheme, rng, turns=True)) for _ in range(3)}
    assert names == {class_name(scheme)} != {None}
    assert first_brent_failure(from_bits(to_bits(scheme).canonical(1e5))) is None


def test_a_naming_that_is_cut_short_gives_no_name():
    assert to_bits(classical(4, 4, 4)).canonical(1) is None


def test_names_stay_the_same_in_every_release():
    assert class_name(prover.read("cn122").subject) == f"3x3x3:23:{CN122}"


def test_the_shipped_classes_are_what_their_index_says():
    folder = certificates_folder() / "classes"
    rows = list(csv.DictReader((folder / "index.tsv").read_text().splitlines(), delimiter="\t"))
    assert sorted(row["file"] for row in rows) == sorted(path.name for path in folder.glob("*.gz"))
    assert len({(row["class"], row["basis"]) for row in rows}) == len(rows) > 40
    for row in rows:
        figures = prover.verify(folder / row["file"]).figures
        assert (figures["lower"], figures["upper"]) == (int(row["minimum"]),) * 2
        assert (figures["ring"], figures["basis"]) == (row["ring"], row["basis"])
        assert ("triples" in figures) == (row["basis"] == "fixed")
        assert class_name(prover.read(folder / row["file"]).subject) == row["class"]
