"""The result folder of `--out`. docs/guide/collections.md describes its layout.

Certificates are the results. The index only saves work: it says what budget went into a certificate, and
which inputs lead to it. Anyone can edit it, so a figure is taken from it only under this user's seal.
Otherwise the input is read and the certificate checked again.
"""

import contextlib
import fcntl
import json
import os
import re
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from prover.algebra import Basis, LinearMap, Model, Ring, factor_maps
from prover.atomic import write_atomically
from prover.auditing.certificate import certificate_bytes
from prover.auditing.certify import accept, joined
from prover.auditing.checksummed import digest, read_file, read_record, write_record
from prover.auditing.orbit_result import OrbitResult
from prover.auditing.programs import own_programs
from prover.auditing.result import AuditResult, Row
from prover.auditing.seal import seal
from prover.auditing.settings import Settings
from prover.bounds.budget.limits import Budget
from prover.cataloguing.records import Record
from prover.errors import InputError, OutputError, ReplayError
from prover.formats import Document

VERSION = 1
_INDEX = re.compile(r"\.index-v(\d+)")
_CERTIFICATE = re.compile(r"[^/\0]*-[0-9a-f]{24}\.json")
_DRAFT = re.compile(r"\.[0-9a-f]{16}\.part")
_ABANDONED_SECONDS = 3600
_FROM_THE_FILE = ("published", "format", "convention", "notes", "ring_reason")


@dataclass(frozen=True)
class Store:
    """Any number of processes may use one folder at once."""

    folder: str

    @classmethod
    def open(cls, folder: str | os.PathLike[str]) -> "Store":
        """Make the folder if need be. One that a later release wrote is refused."""
        store = cls(os.fspath(folder))
        try:
            os.makedirs(store.folder, exist_ok=True)
            for name in os.listdir(store.folder):
                if (index := _INDEX.fullmatch(name)) and int(index[1]) > VERSION:
                    raise InputError(
                        f"{store.folder}: holds results of format version {index[1]}, and this release "
                        f"reads version {VERSION}: upgrade cn122-prove, or choose another folder"
                    )
            os.makedirs(store._index, exist_ok=True)
            _remove_abandoned_drafts(store.folder)
            _remove_abandoned_drafts(store._index)
        except (OSError, ValueError) as error:
            cause = (
                "it is a file" if isinstance(error, FileExistsError) else getattr(error, "strerror", error)
            )
            raise OutputError(f"{store.folder}: can't be used as a result folder: {cause}") from error
        return store

    def holds(self, path: str) -> bool:
        """Whether `path` is one of this folder's certificates."""
        folder, name = os.path.split(path)
        return bool(_CERTIFICATE.fullmatch(name)) and os.path.samefile(folder or ".", self.folder)

    def recall(
        self, fingerprint: str, name: str, settings: Settings
    ) -> tuple[Row, bytes, Record | None] | None:
        """The row, certificate and public record of an input that is finished, found without parsing."""
        link = read_record(self._index, f"{fingerprint}.input")
        if not isinstance(link, dict) or not _CERTIFICATE.fullmatch(f"{link.get('key')}.json"):
            return None
        data, record = self._read(link["key"])
        sealed = link.pop("seal", None)
        if data is None or record is None or not sealed or sealed != _seal(fingerprint, link, record):
            return None
        row = record["row"] | {"file": name, "certificate": self._path(link["key"]), **link["file"]}
        if not _finished(row["lower"], row["upper"], record, settings):
            return None
        public = None
        if link["has_record"]:
            model = Model(Ring(row["ring"]), Basis(row["basis"]))
            public = settings.records.at(tuple(row["shape"]), row["rank"], model)
        row["record"] = public and public.to_json(row["upper"])
        if claim := settings.judge(row["lower"], row["upper"], len(row["factors"])):
            row["claim"] = claim.to_json()
        return row, data, public

    def load(self, document: Document, settings: Settings) -> tuple[AuditResult | None, bool]:
        """The stored result to go on from, and whether these settings ask for nothing more."""
        key = _key(document, settings)
        data, record = self._read(key)
        stored = _believed(data, record, document, settings)
        return stored, stored is not None and _finished(stored.lower, stored.upper, record, settings)

    def save(
        self, result: AuditResult, document: Document, settings: Settings, fingerprint: str | None
    ) -> AuditResult:
        """Store what `result` gains. Gives it back with its path, and with what another run has gained."""
        key = _key(document, settings)
        with self._locked(key):
            data, record = self._read(key)
            stored = _believed(data, record, document, settings)
            result = replace(joined(stored, result), certificate=self._path(key))
            unchanged = stored and (stored.lower, stored.programs.cost, stored.programs.depths) == (
                result.lower,
                result.programs.cost,
                result.programs.depths,
            )
            best = data if data and unchanged else certificate_bytes(result)
            row = replace(
                result, name="", certificate=None, claim=None, interrupted=False, record=None
            ).to_json()
            attempts = record["attempts"] if record else []
            if not result.interrupted and not (
                record and _finished(result.lower, result.upper, record, settings)
            ):
                budget = settings.budget_at(result.lower, result.upper)
                attempts = [*attempts, [settings.seed, str(budget.seconds), str(budget.steps)]]
            updated = {"certificate": digest(best), "attempts": attempts, "row": row}
            # The record goes first. Without one, a new certificate would be given its budget a second time.
            if updated != record:
                write_record(self._index, f"{key}.result", updated)
            if best != data:
                write_atomically(self._path(key), best)
        # A link has no room for the ports of a module, so such a file is always read.
        if fingerprint and document.interface is None:
            link: Row = {"key": key, "file": {member: row[member] for member in _FROM_THE_FILE}}
            link["has_record"] = result.record is not None
            link["seal"] = _seal(fingerprint, link, updated)
            if link["seal"] and link != read_record(self._index, f"{fingerprint}.input"):
                write_record(self._index, f"{fingerprint}.input", link)
        return replace(result, claim=settings.judge(result.lower, result.upper, len(result.factors)))

    @property
    def _index(self) -> str:
        return os.path.join(self.folder, f".index-v{VERSION}")

    def _path(self, key: str) -> str:
        return os.path.join(self.folder, f"{key}.json")

    def _read(self, key: str) -> tuple[bytes | None, Any]:
        """The certificate, and its record if that was written for exactly these bytes."""
        data, record = read_file(self._path(key)), read_record(self._index, f"{key}.result")
        is_its_own = data and _is_well_formed(record) and record["certificate"] == digest(data)
        return data, record if is_its_own else None

    @contextlib.contextmanager
    def _locked(self, key: str) -> Iterator[None]:
        """The system releases the lock of a process that is killed."""
        try:
            with open(os.path.join(self._index, f"{key[-1]}.lock"), "ab") as lock:
                fcntl.flock(lock, fcntl.LOCK_EX)
                yield
        except OSError as error:
            raise OutputError(f"{self.folder}: can't be written: {error.strerror or error}") from error


