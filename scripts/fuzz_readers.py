"""Fuzz the readers with atheris: python -m scripts.fuzz_readers CORPUS [libFuzzer's flags].

An input must be refused in one printable line, or give a subject that survives being written and
read again. The folder CORPUS is seeded with every format, and grows from run to run.
"""

import io
import sys
import zlib
from pathlib import Path

import atheris
import numpy as np

with atheris.instrument_imports(include=["prover"]):
    from prover.algebra import Scheme, stage_maps
    from prover.errors import InputError, ProverError
    from prover.formats import Document, Item, read_bytes
    from prover.writers.rendering import render
    from prover.writers.table import READ_BACK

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
)
_MOST_CELLS_TO_WRITE = 2000
_TRIPLE_SEPARATOR = b"\n@@\n"
"""Makes one input into the three files of a PLinOpt triple."""


def read_input(data: bytes, *, any_tensor: bool = False) -> Document:
    """One file, or three."""
    parts = data.split(_TRIPLE_SEPARATOR)
    if len(parts) == 3:
        return Item("input", tuple(zip("LRP", parts, strict=True))).read(any_tensor=any_tensor)
    return read_bytes(data, "input", any_tensor=any_tensor)


def written(document: Document, format: str) -> bytes | None:
    """The input that holds `document` in `format`, where the format can."""
    try:
        texts = render(document.subject, document.circuits, format)
    except InputError:
        return None
    return _TRIPLE_SEPARATOR.join(text.encode() for text in texts.values())


def check_input(data: bytes) -> None:
    """Raises where a reader or a writer is at fault."""
    try:
        document = read_input(data)
    except ProverError as error:
        if not str(error).isprintable() or len(str(error)) > 500:
            raise AssertionError("the message is not one short line") from error
        return
    subject = document.subject
    if any(len(stage.rows) * stage.inputs > _MOST_CELLS_TO_WRITE for stage in stage_maps(subject).values()):
        return
    format = READ_BACK[zlib.crc32(data) % len(READ_BACK)]
    if text := written(document, format):
        is_general = isinstance(subject, Scheme) and subject.shape is None
        if read_input(text, any_tensor=is_general).subject != subject:
            raise AssertionError(f"written as {format}, it reads as something else")


def seeds() -> list[bytes]:
    """Small inputs in every format."""
    documents = [read_input(seed) for seed in _SEEDS]
    texts = [text for document in documents for format in READ_BACK if (text := written(document, format))]
    scheme = documents[0].subject
    assert isinstance(scheme, Scheme)
    factors = [np.array(each.dense(), np.int8).T for each in (scheme.u, scheme.v, scheme.w)]
    pickled = np.empty(3, object)
    pickled[:] = factors
    streams = [io.BytesIO() for _ in range(4)]
    np.save(streams[0], factors[0].astype(float))
    np.save(streams[1], pickled)
    np.savez(streams[2], scheme=factors)
    np.savez_compressed(streams[3], u=factors[0], v=factors[1], w=factors[2])
    return [*_SEEDS, *texts, *(stream.getvalue() for stream in streams)]


def main() -> None:
    """Seed the corpus and run libFuzzer."""
    if len(sys.argv) < 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    corpus = Path(sys.argv[1])
    # The readers are imported on first use, which is here.
    with atheris.instrument_imports(include=["prover"]):
        inputs = seeds()
    if not corpus.is_file():
        corpus.mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(inputs):
            (corpus / f"seed-{number}").write_bytes(seed)
    atheris.Setup(sys.argv, check_input)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
