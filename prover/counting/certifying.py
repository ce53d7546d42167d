"""The certificates of some classes: a piece of work that a worker gets."""

import contextlib
import random
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from prover.algebra import Basis, Model, Ring, Scheme, factor_maps
from prover.auditing.certificate import certificate_bytes, decode
from prover.auditing.orbit_result import OrbitResult
from prover.auditing.orbit_run import audit_orbit
from prover.auditing.programs import Programs
from prover.auditing.result import AuditResult
from prover.auditing.run import audit_document
from prover.auditing.settings import Settings
from prover.bounds.budget.limits import Budget
from prover.bounds.lower.searches import Search
from prover.cataloguing.records import largest_coefficient
from prover.counting.signs import with_signs
from prover.counting.state import Member, packed, scheme_of
from prover.formats import Document
from prover.kernel import native
from prover.kernel.bit_schemes import from_bits, to_bits
from prover.searching.candidate import Problem

STEPS_A_CLASS = 25_600.0
"""The largest budget of a class's audit."""
USUAL_STEPS = 50.0
"""What an audit counts for that ends with the minimum."""

_GROWTH = 8
_LIFTS_TRIED, _STEPS_A_LIFT = 12, 300.0


@dataclass(frozen=True)
class Batch:
    """Classes that have no certificate yet, or an open one."""

    problem: Problem
    members: Sequence[Member]
    record: int | None
    """A class of at most these additions is lifted to Z."""
    budget: Budget
    """The seconds are for all, and the steps for each."""
    seed: int


@dataclass(frozen=True)
class BatchEnd:
    """For each class that was reached: its name, its certificate, and whether more budget would be wasted."""

    certificates: list[tuple[str, bytes, bool]]
    steps: float
    interrupted: bool


def run_batch(task: Batch) -> BatchEnd:
    """Ctrl-C is not raised: it gives the certificates so far."""
    worker, certificates = _Worker(task), list[tuple[str, bytes, bool]]()
    with contextlib.suppress(KeyboardInterrupt):
        for member in task.members:
            if not worker.seconds_left:
                break
            result = worker.certified(member)
            had_it_all = bool(worker.seconds_left) and task.budget.steps >= STEPS_A_CLASS
            is_done = result.verdict == "optimal" and not worker.wants_a_lift(result)
            certificates.append((member.name, packed(certificate_bytes(result)), is_done or had_it_all))
        return BatchEnd(certificates, worker.steps, False)
    return BatchEnd(certificates, worker.steps, True)


class _Worker:
    def __init__(self, task: Batch) -> None:
        self._task, self._deadline = task, time.monotonic() + task.budget.seconds
        self.steps = 0.0

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    def certified(self, member: Member) -> AuditResult:
        """Its audit, with bounds no worse than those of its certificate so far."""
        earlier = decode(member.certificate, member.name) if member.certificate else None
        # What is proved over Z alone would not hold for the class.
        mod_2 = earlier if member.ring is Ring.GF2 else None
        result = self.audit(scheme_of(self._task.problem, member.products), self._task.seed, earlier=mod_2)
        if earlier and (result.lower < earlier.lower or result.upper > earlier.upper):
            return earlier
        return (self.lifted(result) if self.wants_a_lift(result) else None) or result

    def wants_a_lift(self, result: AuditResult) -> bool:
        """Whether it meets the record, but only mod 2."""
        record = self._task.record
        return record is not None and result.upper <= record and result.ring is not Ring.Z

    def audit(
        self, scheme: Scheme, seed: int, programs: Programs | None = None, earlier: AuditResult | None = None
    ) -> AuditResult:
        """Of the orbit, or of the cores. It goes on from `earlier`, a checked result about the class."""
        basis, most, result = self._task.problem.basis, self._task.budget.steps, earlier
        audit, steps = (
            (audit_document, USUAL_STEPS) if basis is Basis.FREE else (audit_orbit, _GROWTH * USUAL_STEPS)
        )
        if earlier:
            assert isinstance(earlier.subject, Scheme)
            scheme = earlier.audited if isinstance(earlier, OrbitResult) else earlier.subject
        elif basis is Basis.FREE:
            scheme = _sparsest(scheme)
        document = Document("a class", "object", scheme, programs.circuits if programs else {})
        self.steps += USUAL_STEPS
        # An audit does not tell what it spent, and one of cores spends a share of any budget on conversions.
        while True:
            result = _uninterrupted(audit(document, self._settings(min(steps, most), seed, basis), result))
            if result.verdict == "optimal":
                return result
            self.steps += min(steps, most)
            if steps >= most or not self.seconds_left:
                return result
            steps *= _GROWTH

    def lifted(self, result: AuditResult) -> AuditResult | None:
        """The same over Z, if signs are found for one of its shortest programs."""
        rng, found = random.Random(self._task.seed), []
        for each in self._equally_short(result):
            assert isinstance(each.subject, Scheme)
            if lift := with_signs(each.subject, each.programs, rng):
                found.append((largest_coefficient(lift[0]), each, lift))
                if found[-1][0] == 1:
                    break
        if not found:
            return None
        _, mod_2, (scheme, programs) = min(found, key=lambda each: each[0])
        over_z = (
            _cores_over_z(mod_2, scheme, programs) if mod_2.model.free else self.audit(scheme, 0, programs)
        )
        return over_z if over_z.lower >= result.lower else None

    def _equally_short(self, result: AuditResult) -> Iterator[AuditResult]:
        yield result
        assert isinstance(result.subject, Scheme)
        document = Document("a class", "object", result.subject)
        for seed in range(1, _LIFTS_TRIED):
            if not self.seconds_left:
                return
            settings = self._settings(_STEPS_A_LIFT, self._task.seed + seed, result.basis)
            if (other := _uninterrupted(audit_document(document, settings))).upper == result.upper:
                yield other

    def _settings(self, steps: float, seed: int, basis: Basis) -> Settings:
        return Settings(Budget(self.seconds_left, steps), seed, basis=basis)


def _uninterrupted(result: AuditResult) -> AuditResult:
    if result.interrupted:
        raise KeyboardInterrupt
    return result


def _sparsest(scheme: Scheme) -> Scheme:
    """The cores cost the same all over the orbit, but the conversions do not."""
    bits = to_bits(scheme)
    weights = native().OrbitTable.of_weights(bits)
    return from_bits(bits.moved(weights.first_within(weights.least_total(), (0, 0, 0))))


def _cores_over_z(mod_2: AuditResult, scheme: Scheme, programs: Programs) -> AuditResult:
    """Its evidence stays that mod 2, so the certificate still bounds the whole class."""
    factors = {}
    for name, each in mod_2.factors.items():
        floor = Model(Ring.Z, Basis.FREE).floor(factor_maps(scheme)[name])
        evidence = (each.evidence or Search(floor).evidence()) | {"modulo2": True}
        factors[name] = replace(each, floor=floor, lower=max(floor, each.lower), evidence=evidence)
    return replace(mod_2, subject=scheme, factors=factors).with_programs(programs)
