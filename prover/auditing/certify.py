"""No bound and no verdict is shown until the independent checker has confirmed it."""

import json
from dataclasses import replace

from prover.auditing.certificate import certificate_bytes, decode
from prover.auditing.orbit_result import OrbitResult
from prover.auditing.programs import better
from prover.auditing.result import AuditResult, FactorResult
from prover.checker import Status, check_bytes
from prover.errors import ReplayError
from prover.workers.collector import rarely_collecting


def certified(found: AuditResult, start: AuditResult | None) -> AuditResult:
    """The better parts of `found`, whose circuits are replayed, and of `start`, which is checked.

    Evidence that is too costly to check, or whose check Ctrl-C cuts short, is dropped. Its bound then
    stands as searched only. If the circuits alone can't be checked, they are kept, but never as optimal.
    """
    while True:
        result = _merged(start, found)
        if start and _says_the_same(result, start):
            return result
        unchecked = [
            name
            for name, factor in result.factors.items()
            if factor.lower > (start.factors[name].lower if start else factor.floor)
        ]
        try:
            verdict = check_bytes(certificate_bytes(result))
        except KeyboardInterrupt:
            if unchecked or not found.interrupted:
                found = replace(_without_evidence(found, unchecked), interrupted=True)
                continue
            if result.verdict == "optimal":
                raise
            return result
        if verdict.valid:
            return result
        if verdict.status is Status.INVALID:
            raise ReplayError(f"internal error: the checker refuses what the search found: {verdict.reason}")
        if not unchecked:
            if result.verdict == "optimal":
                raise ReplayError(f"there is no verdict, as it is too costly to check: {verdict.reason}")
            return replace(result, notes=(*result.notes, f"its circuits are not certified: {verdict.reason}"))
        longest = max(unchecked, key=lambda name: len(json.dumps(found.factors[name].evidence)))
        note = f"the bound {found.factors[longest].lower} on {longest} is not certified: {verdict.reason}"
        found = replace(_without_evidence(found, [longest]), notes=(*found.notes, note))


def certified_orbit(found: OrbitResult) -> OrbitResult:
    """`found`, or if its check is too costly or cut short, with the bound that needs no pair's evidence."""
    try:
        verdict = check_bytes(certificate_bytes(found))
        if verdict.valid:
            return found
        if verdict.status is Status.INVALID:
            raise ReplayError(f"internal error: the checker refuses what the search found: {verdict.reason}")
        reason = verdict.reason
    except KeyboardInterrupt:
        found, reason = replace(found, interrupted=True), "its check was interrupted"
    weaker = found.proof.without_pairs(found.audited)
    if weaker == found.proof and not found.interrupted:
        raise ReplayError(f"there is no verdict, as it is too costly to check: {reason}")
    notes = (f"the bound {found.lower} is not certified: {reason}",) * (weaker.lower < found.lower)
    found = replace(found, proof=weaker, notes=found.notes + notes)
    accept(certificate_bytes(found), found.name)
    return found


def joined(old: AuditResult | None, new: AuditResult) -> AuditResult:
    """The better parts of two checked results. A mixture of both is checked again."""
    if isinstance(new, OrbitResult):
        return _joined_orbits(old, new) if isinstance(old, OrbitResult) else new
    result = _merged(old, new)
    return result if _says_the_same(result, new) else certified(new, old)


def _joined_orbits(old: OrbitResult, new: OrbitResult) -> OrbitResult:
    """At equal figures `old` stays, as its certificate does."""
    with_old_scheme = replace(new, subject=old.subject, factors=old.factors, change=old.change)
    if old.lower >= new.lower and old.upper <= new.upper:
        return replace(with_old_scheme, proof=old.proof)
    if old.lower > new.lower:
        return certified_orbit(replace(new, proof=old.proof))
    return certified_orbit(with_old_scheme) if old.upper < new.upper else new


def _says_the_same(one: AuditResult, other: AuditResult) -> bool:
    """Whether the two have one certificate."""
    return one.programs == other.programs and all(
        (each.lower, each.evidence) == (other.factors[name].lower, other.factors[name].evidence)
        for name, each in one.factors.items()
    )


def _merged(old: AuditResult | None, new: AuditResult) -> AuditResult:
    """`new` with each bound of `old` that is at least as good. Both are about the same maps, in one model."""
    if old is None:
        return new
    factors = {name: _higher(old.factors[name], each) for name, each in new.factors.items()}
    result = replace(new, factors=factors).with_programs(better(old.programs, new.programs, new.subject))
    for each in result.factors.values():
        if each.lower > each.upper:
            raise ReplayError(
                f"internal error: the lower bound {each.lower} exceeds a circuit of {each.upper}"
            )
    return result


@rarely_collecting()
def accept(data: bytes, name: str) -> AuditResult:
    """The result in a certificate that came from a disk or from another machine, if the checker passes it."""
    verdict = check_bytes(data)
    if not verdict.valid or verdict.kind not in ("audit", "orbit"):
        cause = "it is not an audit certificate" if verdict.valid else verdict.reason
        raise ReplayError(f"{name}: the certificate fails its check: {cause}")
    return decode(data, name)


def _higher(old: FactorResult, new: FactorResult) -> FactorResult:
    return replace(new if new.lower > old.lower else old, searched=max(old.searched, new.searched))


def _without_evidence(result: AuditResult, names: list[str]) -> AuditResult:
    factors = {
        name: replace(factor, lower=factor.floor, evidence=None) if name in names else factor
        for name, factor in result.factors.items()
    }
    return replace(result, factors=factors)
