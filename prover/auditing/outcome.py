"""What comes of one input."""

from dataclasses import dataclass, replace
from functools import cached_property

from prover.auditing.certificate import decode
from prover.auditing.claim import Claim
from prover.auditing.result import AuditFailure, AuditResult, Row
from prover.cataloguing.records import Record
from prover.errors import OutputError, ProverError


@dataclass(frozen=True)
class Outcome:
    """A result or a failure. Where the caller wants rows only, its row, which is cheap to hold."""

    found: AuditResult | AuditFailure | Row
    record: Record | None = None
    error: ProverError | None = None
    """The cause of a failure."""
    unsaved: OutputError | None = None
    """Why the result could not be stored. The run stops there, as every later result would be lost too."""

    @classmethod
    def of(cls, result: AuditResult, *, detailed: bool) -> "Outcome":
        """The outcome of an audit."""
        return cls(result if detailed else result.to_json(), result.record)

    @classmethod
    def of_stored(cls, row: Row, certificate: bytes, record: Record | None, *, detailed: bool) -> "Outcome":
        """The outcome of an earlier run."""
        brief = cls(row, record)
        if not detailed:
            return brief
        searched = {name: figures.get("searched", 0) for name, figures in row["factors"].items()}
        result = replace(
            decode(certificate, row["file"]).with_searched(searched),
            published=row["published"],
            format=row["format"],
            convention=row["convention"],
            notes=tuple(row["notes"]),
            certificate=row["certificate"],
            claim=brief.claim,
            ring_reason=row["ring_reason"],
            depth_limit=row["depth_limit"],
            record=record,
        )
        return cls(result, record)

    @classmethod
    def of_error(cls, name: str, error: ProverError) -> "Outcome":
        """The outcome of an input that could not be audited."""
        message = str(error) if str(error).startswith(name) else f"{name}: {error}"
        return cls(AuditFailure(name, message, error.exit_code), error=error)

    @cached_property
    def row(self) -> Row:
        """The object that `audit --json` prints."""
        return self.found if isinstance(self.found, dict) else self.found.to_json()

    @property
    def claim(self) -> Claim | None:
        """The answer to `--claim`."""
        row, claim = self.row, self.row.get("claim")
        if claim is None:
            return None
        return Claim(claim["value"], row["lower"], row["upper"], claim["kind"], len(row["factors"]) > 1)

    @property
    def exit_code(self) -> int:
        """What this input alone would make the command exit with."""
        return self.error.exit_code if self.error else self.claim.exit_code if self.claim else 0

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C ended its search."""
        return self.found.interrupted if isinstance(self.found, AuditResult) else "interrupted" in self.row

    def result(self) -> AuditResult | AuditFailure:
        """The whole record, of a job that is detailed."""
        assert not isinstance(self.found, dict)
        return self.found
