"""Fuzz the readers with atheris: python -m scripts.fuzz_readers CORPUS [libFuzzer's flags].

An input must be refused in one printable line, or give a subject that survives being written and
read again. The folder CORPUS is seeded with every format, and grows from run to run.
"""

import gzip
import io
import sys
import warnings
import zlib
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from itertools import islice
from pathlib import Path

import atheris
import numpy as np

with atheris.instrument_imports(include=["prover"]):
    from prover.algebra import Scheme, stage_maps
    from prover.errors import InputError, ProverError
    from prover.formats import FORMAT_NAMES, Document, Item, ReadOptions
    from prover.formats.items import items_of_bytes
    from prover.formats.readers import READERS
    from prover.writers.rendering import render
    from prover.writers.table import READ_BACK, ExportWarning

_WINOGRAD = rb"""
Strassen's algorithm in Winograd's form:
\(s_1 = a_{21} + a_{22}\) & \(t_1 = b_{12} - b_{11}\) \\
s2 = s1 - a11,  t2 = b22 - t1
p1 = a11 * b11;  p2 = a12 b21;  p3 = (a12 - s2) b22;  p4 = a22 (t2 - b21)
p5 = s1 t1;  p6 = s2 t2;  p7 = (a11 - a21) * (b22 - b12)
u2 = p1 + p6;  u3 = u2 + p7;  u4 = u2 + p5
c11 = p1 + p2;  c12 = u4 + p3;  c21 = u3 - p4;  c22 = u3 + p5
"""
_SEEDS = (
    _WINOGRAD,
    b"x1,x2,x3\n1,0,-2\n1.0,1,1\n",
    b"1\n2 4\n1 0 1 1\n0 1 1 1\n",
    b"t1 = x0 ^ x1\ny0 = t1 ^ x2\ny1 = t1\n",
    b"m1 = a1 b1\nm2 = a2 b2\nm3 = (a1 + a2)(b1 + b2)\nc1 = m1\nc2 = m3 - m1 - m2\nc3 = m2\n",
    b'{"format": "cn122-audit-certificate", "version": 1, "ring": "Z", "shape": null, "upper": 1,'
    b' "maps": {"F": {"inputs": 2, "rows": [[[0, 1], [1, -1]]]}},'
    b' "factors": {"F": {"gates": [[1, 0, -1, 1]], "outputs": [[1, 2]]}}}',
    b"t:=(i0-i1)/2;\no0:=t*5+i2;\no1:=t-i2/24;\n",
    b"0.5 -0.1666667\n1 0.125\n",
    b"AT =\n[1 1 1 0]\n[0 1 -1 -1]\nG =\n[1 0 0]\n[1/2 1/2 1/2]\n[1/2 -1/2 1/2]\n[0 0 1]\n"
    b"BT =\n[1 0 -1 0]\n[0 1 1 0]\n[0 -1 1 0]\n[0 1 0 -1]\n",
    b'{"cells": [{"cell_type": "code", "source": ["import numpy\\n", "m = numpy.array([[1, 2], [0, 1]])"]}]}',
    b"o0:=i0-i1;\no1:=i1;\no2:=i0;\n@@\no0:=i0+i1;\no1:=i1;\n",
    b"02 03\n01 0e\n",
    b"circ(2, 3, 1, 1)",
    b"3 7\n1 4\n1 2\n\n2 1 0 1 4 XOR\n2 1 4 2 5 XOR\n2 1 4 3 6 XOR\n",
    b"def f(a, b, c):\n    s, d = a + b, a - b\n    return s + c, d << 1\n",
    b"module m(input [7:0] a, b, output [9:0] p); assign p = {a[7], a, 1'b0} - 3 * b; endmodule",
    b"module h #(parameter P = 3) (input [3:0] a, output [3:0] b);\n"
    b"function [3:0] f(input [3:0] v); f = v[3] ? (v << 1) ^ P : v << 1; endfunction\n"
    b"for (genvar i = 0; i < 4; i++) assign b[i] = ^(f(a) & {2{2'b01}} << i); endmodule\n"
    b"module m(input clk, en, input [3:0] d, output reg [3:0] q); wire [3:0] t; h #(9) u(.a(d ^ q), .b(t));\n"
    b"always @(posedge clk) if (en) q <= t; endmodule",
    gzip.compress(_WINOGRAD, mtime=0),
)
_SAMPLES = Path(__file__).parents[1] / "tests/formats/ordinary"
_MOST_CELLS_TO_WRITE = 2000
_MOST_ITEMS = 3
_OPTIONS = {0: ReadOptions.of(ring="GF2"), 1: ReadOptions.of(polynomial=0x11B)}
"""For one input in sixteen each."""
_SEPARATOR = b"\n@@\n"
"""Makes one input into the files of a PLinOpt scheme: three, or the two or six of an alternative basis."""


