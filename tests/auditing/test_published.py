"""Published schemes that must come out optimal. Steps limit the search, so a slow machine changes nothing."""

import csv
import random

import pytest

import prover
from tests.schemes import shuffled

STEPS = 20_000
MINIMA = {
    "collection/3x3x3*cn122*": 55,
    "collection/3x3x3*cn119*": 57,
    "collection/3x3x3*cn120*": 56,
    "collection/3x3x3*cr60*": 60,
    "collection/4x4x4_*": 156,
    "collection/2x3x3_*": 46,
    "collection/2x3x4_*": 58,
    "collection/2x3x5_*": 70,
    "collection/2x3x8_*": 104,
    "collection/2x3x16_*": 196,
    "formats/json/sun-56.json": 56,
}


@pytest.mark.parametrize("shuffle", [False, True], ids=["as published", "shuffled"])
@pytest.mark.parametrize("pattern", MINIMA)
def test_the_minimum_is_proved(shared, pattern, shuffle):
    (path,) = (shared / "data").glob(pattern)
    source = shuffled(prover.read(path).subject, random.Random(pattern)) if shuffle else path
    result = prover.audit(source, steps=STEPS)
    assert (result.lower, result.upper) == (MINIMA[pattern], MINIMA[pattern])


def test_every_3x3_sample_is_proved_optimal(shared):
    with (shared / "reference" / "formats.tsv").open(newline="") as stream:
        samples = [row for row in csv.DictReader(stream, delimiter="\t") if row["shape"] == "3x3x3"]
    assert samples
    for sample in samples:
        name, _, key = sample["file"].removesuffix("]").partition("[")
        result = prover.audit(shared / "data" / "formats" / name, key=key or None, steps=STEPS)
        assert int(sample["lower"]) <= result.lower == result.upper <= int(sample["upper"]), name
