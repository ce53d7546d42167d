"""`audit` and `verify` as functions. They print nothing, and raise `ProverError` or Ctrl-C."""

import contextlib
from collections.abc import Iterable, Iterator
from typing import Any

from prover.algebra import Basis, Ring
from prover.auditing.arguments import StrPath, path_of
from prover.auditing.certificate import certificate_bytes
from prover.auditing.inputs import input_files
from prover.auditing.job import Job
from prover.auditing.orbit_result import OrbitResult
from prover.auditing.result import AuditFailure, AuditInterrupted, AuditResult
from prover.auditing.runner import audit_alone, audit_items
from prover.auditing.settings import Settings
from prover.auditing.sources import Reading
from prover.auditing.store import Store
from prover.checker import Status, Verdict
from prover.errors import InputError
from prover.lean.building import executable
from prover.verifying.checking import verdict_on
from prover.verifying.sources import Source


def audit(
    source: object,
    *,
    factor: str | None = None,
    ring: Ring | str | None = None,
    key: str | None = None,
    any_tensor: bool = False,
    claim: int | None = None,
    time: float | None = None,
    steps: float | None = None,
    seed: int = 0,
    out: StrPath | None = None,
    basis: Basis | str | None = None,
    depth: int | None = None,
    suffices: int | None = None,
    records: StrPath | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    format: str | None = None,
    polynomial: int | str | None = None,
    orbit: bool | None = None,
) -> AuditResult:
    """The shortest circuits that the budget finds for one scheme or map, and certified lower bounds.

    `source` is whatever `read` takes, or an earlier result to go on from. The other
    arguments are the flags of `cn122-prove audit`. Ctrl-C raises `AuditInterrupted`.
    """
    if basis is None and isinstance(source, AuditResult):
        basis = source.basis
    if depth is None and isinstance(source, AuditResult):
        depth = source.depth_limit
    if orbit is None:
        orbit = isinstance(source, OrbitResult)
    settings = Settings.of(time, steps, seed, factor, claim, suffices, basis, depth, records, orbit)
    job = Job(settings, _store(out), Reading.of(ring, key, any_tensor, format, polynomial))
    result = audit_alone(job.open(source), job, jobs, scheduler)
    if result.interrupted:
        raise AuditInterrupted(result)
    return result


def audit_collection(
    paths: StrPath | Iterable[StrPath],
    *,
    factor: str | None = None,
    ring: Ring | str | None = None,
    key: str | None = None,
    any_tensor: bool = False,
    claim: int | None = None,
    time: float | None = None,
    steps: float | None = None,
    seed: int = 0,
    out: StrPath | None = None,
    basis: Basis | str | None = None,
    depth: int | None = None,
    suffices: int | None = None,
    records: StrPath | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    format: str | None = None,
    polynomial: int | str | None = None,
    orbit: bool = False,
) -> Iterator[AuditResult | AuditFailure]:
    """A result or a failure for each scheme in these files and folders, in order, as they are ready."""
    settings = Settings.of(time, steps, seed, factor, claim, suffices, basis, depth, records, orbit)
    job = Job(settings, _store(out), Reading.of(ring, key, any_tensor, format, polynomial), detailed=True)
    named = paths if isinstance(paths, Iterable) and not isinstance(paths, str) else [paths]
    files = input_files([path_of(each, "a scheme of a collection") for each in named], job.is_output)

    def results() -> Iterator[AuditResult | AuditFailure]:
        with contextlib.closing(audit_items(job.items(files), job, jobs, scheduler)) as outcomes:
            yield from (outcome.result() for outcome in outcomes)

    return results()


def verify(
    certificate: StrPath | bytes | dict[str, Any] | AuditResult, *, source: object = None, lean: bool = False
) -> Verdict:
    """Check a certificate: a path, its bytes, its parsed JSON, or a result of `audit`.

    The verdict is true only if every claim holds, and the certificate is about `source`, which is whatever
    `read` takes. What is no certificate at all, or a source that can't be read, raises `InputError`.
    With `lean`, the checker that is proved in Lean must confirm it too; without Lean that raises
    `MissingPartError`.
    """
    if isinstance(certificate, AuditResult):
        certificate = certificate_bytes(certificate)
    given = certificate if isinstance(certificate, bytes | dict) else path_of(certificate, "a certificate")
    verdict = verdict_on(given, [] if source is None else [Source.of(source)], executable() if lean else None)
    if verdict.status is Status.UNREADABLE:
        raise InputError(f"{given if isinstance(given, str) else '<memory>'}: {verdict.reason}")
    return verdict


def _store(out: StrPath | None) -> Store | None:
    return None if out is None else Store.open(path_of(out, "out"))
