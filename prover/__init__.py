"""Shortest addition circuits, with lower bounds that anyone can check. docs/guide/api.md is the guide."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from prover.errors import (
    FalseClaimError,
    InputError,
    LimitError,
    MissingPartError,
    OutputError,
    OutsideModelError,
    ProverError,
    ReplayError,
)

if TYPE_CHECKING:
    from prover.api import audit, audit_collection, verify
    from prover.auditing.orbit_result import OrbitResult
    from prover.auditing.result import AuditFailure, AuditInterrupted, AuditResult
    from prover.auditing.sources import read
    from prover.checker import Verdict
    from prover.counting.api import census
    from prover.counting.result import CensusInterrupted, CensusResult
    from prover.formats import Document
    from prover.reporting.api import catalogue, report
    from prover.reporting.catalogue_table import Catalogue, CatalogueEntry
    from prover.searching.api import search
    from prover.searching.result import SearchInterrupted, SearchResult
    from prover.writers.writing import write

__version__ = "0.3.0"

__all__ = [
    "AuditFailure",
    "AuditInterrupted",
    "AuditResult",
    "Catalogue",
    "CatalogueEntry",
    "CensusInterrupted",
    "CensusResult",
    "Document",
    "FalseClaimError",
    "InputError",
    "LimitError",
    "MissingPartError",
    "OrbitResult",
    "OutputError",
    "OutsideModelError",
    "ProverError",
    "ReplayError",
    "SearchInterrupted",
    "SearchResult",
    "Verdict",
    "audit",
    "audit_collection",
    "catalogue",
    "census",
    "read",
    "report",
    "search",
    "verify",
    "write",
]

# Each is imported at its first use, which keeps `import prover` and `--help` quick.
_HOMES = {
    "AuditFailure": "prover.auditing.result",
    "AuditInterrupted": "prover.auditing.result",
    "AuditResult": "prover.auditing.result",
    "Catalogue": "prover.reporting.catalogue_table",
    "CatalogueEntry": "prover.reporting.catalogue_table",
    "CensusInterrupted": "prover.counting.result",
    "CensusResult": "prover.counting.result",
    "Document": "prover.formats",
    "OrbitResult": "prover.auditing.orbit_result",
    "SearchInterrupted": "prover.searching.result",
    "SearchResult": "prover.searching.result",
    "Verdict": "prover.checker",
    "audit": "prover.api",
    "audit_collection": "prover.api",
    "catalogue": "prover.reporting.api",
    "census": "prover.counting.api",
    "read": "prover.auditing.sources",
    "report": "prover.reporting.api",
    "search": "prover.searching.api",
    "verify": "prover.api",
    "write": "prover.writers.writing",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'prover' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
