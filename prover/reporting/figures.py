"""A result's figures in words, as the page and the LaTeX table both show them."""

from prover.algebra import LinearMap, Model
from prover.algebra.shapes import shape_text
from prover.auditing.orbit_result import OrbitResult
from prover.auditing.result import AuditResult
from prover.wording import counted, operations, printable


def model_label(result: AuditResult) -> str:
    """Results are added up, plotted or ranked together only where this is the same."""
    if isinstance(result, OrbitResult):
        return f"{result.model}, for the whole orbit"
    return str(result.model) + (
        "" if result.depth_limit is None else f", at depth {result.depth_limit} or less"
    )


def row_label(result: AuditResult) -> str:
    """Shape and rank as in 3x3x3:23, or a map's rows and inputs; and a factor that was audited alone."""
    if isinstance(result.subject, LinearMap):
        return f"{len(result.subject.rows)}x{result.subject.inputs} map"
    label = f"{shape_text(result.shape) if result.shape else 'bilinear'}:{result.rank}"
    return label if result.complete else f"{label}, {''.join(result.factors)} alone"


def with_scalings(additions: int, scalings: int, model: Model) -> str:
    """55, or over Q 197 + 4."""
    return f"{additions:,} + {scalings:,}" if model.scales else f"{additions:,}"


def facts(result: AuditResult) -> dict[str, str]:
    """How the file was read, and each figure that the result has beside its bounds."""
    convention = f", with C indexed {result.convention}" if result.convention else ""
    reason = f": {result.ring_reason}" if result.ring_reason else ""
    limit = "" if result.depth_limit is None else f", within the limit of {result.depth_limit}"
    free, coefficient = result.model.free, result.leading_coefficient
    growth, temporaries, record = result.growth_factor, result.temporaries, result.record
    found = {
        "Read as": result.format and result.format + convention,
        "Computes": None if result.shape else result.computes,
        "Ring": f"{Model(result.ring)}{reason}",
        "Basis": result.basis.value,
        "Core" if free else "Circuit": operations(result.upper, result.scalings),
        "Conversions": operations(result.conversion_additions, result.conversion_scalings) if free else None,
        "Depth": f"{result.depth}{limit}",
        "Leading coefficient": None if coefficient is None else f"{float(coefficient):.4g}",
        "Growth factor": None if growth is None else f"{growth:.4g}",
        "Temporaries": None
        if temporaries is None
        else f"{counted(temporaries, 'block')} a level of recursion",
        "Public record": record and f"{counted(record.additions, 'addition')} ({record.citation})",
    }
    return {name: printable(text) for name, text in found.items() if text}
