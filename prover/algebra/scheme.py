"""A bilinear algorithm, and the linear maps that it is audited by."""

from dataclasses import dataclass

from prover.algebra.forms import Ring
from prover.algebra.linear_map import LinearMap

Shape = tuple[int, int, int]
"""(n, m, p): an n x m matrix A times an m x p matrix B."""


@dataclass(frozen=True)
class Scheme:
    """Product r is (row r of u)(A) * (row r of v)(B), and row r of w says where it goes in C.

    A, B and C are all indexed row-major. `shape` is None for a bilinear algorithm that is not
    claimed to multiply matrices.
    """

    u: LinearMap
    v: LinearMap
    w: LinearMap
    shape: Shape | None

    def __post_init__(self) -> None:
        if not len(self.u.rows) == len(self.v.rows) == len(self.w.rows):
            raise ValueError("U, V and W must have one row a product")
        if not self.u.ring == self.v.ring == self.w.ring:
            raise ValueError("U, V and W must be over one ring")
        if self.shape is not None:
            n, m, p = self.shape
            if (self.u.inputs, self.v.inputs, self.w.inputs) != (n * m, m * p, n * p):
                raise ValueError(f"the sizes of U, V and W do not fit {n}x{m}x{p}")

    @property
    def rank(self) -> int:
        """The number of products."""
        return len(self.u.rows)

    @property
    def ring(self) -> Ring:
        """The ring of the coefficients."""
        return self.u.ring

    def over(self, ring: Ring) -> "Scheme":
        """The same coefficients read in `ring`."""
        return Scheme(self.u.over(ring), self.v.over(ring), self.w.over(ring), self.shape)


Subject = Scheme | LinearMap
"""What can be audited."""


def factor_maps(subject: Subject) -> dict[str, LinearMap]:
    """U, V and W as in the paper's Table 2 (W takes entries of C to products), or a lone map's F."""
    if isinstance(subject, LinearMap):
        return {"F": subject}
    return {"U": subject.u, "V": subject.v, "W": subject.w}


def stage_maps(subject: Subject) -> dict[str, LinearMap]:
    """The maps that a program runs: the factor maps, with W transposed to take products to C."""
    return {name: each.transposed() if name == "W" else each for name, each in factor_maps(subject).items()}
