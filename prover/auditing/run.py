"""Audit one document: search within the budget, then let the checker judge what was found."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from prover.algebra import factor_maps
from prover.auditing.certify import certified
from prover.auditing.programs import own_programs
from prover.auditing.result import AuditResult, FactorResult
from prover.auditing.settings import Settings
from prover.bounds.contest import Contest
from prover.bounds.sharing import Sharing
from prover.errors import LimitError, ReplayError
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
    sharing = Sharing(reading_seconds)
    known = start.factors if start else {}
    try:
        contests = {
            name: Contest(
                factor_maps(document.subject)[name],
                transposed=name == "W",
                seed=settings.seed,
                seconds=settings.budget.seconds,
                start=known[name].circuit if start else document.circuits.get(name),
                proved=known[name].lower if start else 0,
            )
            for name in settings.factors_of(document.subject, document.name)
        }
        interrupted = _search(sharing, list(contests.values()), settings, watch)
        if watch:
            watch(1.0, *_totals(contests.values()))
        factors = {name: _found(contest) for name, contest in contests.items()}
        found = AuditResult(document.name, document.subject, factors, interrupted=interrupted)
        return described(certified(found, start), document, settings)
    except (LimitError, ReplayError) as error:
        raise type(error)(f"{document.name}: {error}") from error


def described(result: AuditResult, document: Document, settings: Settings) -> AuditResult:
    """`result` with what the file and the call say about it, none of which is in a certificate."""
    own = own_programs(document, result.model, list(result.factors))
    return replace(
        result,
        name=document.name,
        published=own.cost[0] if own.circuits else None,
        format=document.format,
        convention=document.convention,
        notes=tuple(dict.fromkeys(document.notes + result.notes)),
        claim=settings.judge(result.lower, result.upper),
        ring_reason=document.ring_reason,
        depth_limit=settings.depth,
    )


def _search(sharing: Sharing, contests: list[Contest], settings: Settings, watch: Watch | None) -> bool:
    """Gives whether Ctrl-C ended it."""
    try:
        sharing.run(
            contests,
            lambda: settings.budget_at(*_totals(contests)),
            lambda fraction: watch(fraction, *_totals(contests)) if watch else None,
        )
    except KeyboardInterrupt:
        return True
    return False


def _totals(contests: Iterable[Contest]) -> tuple[int, int]:
    lower = upper = 0
    for contest in contests:
        lower += contest.lower + contest.offset
        upper += contest.upper + contest.offset
    return lower, upper


def _found(contest: Contest) -> FactorResult:
    """What this run's searches found. A bound from an earlier run is merged in after the check."""
    floor, circuit, prover = contest.map.floor, contest.circuit(), contest.prover
    upper = circuit.cost - contest.offset
    # Ctrl-C can cut a turn short after the prover has gained.
    bound = prover.bound if prover else floor
    searched = max(contest.searched, bound)
    if searched > upper:
        raise ReplayError(
            f"internal error: the lower bound {searched} exceeds a replayed circuit of {upper} gates"
        )
    evidence = prover.evidence() if prover and bound > floor else None
    return FactorResult(floor, bound, upper, searched, circuit, evidence)
