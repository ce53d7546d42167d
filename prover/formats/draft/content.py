"""The content of a file, and the pieces of one that holds several schemes."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, pairwise
from typing import Literal, NamedTuple

from prover.algebra import Ring, Shape
from prover.algebra.shapes import shape_of_sizes
from prover.errors import InputError
from prover.formats.draft.interface import Interface
from prover.formats.draft.layout import ROW_MAJOR, Layout
from prover.formats.draft.program import Program
from prover.formats.draft.table import Table
from prover.formats.limits import MAX_SCHEMES, check_limit
from prover.formats.syntax import Number, Terms
from prover.formats.syntax.mentions import Mention

_OUTPUT_STAGE = 2
_NO_CONTENT = re.compile(r"\s*+(?:#|%|//|\(\*.*\*\)\s*+$|$)")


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
    conversions: Sequence[Program] = ()
    """For an alternative basis, the conversion of each stage. `programs` are then the cores."""
    ring: Ring | None = None
    """What the format or the operators state. Z stands for Z or Q."""
    ring_reason: str = "the file says so"
    free_constant: str = ""
    """Where a module of adders shifts a word or scales it, which hardware does for free; as a clause."""
    mentions: list[Mention] = field(default_factory=list)
    """The words of the file and of its name that speak of a ring."""
    claims: Claims = field(default_factory=Claims)
    is_product: bool = True
    """False where the source says that the tensor is not meant to multiply matrices."""
    must_be_product: bool = False
    """Whether the format holds nothing else, so that other sizes mean damage."""
    is_convolution: bool = False
    has_decimals: bool = False
    """Whether a fraction may have been written as a rounded decimal."""
    in_hex: bool = False
    """Whether the entries are written as bytes are."""
    are_masks: bool = False
    """Whether words were cut into bits, which only GF(2) or the user's word justifies."""
    may_be_xor: str = ""
    """Where it is written in the style of a program of XORs, as a clause."""
    in_memory: bool = False
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    """Lines that were passed over and may matter. Only identities can excuse them."""
    guesses: list[str] = field(default_factory=list)
    """Doubts that the user can settle too, by naming the format."""
    interface: Interface | None = None
    fallback: "Draft | None" = None
    """What the file is instead, unless the Brent identities hold."""

    @property
    def tables(self) -> Sequence[Table]:
        """The likeliest reading, if the file has tables."""
        return self.readings[0] if self.readings else ()

    @property
    def whole_programs(self) -> Sequence[Program]:
        """Each core joined to its conversion."""
        if not self.conversions:
            return self.programs
        return [
            core.then(conversion) if stage == _OUTPUT_STAGE else conversion.then(core)
            for stage, (core, conversion) in enumerate(zip(self.programs, self.conversions, strict=True))
        ]

    @property
    def sizes(self) -> list[tuple[int, int]]:
        """The rows and columns of each factor map."""
        if self.readings:
            return [(len(table.rows), table.columns) for table in self.tables]
        sizes = [(len(program.outputs), program.inputs) for program in self.whole_programs]
        return sizes[:_OUTPUT_STAGE] + [(columns, rows) for rows, columns in sizes[_OUTPUT_STAGE:]]

    @property
    def may_fit_a_product(self) -> bool:
        """Whether the sizes of a scheme, in some reading, are those of a matrix product."""
        entries = [[table.columns for table in each] for each in self.readings]
        return any(shape_of_sizes(*each) for each in entries or [[columns for _, columns in self.sizes]])

    @property
    def values(self) -> frozenset[Number]:
        """The numbers that the file writes, in its tables and in its programs."""
        parts: list[Table | Program] = [*self.tables, *self.programs, *self.conversions]
        return frozenset(value for part in parts for value in part.values)

    @property
    def has_fractions(self) -> bool:
        """Whether any of them is not whole."""
        return any(value.denominator > 1 for value in self.values)

    def factors(self, ring: Ring = Ring.Q) -> Sequence[Sequence[Table]]:
        """The readings, or else the one that the programs give in `ring`."""
        if self.readings:
            return self.readings
        tables = [program.expanded(ring) for program in self.whole_programs]
        return [[*tables[:_OUTPUT_STAGE], *(table.transposed() for table in tables[_OUTPUT_STAGE:])]]

    def with_values(self, meant: Mapping[Number, Number]) -> "Draft":
        """The same draft with some of its numbers replaced."""

        def mended(sums: Sequence[Terms]) -> list[Terms]:
            return [[(at, new) for at, value in terms if (new := meant.get(value, value))] for terms in sums]

        programs, conversions = (
            [Program(each.inputs, mended(each.steps), mended(each.outputs)) for each in part]
            for part in (self.programs, self.conversions)
        )
        readings = [[Table(table.columns, mended(table.rows)) for table in each] for each in self.readings]
        return replace(self, readings=readings, programs=programs, conversions=conversions)


class Piece(NamedTuple):
    """A part of a file that reads as a file of its own."""

    data: bytes
    line: int = 1
    """Of the file, at which it starts."""
    key: str = ""
    """Its name, if it has one. Otherwise its number stands in."""
    format: str | None = None
    """Where the piece does not show it."""
    is_whole: bool = True
    """False for one map among others, which may be part of a scheme. Only its key picks it."""


def pieces_at(text: str, starts: Iterable[int], format: str | None = None) -> list[Piece]:
    """`text` cut before each of the lines `starts` (from 0) but the first, and the comments that head it."""
    lines, cuts = text.split("\n"), [0]
    for start in islice(starts, 1, None):
        check_limit(len(cuts) + 1, MAX_SCHEMES, "the number of schemes in one file")
        while start > cuts[-1] + 1 and _NO_CONTENT.match(lines[start - 1]):
            start -= 1
        cuts.append(start)
    return [
        Piece("\n".join(lines[start:end]).encode(errors="replace"), start + 1, format=format)
        for start, end in pairwise([*cuts, len(lines)] if len(cuts) > 1 else [])
    ]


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
