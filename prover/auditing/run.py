"""Audit one document: search within the budget, then let the checker judge what was found."""

import contextlib
import traceback
from collections.abc import Iterator
from dataclasses import replace

from prover.algebra import Basis, Subject, factor_maps, row_scales
from prover.auditing.certify import certified
from prover.auditing.programs import Programs, better, own_programs
from prover.auditing.result import AuditResult, FactorResult
from prover.auditing.searches import Searches, Watch, totals
from prover.auditing.settings import Settings
from prover.bounds.budget.limits import Budget
from prover.bounds.budget.plan import Plan, for_levelling
from prover.bounds.budget.purse import Purse
from prover.bounds.circuits import polish
from prover.bounds.circuits.levelling import levelled
from prover.bounds.contests.depth_limit import check_depth_limit
from prover.bounds.contests.standing import Standing, Task
from prover.errors import InputError, LimitError, ReplayError
from prover.formats.document import Document, Proof
from prover.workers.executor import Executor

_UNCHECKABLE = "no bound above the floor was sought, as finding and checking one would not fit into the time"


def audit_document(
    document: Document,
    settings: Settings,
    start: AuditResult | None = None,
    watch: Watch | None = None,
    reading_seconds: float = 0.0,
    executor: Executor | None = None,
) -> AuditResult:
    """The checked bounds, no worse than the document's own program or than `start`, a checked result.

    With `executor`, the searches run side by side on its workers, for the time of the budget. Ctrl-C during
    the search is not raised: it gives the best so far, marked `interrupted`.
    """
    with named(document.name):
        subject, model = document.subject, settings.model_of(document)
        maps = {name: factor_maps(subject)[name] for name in settings.factors_of(subject, document.name)}
        footprint = settings.footprint_of(document)
        plan, proves = Plan(footprint, reading_seconds), footprint.affords_a_proof(settings.budget)
        programs = start.programs if start else settings.start_of(document)
        apart, known = programs.apart(subject), _proved(document, model.basis, start)
        tasks = {
            name: Task(
                factor_map,
                name == "W",
                model.basis,
                settings.budget,
                apart.circuits.get(name),
                apart.conversions.get(name),
                *known.get(name, Proof(0, None)),
                proves,
                settings.depth,
            )
            for name, factor_map in maps.items()
        }
        check_depth_limit(tasks)
        search = Searches(plan, settings, watch)
        standings = search.on_workers(tasks, executor) if executor else search.here(tasks)
        if watch:
            watch(1.0, *totals(standings.values()))
        factors = {name: _found(each, tasks[name]) for name, each in standings.items()}
        notes = search.notes + (_UNCHECKABLE,) * (not proves and settings.budget.seconds > 0)
        found = AuditResult(document.name, subject, factors, notes=notes, interrupted=search.interrupted)
        # Workers replayed their circuits elsewhere, and a core has not been run with its conversion.
        replayed = None if executor or model.free else found.programs
        if model.free or model.scales:
            checking_seconds = sum(each.checking_seconds for each in standings.values())
            left = plan.for_polish(settings.budget_at(found.lower, found.upper), checking_seconds)
            found = _polished(found, programs, left, settings)
        if settings.depth is None and not found.interrupted:
            found = _levelled(found, for_levelling(settings.budget_at(found.lower, found.upper)), settings)
        if found.programs != replayed:
            _replay(subject, found.programs)
        return described(certified(found, start), document, settings)


@contextlib.contextmanager
def named(name: str) -> Iterator[None]:
    """Errors within start with the name of the input."""
    try:
        yield
    except (InputError, ReplayError) as error:
        message = str(error) if str(error).startswith(name) else f"{name}: {error}"
        raise type(error)(message) from error
    except MemoryError as error:
        traceback.clear_frames(error.__traceback__)  # They hold what filled the memory.
        raise LimitError(f"{name}: out of memory") from None


def described(result: AuditResult, document: Document, settings: Settings) -> AuditResult:
    """`result` with what the file and the call say about it, none of which is in a certificate."""
    own, notes = own_programs(document, result.model, list(result.factors)), document.notes + result.notes
    if document.conversions and not result.model.free:
        notes += (f"its core takes {document.published}; --basis free counts the conversions apart",)
    if not own.within(settings.depth):
        deepest = max(each.depth for each in own.circuits.values())
        notes += (f"its own program takes {own.cost[0]} at depth {deepest}, past the limit, and is not used",)
        own = Programs()
    return replace(
        result,
        name=document.name,
        published=own.cost[0] if own.circuits else None,
        format=document.format,
        convention=document.convention,
        notes=tuple(dict.fromkeys(notes)),
        claim=settings.judge(result.lower, result.upper, len(result.factors)),
        ring_reason=document.ring_reason,
        depth_limit=settings.depth,
        interface=document.interface,
        record=settings.records.find(result.subject, result.model) if result.complete else None,
    )


def _polished(found: AuditResult, start: Programs, budget: Budget, settings: Settings) -> AuditResult:
    """With the fewest scalings and the cheapest conversions that the rest of the budget finds."""
    best = better(start, found.programs, found.subject) if start.circuits else found.programs
    if not found.interrupted:
        try:
            polished = Programs(
                *polish.polish(found.subject, best.circuits, best.conversions, budget, settings.seed)
            )
            best = polished if polished.within(settings.depth) else best
        except KeyboardInterrupt:
            found = replace(found, interrupted=True)
    return found.with_programs(best)


def _levelled(found: AuditResult, budget: Budget, settings: Settings) -> AuditResult:
    """At the least depth that `budget` finds."""
    given = found.programs
    try:
        circuits = levelled(given.circuits, found.subject.ring, Purse(budget, settings.seed))
    except KeyboardInterrupt:
        return replace(found, interrupted=True)
    return found.with_programs(replace(given, circuits=circuits))


def _replay(subject: Subject, programs: Programs) -> None:
    if row_scales(subject, programs.circuits, programs.conversions) is None:
        raise ReplayError("internal error: the circuits do not compute their maps in exact arithmetic")


def _proved(document: Document, basis: Basis, start: AuditResult | None) -> dict[str, Proof]:
    """For each factor, the higher of an earlier run's bound and the one that comes with the document."""
    proofs = dict(document.proofs_for(basis))
    for name, factor in start.factors.items() if start else ():
        if name not in proofs or factor.lower >= proofs[name].lower:
            proofs[name] = Proof(factor.lower, factor.evidence)
    return proofs


def _found(standing: Standing, task: Task) -> FactorResult:
    """What this run's searches found, or else the bound that they began with."""
    assert standing.circuit
    floor, searched, upper = standing.floor, standing.searched, standing.circuit.cost - standing.offset
    if searched > upper:
        raise ReplayError(
            f"internal error: the lower bound {searched} exceeds a replayed circuit of {upper} gates"
        )
    evidence = standing.evidence or task.evidence
    lower = standing.lower if evidence else floor
    return FactorResult(floor, lower, upper, searched, standing.circuit, evidence, standing.conversion)
