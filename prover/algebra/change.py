"""A change of basis of a matrix product: (A, B, C) becomes (P A Q^-1, Q B R^-1, P C R^-1)."""

from typing import NamedTuple

from prover.algebra.linear_map import LinearMap
from prover.algebra.scheme import Scheme


class Change(NamedTuple):
    """Three matrices that are invertible in their ring."""

    p: LinearMap
    q: LinearMap
    r: LinearMap

    @classmethod
    def none(cls, scheme: Scheme) -> "Change":
        """The one that leaves this scheme as it is."""
        assert scheme.shape
        units = (tuple(((i, 1),) for i in range(side)) for side in scheme.shape)
        return cls(*(LinearMap(len(rows), rows, scheme.ring) for rows in units))

    def inverse(self) -> "Change":
        """The change back."""
        p, q, r = (each.inverse() for each in self)
        if not (p and q and r):
            raise ValueError("a change of basis is not invertible in its ring")
        return Change(p, q, r)

    def moved(self, scheme: Scheme) -> Scheme:
        """The same algorithm in the new bases."""
        back = self.inverse()
        return Scheme(
            scheme.u.after(on_both_sides(back.p, self.q.transposed())),
            scheme.v.after(on_both_sides(back.q, self.r.transposed())),
            scheme.w.after(on_both_sides(self.p.transposed(), back.r)),
            scheme.shape,
        )


def on_both_sides(left: LinearMap, right: LinearMap) -> LinearMap:
    """The Kronecker product. A row that is the matrix M becomes left^T M right."""
    rows = (
        [(i * right.inputs + j, x * y) for i, x in one for j, y in other]
        for one in left.rows
        for other in right.rows
    )
    return LinearMap.from_terms(left.inputs * right.inputs, rows, left.ring)
