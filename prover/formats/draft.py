"""What a reader hands over: the content of a file, with nothing checked against the mathematics."""

from collections.abc import Sequence
from dataclasses import dataclass, field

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
    """In place of `readings`: a program for each stage, so the third takes products to C."""
    layout: Layout = ROW_MAJOR
    """The format's own convention."""
    ring: Ring | None = None
    claims: Claims = Claims()
    is_product: bool = True
    """False where the source says that the tensor is not meant to multiply matrices."""
    notes: list[str] = field(default_factory=list)


def readings_of(tables: Sequence[Table], *, row_is_entry: bool) -> list[Sequence[Table]]:
    """The ways to read three matrices with one rank, the format's own way first."""
    u, v, w = tables
    heights = [len(table.rows) for table in tables]
    readings: list[Sequence[Table]] = []
    if len(set(heights)) == 1:
        readings.append(tables)
    if u.columns == v.columns == w.columns:
        readings.insert(0 if row_is_entry else len(readings), [table.transposed() for table in tables])
    if heights[0] == heights[1] == w.columns:
        readings.append([u, v, w.transposed()])
    if not readings:
        sizes = ", ".join(f"{len(table.rows)} by {table.columns}" for table in tables)
        raise InputError(f"U, V and W disagree on the number of products: they are {sizes}")
    return readings
