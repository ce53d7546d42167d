"""A scheme that has lost a line, a block or a sign is refused, or is still the very same tensor."""

import os
import random
import re
from fractions import Fraction

import pytest

from prover import read
from prover.algebra import Ring
from prover.errors import ProverError
from prover.writers.table import READ_BACK
from tests.formats.layouts import TEXTS, factors, fraction_pairs
from tests.formats.samples import files_of, read_files
from tests.schemes import classical, nested, shuffled, strassen

ROUNDS = int(os.environ.get("DELETION_ROUNDS", 5))
U, V, W = factors(strassen())
SCHEMES = (
    strassen(),
    nested(strassen(), classical(1, 1, 2)),
    nested(classical(2, 1, 1), strassen()),
    read([3 * U, V, W * Fraction(1, 3)]).subject,
    strassen(Ring.GF2),
)
BLOCK_START = re.compile(r"^(?=#|$|\s*\"\w+\": \[|(?:\w+ =|\s+) np)", re.MULTILINE)


def without_a_line(text, rng):
    lines = text.splitlines(keepends=True)
    del lines[rng.choice([0, -1, *[rng.randrange(len(lines))] * 6])]
    return "".join(lines)


def without_a_block(text, rng):
    blocks = [each for each in BLOCK_START.split(text) if each.strip()]
    if len(blocks) < 2:
        blocks = text.splitlines(keepends=True)
        start = rng.randrange(len(blocks))
        return "".join(blocks[:start] + blocks[start + max(1, len(blocks) // 3) :])
    del blocks[rng.randrange(len(blocks))]
    return "".join(blocks)


def without_a_sign(text, rng):
    place = rng.choice([found.start() for found in re.finditer("[-+]", text)] or [len(text)])
    return text[:place] + text[place + 1 :]


@pytest.mark.parametrize("format", [*READ_BACK, *TEXTS])
def test_deletions(format):
    rng = random.Random(format)
    refused = 0
    for scheme in (shuffled(each, rng) for each in SCHEMES):
        clean = [TEXTS[format](scheme).encode()] if format in TEXTS else files_of(scheme, format)
        assert read_files(clean).subject == scheme
        for delete in (without_a_line, without_a_block, without_a_sign) * ROUNDS:
            files, victim = list(clean), rng.randrange(len(clean))
            files[victim] = delete(files[victim].decode(), rng).encode()
            try:
                assert read_files(files).subject == scheme, files[victim].decode()
            except ProverError:
                refused += 1
    assert refused > 6 * ROUNDS


def test_a_sign_lost_from_an_array_of_pairs():
    data = fraction_pairs(strassen())
    minus_one, one = (each.to_bytes(8, "little", signed=True) for each in (-1, 1))
    places = [at for at in range(128, len(data), 16) if data[at : at + 8] == minus_one]
    assert places
    for at in places:
        with pytest.raises(ProverError, match="does not multiply 2x2x2 matrices over Z"):
            read(data[:at] + one + data[at + 8 :])