def items_of(data: bytes, format: str | None = None) -> list[Item]:
    """The first schemes of one file, or the one of several files."""
    parts = data.split(_SEPARATOR)
    if len(parts) in (2, 3, 6):
        return [Item("input", tuple(zip("LRPLRP", parts, strict=False)))]
    return list(islice(items_of_bytes(data, "input", None, format), _MOST_ITEMS))


def written(document: Document, format: str) -> bytes | None:
    """The input that holds `document` in `format`, where the format can."""
    # A certificate's circuits over Q may move scale, and so write other rows.
    is_plain = not document.conversions and document.format != "certificate"
    try:
        with warnings.catch_warnings(action="ignore", category=ExportWarning):
            texts = render(document.subject, document.circuits if is_plain else {}, format)
    except InputError:
        return None
    return _SEPARATOR.join(text.encode() for text in texts.values())


def check_input(data: bytes) -> None:
    """Raises where a reader or a writer is at fault. One input in eight is forced into a format."""
    choice = zlib.crc32(data)
    forced = None if choice >> 29 else FORMAT_NAMES[choice % len(FORMAT_NAMES)]
    options = replace(_OPTIONS.get(choice >> 25 & 15, ReadOptions()), format=forced)
    try:
        documents = [item.read(options) for item in items_of(data, forced)]
    except ProverError as error:
        if not str(error).isprintable() or len(str(error)) > 500:
            raise AssertionError("the message is not one short line") from error
        return
    for document in documents:
        check_round_trip(document, READ_BACK[choice % len(READ_BACK)])


def check_round_trip(document: Document, format: str) -> None:
    """Raises where the subject, written in `format`, reads as another."""
    subject = document.subject
    if any(len(stage.rows) * stage.inputs > _MOST_CELLS_TO_WRITE for stage in stage_maps(subject).values()):
        return
    if text := written(document, format):
        is_general = isinstance(subject, Scheme) and subject.shape is None
        ring = subject.ring if format in ("exp", "mathematica") else None
        (item,) = items_of(text)
        # A file's own program may hold a sum that nothing reads.
        named = format if format in ("slp", "equations") else None
        if item.read(ReadOptions(ring, is_general, named)).subject != subject:
            raise AssertionError(f"written as {format}, it reads as something else")


def seeds() -> list[bytes]:
    """Small inputs in every format."""
    documents = []
    for seed in _SEEDS:
        with suppress(InputError):  # a matrix of bytes reads only with its polynomial
            documents.append(items_of(seed)[0].read())
    texts = [text for document in documents for format in READ_BACK if (text := written(document, format))]
    scheme = documents[0].subject
    assert isinstance(scheme, Scheme)
    factors = [np.array(each.dense(), np.int8).T for each in (scheme.u, scheme.v, scheme.w)]
    pickled = np.empty(3, object)
    pickled[:] = factors
    streams = [io.BytesIO() for _ in range(6)]
    np.save(streams[0], factors[0].astype(float))
    np.save(streams[1], pickled)
    np.savez(streams[2], scheme=factors)
    np.savez_compressed(streams[3], u=factors[0], v=factors[1], w=factors[2])
    np.save(streams[4], np.vstack(factors))
    np.save(streams[5], np.concatenate([2 ** np.arange(4) @ (each % 2) for each in factors]))
    boxes = np.array(factors).T.reshape(-1, 2, 2, 3).swapaxes(2, 3)
    rows = [[" | ".join(" ".join(map(str, part)) for part in row) for row in box] for box in boxes]
    texts.append("\n---+---+---\n".join(map("\n".join, rows)).encode())
    samples = [path.read_bytes() for path in sorted(_SAMPLES.rglob("*.*")) if path.name != "expected.tsv"]
    return [*_SEEDS, *texts, *samples, *(stream.getvalue() for stream in streams)]


def main() -> None:
    """Seed the corpus and run libFuzzer."""
    if len(sys.argv) < 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    corpus = Path(sys.argv[1])
    # The readers are imported on first use, which is here.
    with atheris.instrument_imports(include=["prover"]):
        inputs = seeds()
        for module in READERS:
            import_module(f"prover.formats.readers.{module}")
    if not corpus.is_file():
        corpus.mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(inputs):
            (corpus / f"seed-{number}").write_bytes(seed)
    atheris.Setup(sys.argv, check_input)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
