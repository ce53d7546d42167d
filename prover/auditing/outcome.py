"""What comes of one input, in a form that is cheap to send and to hold."""

from dataclasses import dataclass, replace

from prover.auditing.certificate import certificate_bytes, decode
from prover.auditing.claim import Claim
from prover.auditing.result import AuditFailure, AuditResult, Row
from prover.catalogue.records import Record
from prover.errors import OutputError, ProverError
from prover.formats import Interface


@dataclass(frozen=True)
class Outcome:
    """A row of the output, and the certificate from which the whole result can be rebuilt."""

    row: Row
    certificate: bytes = b""
    """Empty for a failure, and where the caller wants rows only."""
    error_code: int = 0
    unsaved: OutputError | None = None
    """Why the result could not be stored. The run stops there, as every later result would be lost too."""
    record: Record | None = None
    interface: Interface | None = None

    @classmethod
    def of(cls, result: AuditResult, *, detailed: bool) -> "Outcome":
        """The outcome of an audit."""
        certificate = certificate_bytes(result) if detailed else b""
        return cls(result.to_json(), certificate, record=result.record, interface=result.interface)

    @classmethod
    def of_error(cls, name: str, error: ProverError) -> "Outcome":
        """The outcome of an input that could not be audited."""
        message = str(error) if str(error).startswith(name) else f"{name}: {error}"
        return cls(AuditFailure(name, message).to_json(), error_code=error.exit_code)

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
        return self.claim.exit_code if self.claim else self.error_code

    def result(self) -> AuditResult | AuditFailure:
        """The whole record."""
        row = self.row
        if "error" in row:
            return AuditFailure(row["file"], row["error"], self.error_code)
        searched = {name: figures.get("searched", 0) for name, figures in row["factors"].items()}
        return replace(
            decode(self.certificate, row["file"]).with_searched(searched),
            published=row["published"],
            format=row["format"],
            convention=row["convention"],
            notes=tuple(row["notes"]),
            certificate=row["certificate"],
            claim=self.claim,
            interrupted=row.get("interrupted", False),
            ring_reason=row["ring_reason"],
            depth_limit=row["depth_limit"],
            record=self.record,
            interface=self.interface,
        )
