"""The hints for a certificate, as `Reader/Hints.lean` reads them."""

import json

from prover.algebra import LinearMap, Ring, direction, factor_maps
from prover.auditing.certificate import decode
from prover.auditing.orbit_result import OrbitResult
from prover.auditing.result import AuditResult
from prover.lean.hints.maps import hint_for
from prover.lean.hints.orbits import table_hints
from prover.lean.hints.pieces import NoHintError
from prover.lean.hints.steps import Json
from prover.lean.hints.substitutes import in_leans_rules

_FLOOR: Json = {"modulo2": False, "transposed": False, "steps": []}


def hints_for(certificate: bytes, kind: str | None = "audit") -> bytes:
    """The file of hints for a well-formed certificate of this kind. Raises `NoHintError`."""
    if kind == "paper":
        hints = _paper_hints(certificate)
    elif isinstance(result := decode(certificate, ""), OrbitResult):
        hints = {"cheapest": audit_hints(result), "bounds": table_hints(result.audited, result.proof)}
    else:
        hints = audit_hints(result)
    return json.dumps(hints, separators=(",", ":")).encode()


def audit_hints(result: AuditResult) -> dict[str, Json]:
    """By the names of the factors."""
    maps, hints = factor_maps(result.subject), {}
    for name, factor in result.factors.items():
        # Evidence may prove less than the floor.
        stated = factor.evidence if factor.lower > factor.floor else None
        evidence = in_leans_rules(maps[name], stated, factor.lower) if stated else _FLOOR
        try:
            hints[name] = hint_for(maps[name], result.model.free, evidence)
        except NoHintError as error:
            raise NoHintError(f"factors.{name}.evidence: {error}") from None
    return hints


def _paper_hints(certificate: bytes) -> dict[str, Json]:
    """The paper's proof: the targets that the closure does not reach are a blocked set."""
    from prover.floor import DerivationGraph, close  # Its libraries are slow to import.

    tables, hints = json.loads(certificate)["factor_coefficients"], {}
    u, v, output = (LinearMap.from_dense(tables[name]) for name in sorted(tables))
    for name, matrix in {"U": u, "V": v, "W": output.transposed()}.items():
        graph = DerivationGraph(matrix)
        numbers = {direction(row, Ring.Z)[1]: matrix.inputs + r for r, row in enumerate(matrix.rows)}
        blocked = [numbers[graph.nodes[node]] for node in close(graph).blocked]
        hints[name] = hint_for(matrix, False, _FLOOR | {"steps": [{"blocked": blocked}]})
    return hints
