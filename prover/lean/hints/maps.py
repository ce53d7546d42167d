"""The hint for one map, from its evidence."""

import random

from prover.algebra import Form, LinearMap, Ring, direction
from prover.algebra.forms import Coefficient, quotient
from prover.bounds.lower.matrix import oriented
from prover.lean.hints.branches import tree
from prover.lean.hints.pieces import Pieces, own_basis
from prover.lean.hints.primes import residues
from prover.lean.hints.quotients import Quotient
from prover.lean.hints.steps import Json, Rewriter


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
