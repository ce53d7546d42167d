"""The published file that the paper's tensor came from."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path

from prover.algebra import Scheme
from prover.errors import InputError


@dataclass(frozen=True)
class Source:
    """What the certificate says of that file."""

    sha256: str
    declared_cost: int
    stage_costs: dict[str, int]
    file: str | None = None
    """The file that the figures were computed from, or None where they are quoted."""
    notes: tuple[str, ...] = ()


CITED_PATH = (
    "external/FastMatrixMultiplication/schemes/results/addition_reduced_ZT/"
    "3x3x3_m23_cr58_cn122_ZT_reduced.json"
)
CITATION = Source(
    "80bb4187ddf0cfc04654ca3e524f4d311c5a62245ee231a1101280b43fd2ae3a", 58, {"U": 14, "V": 15, "W": 29}
)
"""Quoted from the authors' certificate. No proof rests on it."""

_MOST_BYTES = 1 << 20


def read_source(path: str, scheme: Scheme) -> Source:
    """Compute the figures from the file, which must be the cited one and hold `scheme`."""
    from prover.formats import ReadOptions, document_of

    cited = Path(CITED_PATH).name
    try:
        with open(path, "rb") as stream:
            data = stream.read(_MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: can't be read: {error.strerror or error}") from error
    if len(data) > _MOST_BYTES:
        raise InputError(f"{path}: is far too large to be {cited}; `cn122-prove audit` takes other schemes")
    document = document_of(data, ReadOptions(), name=path)
    if document.subject != scheme:
        raise InputError(
            f"{path}: does not hold the paper's tensor, as {cited} does; "
            "`cn122-prove audit` takes other schemes"
        )
    published, changes = _as_published(data)
    found, sha256 = (hashlib.sha256(each).hexdigest() for each in (data, published))
    if sha256 != CITATION.sha256:
        raise InputError(
            f"{path}: holds the paper's tensor, but differs from {cited} in more than its line ends: "
            f"its SHA-256 is {found}, not {CITATION.sha256}; use a copy as published, or leave out --source"
        )
    note = (
        f"{path}: its SHA-256 ({found[:12]}...) differs from the published one ({sha256[:12]}...) because "
        f"{' and '.join(changes)}; the certificate gives the hash of the file as published"
    )
    costs = {name: circuit.cost for name, circuit in document.circuits.items()}
    declared = json.loads(published)["complexity"]["reduced"]
    return Source(sha256, declared, costs, path, (note,) if changes else ())


def _as_published(data: bytes) -> tuple[bytes, list[str]]:
    """Undo what git and editors do to a text file, and say what that was."""
    text = data.decode(json.detect_encoding(data), "replace")
    restored = "".join(f"{line.rstrip()}\r\n" for line in text.rstrip().splitlines())
    changes = []
    if restored != text:
        changes.append("its line ends were changed (it was published with CRLF after every line)")
    if text.encode() != data:
        changes.append("it was saved with a byte-order mark or in another encoding")
    return restored.encode(), changes
