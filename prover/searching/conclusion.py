"""The end of a race: the audit of its best scheme, and its files."""

import contextlib
import os
from dataclasses import replace

from prover.algebra import Ring, Scheme, row_scales, whole_stages
from prover.algebra.shapes import shape_text
from prover.atomic import write_atomically
from prover.auditing.certificate import certificate_bytes
from prover.auditing.certify import accept
from prover.auditing.programs import own_programs
from prover.auditing.result import AuditResult
from prover.auditing.run import audit_document
from prover.auditing.settings import Settings
from prover.cataloguing.records import largest_coefficient
from prover.cataloguing.turning import turned_proofs
from prover.errors import ProverError
from prover.formats import Document
from prover.searching.candidate import Candidate, Problem
from prover.searching.entrants import content_of, digest
from prover.searching.request import Request
from prover.searching.result import SearchResult
from prover.writers.writing import write

_CERTIFICATE = "_certificate.json"


def conclude(
    document: Document,
    problem: Problem,
    request: Request,
    best: Candidate,
    out: str | None,
    interrupted: bool,
) -> AuditResult:
    """The audit of the best scheme, which came from `document`. It goes on from one that `out` holds."""
    scheme, stages, conversions = best.scheme(), best.stages(), best.conversions()
    proofs = document.proofs and turned_proofs(document.proofs, problem.shape)
    if (
        proofs
        and proofs.subject.ring is Ring.Q
        and isinstance(proofs.subject, Scheme)
        and row_scales(proofs.subject, stages, conversions)
    ):
        scheme = proofs.subject  # Over Q it may differ in the scale of its rows.
    notes = _notes(document, request, problem)
    found = Document(
        document.name,
        document.format,
        scheme,
        stages,
        notes=notes,
        conversions=conversions,
        ring_reason=document.ring_reason,
        proofs=proofs,
    )
    budget = replace(request.audit_budget, seconds=0.0) if interrupted else request.audit_budget
    earlier = None if out is None else _earlier(_stem(out, problem, scheme) + _CERTIFICATE, scheme, best.cost)
    audited = audit_document(
        found, Settings(budget, request.seed, basis=problem.basis, records=request.records), earlier
    )
    return replace(
        audited, published=_published(document, problem), interrupted=interrupted or audited.interrupted
    )


def stored(result: SearchResult, problem: Problem, out: str) -> SearchResult:
    """`result` with the paths of its certificate and of its reduced JSON, once both are written."""
    certificate, path = write_files(result, _stem(out, problem, result.scheme))
    return replace(result, certificate=certificate, path=path)


def write_files(result: AuditResult, stem: str) -> tuple[str, str]:
    """Write the certificate and the reduced JSON of a scheme. Gives their paths."""
    scheme = result.subject
    assert isinstance(scheme, Scheme)
    ternary = scheme.ring is Ring.Z and largest_coefficient(scheme) == 1
    ring = "Z2" if scheme.ring is Ring.GF2 else "ZT" if ternary else scheme.ring.value
    # The format has no place for a change of basis, so it holds the whole program, and is named for that.
    whole = Document(result.name, "object", scheme, whole_stages(result.circuits, result.conversions))
    certificate, path = stem + _CERTIFICATE, f"{stem}_cr{whole.published}_{ring}_reduced.json"
    write_atomically(certificate, certificate_bytes(result))
    write(whole, "reduced-json", path)
    return certificate, path


def _stem(out: str, problem: Problem, scheme: Scheme) -> str:
    return os.path.join(out, file_stem(problem, content_of(scheme)))


def file_stem(problem: Problem, *content: object) -> str:
    """Named by content, so that searches can share a folder."""
    model = problem.ring.value + " free" * problem.model.free
    return f"{shape_text(problem.shape)}_m{problem.rank}_{digest([model, *content])}"


def _earlier(certificate: str, scheme: Scheme, cost: int) -> AuditResult | None:
    """An earlier audit of the same scheme, so that a second run never makes its bounds worse."""
    with contextlib.suppress(OSError, ProverError), open(certificate, "rb") as stream:
        stored = accept(stream.read(), certificate)
        if stored.subject == scheme and stored.complete and stored.upper <= cost:
            return stored
    return None


def _notes(document: Document, request: Request, problem: Problem) -> tuple[str, ...]:
    notes = document.notes
    if request.largest is None and problem.largest > 1 and not problem.model.scales:
        notes += (f"the start is not ternary, so coefficients may be as large as its {problem.largest}",)
    if request.rank not in (None, problem.rank):
        notes += (f"rank {request.rank} was not reached: the lowest that the budget found is {problem.rank}",)
    return notes


def _published(document: Document, problem: Problem) -> int | None:
    """The cost of the file's own program, unless the scheme was turned or its rank has fallen."""
    start = document.subject
    is_kept = isinstance(start, Scheme) and (start.shape, start.rank) == (problem.shape, problem.rank)
    return own_programs(document, problem.model, "UVW").cost[0] if is_kept and document.circuits else None
