"""The hints for the three tables of an orbit, by docs/reference/orbit-certificate.md."""

from functools import cache
from itertools import combinations

from prover.algebra import Basis, LinearMap, Model, Ring, Scheme, factor_maps
from prover.algebra.change import on_both_sides
from prover.bounds.orbit.ledger import SIDES_OF, OrbitProof
from prover.lean.hints.maps import hint_for
from prover.lean.hints.pieces import NoHintError
from prover.lean.hints.steps import Json
from prover.lean.hints.substitutes import in_leans_rules


def table_hints(scheme: Scheme, proof: OrbitProof) -> dict[str, Json]:
    """By the names of the maps."""
    assert scheme.shape
    hints = {}
    for (name, factor), (a, b) in zip(factor_maps(scheme).items(), SIDES_OF, strict=True):
        matrix, bounds = factor.over(Ring.GF2), proof.bounds[name]
        # U and V are moved by an inverse on the left, and W by one on the right.
        lefts, rights = _acting(scheme.shape[a])[name != "W"], _acting(scheme.shape[b])[name == "W"]
        raised: list[list[tuple[int, Json]]] = [[] for _ in lefts]
        try:
            for group in bounds["raised"]:
                for i, j in group["pairs"]:
                    moved = matrix.after(on_both_sides(lefts[i], rights[j]))
                    raised[i].append((j, hint_for(moved, False, group["evidence"])))
            hints[name] = {"free": bounds["free"] and _free_hint(matrix, bounds["free"]), "raised": raised}
        except NoHintError as error:
            raise NoHintError(f"bounds.{name}: {error}") from None
    return hints


def _free_hint(matrix: LinearMap, evidence: Json) -> Json:
    lower = Model(Ring.GF2, Basis.FREE).floor(matrix) + evidence["excess"]
    return hint_for(matrix, True, in_leans_rules(matrix, evidence, lower))


@cache
def _acting(side: int) -> tuple[list[LinearMap], list[LinearMap]]:
    """The transposes of the bases, and their inverses. The kernel lists them too, but may be missing."""
    transposes, inverses = [], []
    for rows in combinations(range(1, 2**side), side):
        basis = LinearMap.from_dense([[row >> i & 1 for i in range(side)] for row in rows], Ring.GF2)
        if inverse := basis.inverse():
            transposes.append(basis.transposed())
            inverses.append(inverse)
    return transposes, inverses
