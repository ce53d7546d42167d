"""One search from start to end: resume, search, audit the best scheme, and write it down."""

import contextlib
import hashlib
import json
import os
import time
from collections.abc import Callable
from dataclasses import fields, replace

from prover.algebra import Ring, Scheme, factor_maps
from prover.atomic import write_atomically
from prover.auditing.certificate import certificate_bytes
from prover.auditing.certify import accept
from prover.auditing.result import AuditResult
from prover.auditing.run import audit_document
from prover.auditing.settings import Settings
from prover.catalogue.records import largest_coefficient
from prover.catalogue.shapes import shape_name
from prover.errors import ProverError
from prover.formats import Document
from prover.searching.candidate import Problem
from prover.searching.checkpoint import Checkpoint
from prover.searching.coordinator import Coordinator
from prover.searching.request import Request
from prover.searching.result import SearchResult
from prover.searching.state import State
from prover.workers.opening import open_executor
from prover.writers.rendering import render

Watch = Callable[[float, int], None]
"""Told the fraction of the budget that is spent, and the best cost."""


def search_document(
    document: Document,
    request: Request,
    out: str | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    watch: Watch | None = None,
) -> SearchResult:
    """Ctrl-C during the search is not raised: it gives the best so far, marked `interrupted`."""
    began = time.monotonic()
    problem, budget = request.problem(document), request.search_budget
    checkpoint = None
    if out is not None:
        name = _stem(problem, _content(document), problem.largest, request.seed)
        checkpoint = Checkpoint(os.path.join(out, f"{name}.checkpoint"), problem)

    def after_round() -> None:
        if checkpoint:
            checkpoint.save_if_due(state)
        if watch:
            spent = max(state.steps / max(budget.steps, 1), state.seconds / max(budget.seconds, 1e-9))
            watch(min(spent, 1.0), state.best.cost)

    with checkpoint.held() if checkpoint else contextlib.nullcontext():
        start = request.start(document, problem)
        state = (checkpoint and checkpoint.load()) or State(start, start)
        if start.cost < state.best.cost:
            state.best = start
        after_round()
        with open_executor(jobs, scheduler) as executor, contextlib.ExitStack() as at_the_end:
            if checkpoint:
                at_the_end.callback(checkpoint.save, state)
            state.seconds += time.monotonic() - began
            target = min(request.target or 0, 2**30)
            interrupted = Coordinator(problem, state, budget, request.seed, target).run(executor, after_round)
        audited, path = _conclude(document, request, problem, state, out, interrupted)
    return SearchResult(
        **{field.name: getattr(audited, field.name) for field in fields(audited)},
        seed=request.seed,
        steps=state.steps,
        seconds=state.seconds,
        moves=state.moves,
        path=path,
        target=request.target,
    )


def _conclude(
    document: Document, request: Request, problem: Problem, state: State, out: str | None, interrupted: bool
) -> tuple[AuditResult, str | None]:
    """The audit of the best scheme, and the path of its reduced JSON."""
    scheme = state.best.scheme()
    found = Document(
        document.name, document.format, scheme, state.best.stages(), notes=_notes(document, request, problem)
    )
    stem = None if out is None else os.path.join(out, _stem(problem, _content(found)))
    certificate = stem and f"{stem}_certificate.json"
    budget = replace(request.audit_budget, seconds=0.0) if interrupted else request.audit_budget
    earlier = _earlier(certificate, scheme, state.best.cost) if certificate else None
    audited = audit_document(found, Settings(budget, request.seed), earlier)
    published = document.published if _shape_is_kept(document, problem) else None
    audited = replace(
        audited, published=published, certificate=certificate, interrupted=interrupted or audited.interrupted
    )
    if not certificate:
        return audited, None
    ring = "Z2" if scheme.ring is Ring.GF2 else "ZT" if largest_coefficient(scheme) == 1 else "Z"
    path = f"{stem}_cr{audited.upper}_{ring}_reduced.json"
    write_atomically(certificate, certificate_bytes(audited))
    write_atomically(path, render(scheme, audited.circuits, "reduced-json")[""])
    return audited, path


def _earlier(certificate: str, scheme: Scheme, cost: int) -> AuditResult | None:
    """An earlier audit of the same scheme, so that a second run never makes its bounds worse."""
    with contextlib.suppress(OSError, ProverError), open(certificate, "rb") as stream:
        stored = accept(stream.read(), certificate)
        if stored.subject == scheme and stored.complete and stored.upper <= cost:
            return stored
    return None


def _notes(document: Document, request: Request, problem: Problem) -> tuple[str, ...]:
    if request.largest is None and problem.largest > 1:
        return (
            *document.notes,
            f"the start is not ternary, so coefficients may be as large as its {problem.largest}",
        )
    return document.notes


def _shape_is_kept(document: Document, problem: Problem) -> bool:
    return isinstance(document.subject, Scheme) and document.subject.shape == problem.shape


def _content(document: Document) -> list[object]:
    return [(each.inputs, each.rows) for each in factor_maps(document.subject).values()]


def _stem(problem: Problem, *content: object) -> str:
    """Named by content, so that searches can share a folder."""
    digest = hashlib.sha256(json.dumps([problem.ring.value, *content]).encode()).hexdigest()
    return f"{shape_name(problem.shape)}_m{problem.rank}_{digest[:10]}"