def is_about(result: AuditResult, document: Document, settings: Settings) -> bool:
    """Whether `result` answers this question, with no more gates than the file's own program."""
    if isinstance(result, OrbitResult):
        own = settings.start_of(document)
        is_as_short = not own.circuits or result.upper <= own.cost[0]
        return settings.orbit and result.audited == document.subject and is_as_short
    return (
        not settings.orbit
        and result.subject == document.subject
        and result.model == settings.model_of(document)
        and list(result.factors) == settings.factors_of(document.subject, document.name)
        and result.programs.within(settings.depth)
        and result.programs.covers(settings.start_of(document))
    )


def _believed(data: bytes | None, record: Any, document: Document, settings: Settings) -> AuditResult | None:
    stored = None if data is None else _accepted(data, document.name)
    if stored is None or not is_about(stored, document, settings):
        return None
    figures = record["row"]["factors"] if record else {}
    return stored.with_searched({name: each.get("searched", 0) for name, each in figures.items()})


@lru_cache(maxsize=1)
def _accepted(data: bytes, name: str) -> AuditResult | None:
    """A certificate is looked at before the search, and again under the lock."""
    try:
        return accept(data, name)
    except ReplayError:
        return None


def _is_well_formed(record: Any) -> bool:
    try:
        for _, seconds, steps in record["attempts"]:
            float(seconds), float(steps)
        searched = [each.get("searched", 0) for each in record["row"]["factors"].values()]
    except (AttributeError, KeyError, OverflowError, TypeError, ValueError):
        return False
    return "certificate" in record and all(type(x) is int for x in searched)


def _seal(fingerprint: str, link: Row, record: Any) -> str | None:
    """Over all that `recall` shows. What a file says comes from its link, as inputs may share a record."""
    row = {member: value for member, value in record["row"].items() if member not in _FROM_THE_FILE}
    return seal(json.dumps([fingerprint, link, record["certificate"], row]))


def _finished(lower: int, upper: int, record: Any, settings: Settings) -> bool:
    asked = settings.budget_at(lower, upper)
    return lower == upper or any(
        seed == settings.seed and Budget(float(seconds), float(steps)).covers(asked)
        for seed, seconds, steps in (record["attempts"] if record else ())
    )


def _key(document: Document, settings: Settings) -> str:
    """The certificate's name. It depends on all that the search starts from, and on nothing else."""
    subject = document.subject
    if isinstance(subject, LinearMap):
        label, shape = f"map-{len(subject.rows)}x{subject.inputs}", None
    else:
        shape = subject.shape
        label = f"{'x'.join(map(str, shape)) if shape else 'bilinear'}-r{subject.rank}"
    factors = settings.factors_of(subject, document.name)
    if len(factors) < len(factor_maps(subject)):
        label += f"-{factors[0]}"
    maps = [(each.inputs, each.rows) for each in factor_maps(subject).values()]
    model = settings.model_of(document)
    own = own_programs(document, model, factors)
    program = [(each.gates, each.outputs) for each in (*own.circuits.values(), *own.conversions.values())]
    # The models that version 1 of the certificate holds keep the names that they have always had.
    marks = (
        ["Q"] * model.scales
        + ["free"] * model.free
        + [f"depth{settings.depth}"] * (settings.depth is not None)
        + ["orbit"] * settings.orbit
    )
    content = json.dumps([subject.ring.value, shape, factors, maps, program, *marks], default=str)
    return "-".join([label, *marks, digest(content)[:24]])


def _remove_abandoned_drafts(folder: str) -> None:
    """A run that is killed while it writes leaves a hidden draft. A recent one may be a live run's."""
    with os.scandir(folder) as entries:
        for entry in entries:
            if _DRAFT.fullmatch(entry.name):
                with contextlib.suppress(OSError):
                    if time.time() - entry.stat().st_mtime > _ABANDONED_SECONDS:
                        os.unlink(entry.path)
