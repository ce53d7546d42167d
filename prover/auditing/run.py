"""Audit one document: search within the budget, then let the checker judge what was found."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from prover.algebra import Model, Subject, factor_maps, row_scales
from prover.auditing.certify import certified
from prover.auditing.programs import Programs, better, own_programs
from prover.auditing.result import AuditResult, FactorResult
from prover.auditing.settings import Settings
from prover.bounds import polish
from prover.bounds.budget import Budget
from prover.bounds.contest import Contest
from prover.bounds.sharing import Sharing
from prover.errors import InputError, ReplayError
from prover.formats import Document

Watch = Callable[[float, int, int], None]
"""Told the fraction of the budget that is spent, and the lower and upper totals. At 1, the check begins."""


def audit_document(
    document: Document,
    settings: Settings,
    start: AuditResult | None = None,
    watch: Watch | None = None,
    reading_seconds: float = 0.0,
) -> AuditResult:
    """The checked bounds, no worse than the document's own program or than `start`, a checked result.

    Ctrl-C during the search is not raised: it gives the best so far, marked `interrupted`.
    """
    sharing, subject, model = Sharing(reading_seconds), document.subject, settings.model_of(document)
    names = settings.factors_of(subject, document.name)
    programs = start.programs if start else settings.start_of(document)
    apart = programs.apart(subject)
    try:
        contests = {
            name: Contest(
                factor_maps(subject)[name],
                transposed=name == "W",
                seed=settings.seed,
                seconds=settings.budget.seconds,
                start=apart.circuits.get(name),
                proved=start.factors[name].lower if start else 0,
                basis=model.basis,
                start_conversion=apart.conversions.get(name),
            )
            for name in names
        }
        interrupted = _search(sharing, list(contests.values()), settings, watch)
        if watch:
            watch(1.0, *_totals(contests.values()))
        factors = {name: _found(contest) for name, contest in contests.items()}
        found = AuditResult(document.name, subject, factors, interrupted=interrupted)
        if _polish_share(model):
            found = _polished(found, programs, settings)
        return described(certified(found, start), document, settings)
    except (InputError, ReplayError) as error:
        raise type(error)(f"{document.name}: {error}") from error


def described(result: AuditResult, document: Document, settings: Settings) -> AuditResult:
    """`result` with what the file and the call say about it, none of which is in a certificate."""
    own, notes = own_programs(document, result.model, list(result.factors)), document.notes + result.notes
    if document.conversions and not result.model.free:
        notes += (f"its core takes {document.published}; --basis free counts the conversions apart",)
    return replace(
        result,
        name=document.name,
        published=own.cost[0] if own.circuits else None,
        format=document.format,
        convention=document.convention,
        notes=tuple(dict.fromkeys(notes)),
        claim=settings.judge(result.lower, result.upper),
        ring_reason=document.ring_reason,
        depth_limit=settings.depth,
        record=settings.records.find(result.subject, result.model) if result.complete else None,
    )


def _search(sharing: Sharing, contests: list[Contest], settings: Settings, watch: Watch | None) -> bool:
    """Gives whether Ctrl-C ended it."""
    share = 1 - _polish_share(contests[0].model)
    try:
        sharing.run(
            contests,
            lambda: _part(settings.budget_at(*_totals(contests)), share),
            lambda fraction: watch(fraction * share, *_totals(contests)) if watch else None,
        )
    except KeyboardInterrupt:
        return True
    return False


def _polish_share(model: Model) -> float:
    return polish.SHARE if model.scales or model.free else 0.0


def _part(budget: Budget, share: float) -> Budget:
    return Budget(budget.seconds * share, budget.steps * share)


def _polished(found: AuditResult, start: Programs, settings: Settings) -> AuditResult:
    """With the fewest scalings and the cheapest conversions that the rest of the budget finds."""
    best = better(start, found.programs, found.subject) if start.circuits else found.programs
    budget = _part(settings.budget_at(found.lower, found.upper), polish.SHARE)
    if not found.interrupted:
        try:
            polished = Programs(
                *polish.polish(found.subject, best.circuits, best.conversions, budget, settings.seed)
            )
            best = polished if polished.within(settings.depth) else best
        except KeyboardInterrupt:
            found = replace(found, interrupted=True)
    _replay(found.subject, best)
    return found.with_programs(best)


def _replay(subject: Subject, programs: Programs) -> None:
    if row_scales(subject, programs.circuits, programs.conversions) is None:
        raise ReplayError("internal error: the circuits do not compute their maps in exact arithmetic")


def _totals(contests: Iterable[Contest]) -> tuple[int, int]:
    lower = upper = 0
    for contest in contests:
        lower += contest.lower + contest.offset
        upper += contest.upper + contest.offset
    return lower, upper


def _found(contest: Contest) -> FactorResult:
    """What this run's searches found. A bound from an earlier run is merged in after the check."""
    floor, circuit, prover = contest.floor, contest.circuit(), contest.prover
    upper = circuit.cost - contest.offset
    # Ctrl-C can cut a turn short after the prover has gained.
    bound = prover.bound if prover else floor
    searched = max(contest.searched, bound)
    if searched > upper:
        raise ReplayError(
            f"internal error: the lower bound {searched} exceeds a replayed circuit of {upper} gates"
        )
    evidence = prover.evidence() if prover and bound > floor else None
    return FactorResult(floor, bound, upper, searched, circuit, evidence, contest.conversion())
