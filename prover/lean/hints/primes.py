"""Shows a rank modulo a prime, as `Checker/Lower/Prime.lean` takes it."""

from prover.algebra import LinearMap, Ring, combine
from prover.algebra.elimination import Echelon
from prover.lean.hints.pieces import Pieces
from prover.lean.hints.steps import Json


def residues(pieces: Pieces, prime: int) -> Json:
    """A basis modulo the prime, and each piece as a combination of it plus the prime times a form."""
    echelon = Echelon(pieces.forms, pieces.inputs, Ring.Z, reduced=True, prime=prime).finish()
    basis, columns = [pieces.forms[row] for row in echelon.pivots.values()], echelon.columns()
    coordinates = []
    for index, row in echelon.pivots.items():
        inverse = pow(int(dict(columns[index])[row]), -1, prime)
        coordinates.append(tuple((piece, x * inverse % prime) for piece, x in columns[index]))
    parts, combinations = [], LinearMap(len(pieces.forms), tuple(coordinates)).transposed().rows
    for rest, terms in zip(pieces.forms, combinations, strict=True):
        for place, factor in terms:
            rest = combine(1, rest, -factor, basis[place], Ring.Z)
        parts.append((terms, [(column, x // prime) for column, x in rest]))
    return {"modulus": prime, "basis": basis, "parts": parts}
