"""What a reader hands over: the content of a file, with nothing checked against the mathematics."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from prover.algebra import Ring, Shape
from prover.errors import InputError
from prover.formats.layout import ROW_MAJOR, Layout
from prover.formats.program import Program
from prover.formats.table import Table


@dataclass(frozen=True)
class Claims:
    """What a file, or its name, says about its content."""

    shape: Shape | None = None
    rank: int | None = None
    naive: int | None = None
    additions: int | None = None


@dataclass
class Draft:
    """One map, or the three of a scheme; as tables or as programs."""

    format: str
    readings: Sequence[Sequence[Table]] = ()
    """The factor maps, a row a product. Several readings where rows and columns may be swapped."""
    programs: Sequence[Program] = ()
    """A program for each stage, so the third takes products to C. It may stand in for `readings`."""
    layout: Layout = ROW_MAJOR
    """The format's own convention."""
    ring: Ring | None = None
    claims: Claims = Claims()
    is_product: bool = True
    """False where the source says that the tensor is not meant to multiply matrices."""
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    """Lines that were passed over and may matter. Only the Brent identities can excuse them."""
    fallback: "Draft | None" = None
    """What the file is instead, unless the Brent identities hold."""


def readings_of(
    tables: Sequence[Table], *, first: Literal["product", "entry", "stage"]
) -> list[Sequence[Table]]:
    """The ways to read three matrices with one rank, the format's own way first.

    A row may be a product, or an entry; or the matrices are the stages, where W alone is transposed.
    """
    u, v, w = tables
    ways: dict[str, Sequence[Table]] = {}
    if len(u.rows) == len(v.rows) == len(w.rows):
        ways["product"] = tables
    if u.columns == v.columns == w.columns:
        ways["entry"] = [table.transposed() for table in tables]
    if len(u.rows) == len(v.rows) == w.columns:
        ways["stage"] = [u, v, w.transposed()]
    readings = [ways[way] for way in sorted(ways, key=lambda way: way != first)]
    if not readings:
        sizes = ", ".join(f"{len(table.rows)} by {table.columns}" for table in tables)
        raise InputError(f"U, V and W disagree on the number of products: they are {sizes}")
    return readings
