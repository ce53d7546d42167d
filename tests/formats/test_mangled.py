"""A damaged file gives the right scheme or a clear error, and never a crash."""

import os
import random
from pathlib import Path

import pytest

from prover.algebra import LinearMap, first_brent_failure
from prover.errors import ProverError
from prover.writers.table import READ_BACK
from tests.formats.samples import as_alphatensor, files_of, npy, npz, read_files
from tests.schemes import classical, nested, strassen

SCHEME = nested(strassen(), classical(1, 1, 2))
CERTIFICATE = Path(__file__).parents[2] / "certificates/cn122.json"
ROUNDS = int(os.environ.get("MANGLE_ROUNDS", 200))
JUNK = [bytes([byte]) for byte in b"0129-+*/.,;:=#%()[]{}\"' \nabcx\0\xff"] + [b"1e9", b"null", b"1/0"]


def mangled(data, rng):
    start = rng.randrange(len(data))
    end = start + rng.choice([1, 1, 2, 20])
    lines = data.splitlines(keepends=True)
    line = rng.randrange(len(lines))
    return rng.choice(
        [
            data[:start],
            data[start:],
            data[:start] + data[end:],
            data[:start] + rng.choice(JUNK) + data[start:],
            data[:start] + rng.choice(JUNK) + data[end:],
            data[:end] + data[start:],
            b"".join(lines[:line] + lines[line + 1 :]),
            b"".join(lines[: line + 1] + lines[line:]),
        ]
    )


def clean_files(format):
    if format == "npy":
        return [npy(as_alphatensor(SCHEME))]
    if format == "npz":
        return [npz({"2,2,4": as_alphatensor(SCHEME)})]
    return [CERTIFICATE.read_bytes()] if format == "certificate" else files_of(SCHEME, format)


@pytest.mark.parametrize("format", [*READ_BACK, "npy", "npz", "certificate"])
def test_mangled_schemes(format):
    rng = random.Random(format)
    clean = clean_files(format)
    right = read_files(clean).subject
    refused = 0
    for _ in range(ROUNDS):
        files = list(clean)
        victim = rng.randrange(len(files))
        files[victim] = mangled(files[victim], rng)
        try:
            document = read_files(files)
        except ProverError as error:
            assert str(error).isprintable() and len(str(error)) < 300
            refused += 1
            continue
        if document.subject == right:
            continue
        # Damage can leave another well-formed file, which must not pass for the first.
        subject, notes = document.subject, " ".join(document.notes)
        if isinstance(subject, LinearMap):
            assert format in ("blocks", "equations") and len(files[victim]) < len(clean[victim]), files
        elif subject.shape is None:
            assert format in ("blocks", "matrix", "slp") and "fit no matrix product" in notes, files
        else:
            assert first_brent_failure(subject) is None and "only mod 2" in notes, files
    assert refused > ROUNDS / 4
