"""The hints for a certificate, as `Reader/Hints.lean` reads them: one for each factor."""

import json
import random

from prover.algebra import Form, LinearMap, Ring, direction, factor_maps
from prover.algebra.forms import Coefficient, quotient
from prover.auditing.certificate import decode
from prover.auditing.result import AuditResult
from prover.bounds.lower_matrix import oriented
from prover.lean.hints.branches import tree
from prover.lean.hints.pieces import NoHintError, Pieces, own_basis
from prover.lean.hints.primes import residues
from prover.lean.hints.quotients import Quotient
from prover.lean.hints.steps import Json, Rewriter
from prover.lean.hints.substitutes import in_leans_rules

_FLOOR: Json = {"modulo2": False, "transposed": False, "steps": []}


def hints_for(certificate: bytes, kind: str | None = "audit") -> bytes:
    """The file of hints for a well-formed certificate of this kind. Raises `NoHintError`."""
    hints = _paper_hints(certificate) if kind == "paper" else audit_hints(decode(certificate, ""))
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


def hint_for(matrix: LinearMap, free: bool, evidence: Json) -> Json:
    """For one map."""
    if evidence["modulo2"]:
        matrix = matrix.over(Ring.GF2)
    # Over Q the evidence speaks of each row in whole numbers, and Lean of the row as it is.
    rational = matrix.ring is Ring.Q
    contents = [_content(row) if rational else 1 for row in matrix.rows]
    ones: list[Coefficient] = [1] * matrix.inputs
    marks, scales = None, ones + [quotient(1, each) for each in contents]
    if evidence["transposed"]:
        marks, scales = _marks(matrix), contents + ones
        kept = tuple(row if marked else () for row, marked in zip(matrix.rows, marks, strict=True))
        matrix = LinearMap(matrix.inputs, kept, matrix.ring).transposed()
    start = Quotient(Pieces(matrix, free), random.Random(0))
    found = {"targets": start.pieces.targets, "points": start.points}
    found |= _argument(matrix, Rewriter(start, scales), evidence)
    span = _span(matrix) if free and matrix.rank < matrix.inputs else None
    return {"modulo2": evidence["modulo2"], "transposed": marks, "span": span, "evidence": found}


def _argument(matrix: LinearMap, rewriter: Rewriter, evidence: Json) -> Json:
    first: Json = next(iter(evidence["steps"]), {})
    if "prime" in first:
        return {"prime": residues(rewriter.pieces, first["prime"])}
    if "count" in first:
        return {"count": first["count"]}
    (last, gain), branch = rewriter.chain(evidence["steps"]), None
    if "branch" in evidence:
        branch = tree(matrix, last, evidence["branch"]) | {"gain": evidence["excess"] - gain}
    return {"steps": rewriter.steps, "branch": branch}


def _content(row: Form) -> Coefficient:
    unit = direction(row, Ring.Q)[0]
    return max(unit, -unit)


def _marks(matrix: LinearMap) -> list[bool]:
    """The rows that the transpose keeps."""
    return [bool(row) for row in oriented(matrix, True)[0].transposed().rows]


def _span(matrix: LinearMap) -> Json:
    basis, (_, rows, unit, _) = own_basis(matrix)
    combinations = [(unit, [(basis[column], x) for column, x in row]) for row in rows]
    return {"basis": basis, "combinations": combinations}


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
