"""The catalogue's files. A certificate holds a scheme, its circuits and the proofs of its bounds."""

import json
from pathlib import Path

from prover.algebra import Basis, Circuit, Subject
from prover.cataloguing.index import Entry, certificates_folder
from prover.errors import MissingPartError
from prover.formats.document import Proof, Proofs
from prover.formats.options import AS_IT_IS
from prover.formats.recognise import draft_of
from prover.formats.syntax.packing import unpacked


def content_of(path: Path) -> bytes:
    """Unpacked."""
    try:
        return unpacked(path.read_bytes())
    except OSError as error:
        raise MissingPartError(f"{path}: {error.strerror}; install the package again") from error


def certificate_of(entry: Entry) -> bytes:
    """Unpacked."""
    return content_of(certificates_folder() / "records" / entry.certificate_file)


def stages_of(entry: Entry) -> dict[str, Circuit]:
    """The circuits of an entry with a fixed basis, unchecked: what is built of them is checked whole."""
    programs = draft_of((("", certificate_of(entry)),), AS_IT_IS).programs
    circuits = (each.circuit(entry.ring, range(each.inputs)) for each in programs)
    return dict(zip("UVW", filter(None, circuits), strict=True))


def proofs_in(certificate: bytes, subject: Subject) -> Proofs | None:
    """Its bounds, for its own scheme as that was read. None if that was in another ring."""
    members = json.loads(certificate)
    if members["ring"] != subject.ring.value:
        return None
    factors = {name: Proof(each["lower"], each["evidence"]) for name, each in members["factors"].items()}
    return Proofs(subject, Basis(members["basis"]), factors)
