"""The way of one input: read it, look it up, search, store.

A local worker goes the whole way. A cluster's worker sees no disk of ours, and only searches.
"""

import math
import os
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from prover import __version__
from prover.auditing.certificate import certificate_bytes
from prover.auditing.certify import accept, joined
from prover.auditing.checksummed import digest
from prover.auditing.orbit_result import OrbitResult
from prover.auditing.orbit_run import audit_orbit, in_the_ring_of
from prover.auditing.outcome import Outcome
from prover.auditing.result import AuditResult
from prover.auditing.run import audit_document, described
from prover.auditing.searches import Watch
from prover.auditing.settings import Settings
from prover.auditing.sources import Reading
from prover.auditing.store import Store, is_about
from prover.errors import OutputError, ReplayError, holding
from prover.formats import Document, Item
from prover.workers.collector import rarely_collecting
from prover.workers.executor import Executor, InlineExecutor


@dataclass(frozen=True)
class Case:
    """An input that has been read and looked up."""

    document: Document
    fingerprint: str | None
    stored: AuditResult | None
    finished: bool
    reading_seconds: float = 0.0

    @property
    def name(self) -> str:
        """Of the input."""
        return self.document.name


@dataclass(frozen=True)
class Reply:
    """What a cluster's worker sends back. Only what the certificate proves is believed."""

    certificate: bytes
    searched: dict[str, int]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Job:
    """What to do with each input."""

    settings: Settings
    store: Store | None = None
    reading: Reading = field(default_factory=Reading)
    detailed: bool = False
    """Whether outcomes carry their whole results."""

    def is_output(self, path: str) -> bool:
        """Whether `path` is a certificate of this job's own folder, and so no input."""
        return self.store is not None and self.store.holds(path)

    def recall(self, item: Item | Case) -> Outcome | None:
        """The outcome of an input that an earlier run finished, if that saves reading it."""
        if isinstance(item, Case):
            return None
        fingerprint = self._fingerprint(item)
        found = self.store and fingerprint and self.store.recall(fingerprint, item.name, self.settings)
        return Outcome.of_stored(*found, detailed=self.detailed) if found else None

    def items(self, files: Iterable[str]) -> Iterator[Item]:
        """The schemes in `files`, loaded one file at a time."""
        for file in files:
            yield from self.reading.items(file, self.settings.basis)

    @rarely_collecting()
    def run(self, item: Item | Case, watch: Watch | None = None, executor: Executor | None = None) -> Outcome:
        """The whole way."""
        case = self.prepare(item)
        return self.finish(case, self.search(case, watch, executor))

    def prepare(self, item: Item | Case) -> Case:
        """Read an input and look it up, unless that is done."""
        if isinstance(item, Case):
            return item
        began = time.monotonic()
        return self._look_up(self.reading.document(item), item.content, began, self._fingerprint(item))

    def open(self, source: object) -> Case:
        """`prepare` for anything that holds one scheme or map."""
        began = time.monotonic()
        case = self._look_up(*self.reading.only(source, self.settings.basis), began)
        return (
            self._with_bounds_of(certificate_bytes(source), case) if isinstance(source, AuditResult) else case
        )

    def _look_up(
        self, document: Document, content: bytes | None, began: float, fingerprint: str | None = None
    ) -> Case:
        """Find what is known about a document whose reading `began` at that monotonic time."""
        stored, finished = self.store.load(document, self.settings) if self.store else (None, False)
        if stored and not self.settings.orbit:
            held = document.proofs_for(stored.basis)
            finished &= all(each.lower >= held[name].lower for name, each in stored.factors.items() if held)
        case = Case(document, fingerprint, stored, finished, time.monotonic() - began)
        return self._with_bounds_of(content, case) if content and document.format == "certificate" else case

    def _with_bounds_of(self, certificate: bytes, case: Case) -> Case:
        """Go on from the lower bounds of an input that is itself a certificate, if the checker passes it."""
        document = case.document
        try:
            given = accept(certificate, "its lower bounds are not used")
        except ReplayError as error:
            return replace(case, document=replace(document, notes=(*document.notes, str(error))))
        if isinstance(given, OrbitResult) and self.settings.orbit:
            if not (orbit := in_the_ring_of(document, given)):
                return case
            # The file reads as its cheapest scheme, but its bounds are written for the one that was audited.
            audited = replace(document, subject=orbit.audited, circuits={})
            case = self._look_up(audited, None, time.monotonic() - case.reading_seconds, case.fingerprint)
            return replace(case, stored=joined(case.stored, orbit))
        given = given.cheapest if isinstance(given, OrbitResult) else given
        asked = self.settings.factors_of(document.subject, document.name)
        if not given.factors.keys() >= set(asked):
            return case
        programs = given.programs.only(asked, given.subject)
        given = replace(given, factors={name: given.factors[name] for name in asked}).with_programs(programs)
        if not is_about(given, document, self.settings):
            return case
        return replace(case, stored=joined(case.stored, given))

    @rarely_collecting()
    def search(self, case: Case, watch: Watch | None = None, executor: Executor | None = None) -> AuditResult:
        """Go on from the stored result, unless it is finished. The workers of `executor` share the search."""
        if case.stored and case.finished:
            return described(case.stored, case.document, self.settings)
        self.settings.footprint_of(case.document).admit(case.document.name, self.settings.budget)
        audit = audit_orbit if self.settings.orbit else audit_document
        return audit(case.document, self.settings, case.stored, watch, case.reading_seconds, executor)

    def spreads_over(self, executor: Executor) -> bool:
        """Whether a lone input is shared among the workers. Under steps it is not, so that it repeats."""
        return not isinstance(executor, InlineExecutor) and math.isinf(self.settings.budget.steps)

    def receive(self, case: Case, reply: Reply) -> AuditResult:
        """Check what a cluster's worker found."""
        result = accept(reply.certificate, case.document.name)
        if not is_about(result, case.document, self.settings):
            raise ReplayError(f"{case.document.name}: the worker's certificate answers another question")
        result = joined(case.stored, replace(result.with_searched(reply.searched), notes=reply.notes))
        return described(result, case.document, self.settings)

    def finish(self, case: Case, result: AuditResult) -> Outcome:
        """Store a result, if there is a folder for it. If that fails, it is still shown."""
        try:
            if self.store:
                with holding(result):
                    result = self.store.save(result, case.document, self.settings, case.fingerprint)
        except OutputError as error:
            return replace(Outcome.of(result, detailed=self.detailed), unsaved=error)
        return Outcome.of(result, detailed=self.detailed)

    def _fingerprint(self, item: Item) -> str | None:
        """All that reading depends on. A file's name can disagree with its content, so it counts too."""
        if self.store is None or item.failure:
            return None
        labels = [label for label, _ in item.parts]
        settings = self.settings
        question = (settings.factor, settings.basis, settings.depth, settings.records_digest, settings.orbit)
        options = ascii((__version__, self.reading, question, labels))
        return digest(options, os.path.basename(item.name), item.content)[:32]


def search_remotely(case: Case, settings: Settings) -> Reply:
    """What a cluster's worker runs."""
    result = Job(settings).search(case)
    searched = {name: factor.searched for name, factor in result.factors.items()}
    return Reply(certificate_bytes(result), searched, result.notes)
