"""Shows a rank modulo a prime, as `Checker/Lower/Prime.lean` takes it."""

from prover.algebra import Form, Ring, combine
from prover.lean.hints.pieces import Pieces
from prover.lean.hints.steps import Json


def residues(pieces: Pieces, prime: int) -> Json:
    """A basis modulo the prime, and each piece as a combination of it plus the prime times a form."""
    basis: list[Form] = []
    places: dict[int, int] = {}
    parts = []
    for rest in pieces.forms:
        terms = []
        while left := tuple((column, x % prime) for column, x in rest if x % prime):
            column, x = left[0]
            if (place := places.setdefault(column, len(basis))) == len(basis):
                basis.append(left)
            factor = x * pow(int(basis[place][0][1]), -1, prime) % prime
            terms.append((place, factor))
            rest = combine(1, rest, -factor, basis[place], Ring.Z)
        parts.append((terms, [(column, x // prime) for column, x in rest]))
    return {"modulus": prime, "basis": basis, "parts": parts}
