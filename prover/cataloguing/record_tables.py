"""Tables of records as people keep them: TSV, CSV or Markdown. Columns are known by their headings."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from prover.algebra import Basis, Model, Ring, Shape
from prover.algebra.shapes import shape_text
from prover.cataloguing.table_cells import Table, plain, tables_in
from prover.errors import InputError
from prover.formats.limits import check_limit
from prover.formats.syntax.text import decode, located, quoted

MAX_BYTES = 4 * 2**20

_HEADINGS = {
    "shape": r"(matrix )?(shape|format|size|dimensions?|n ?[x*] ?m ?[x*] ?p)\b.*",
    "rank": r"(rank|r|multiplications|mults?|products)\b.*",
    "source": r"(source|authors?|reference|credit)s?",
    **{name: name for name in ("n", "m", "p", "ring", "basis", "scalings", "date", "commit")},
}
_COUNTS = re.compile(
    r"\b(additions?|adds|reduced|complexity|optimi[sz]ed|best|record|proposed|current|new)\b"
)
_OTHER_COUNTS = re.compile(r"na[iï]ve|saved?|saving|improve|previous|\bold\b|before|original|lower|%")
_FREE_BASIS = re.compile(r"(?<!no )(?<!without )(?<!without a )(alternat\w+|free|change of)[ -]bas[ie]s")
_RINGS = {"zt": Ring.Z, "z": Ring.Z, "q": Ring.Q, "z2": Ring.GF2, "gf2": Ring.GF2, "f2": Ring.GF2}
_SHAPE = re.compile(r"[<(\[⟨]?(\d{1,6}) ?[x*,] ?(\d{1,6}) ?[x*,] ?(\d{1,6})[>)\]⟩]?(?: ?: ?(\d{1,9}))?", re.I)
_NUMBER = re.compile(r"(\d{1,3}(?:[, ]\d{3}){1,2}|\d{1,9})(?: ?\((.*)\))?")
_BLANK = re.compile(r"-*|\?|n/?a", re.I)
_STATED = re.compile(r"^[ \t]*(?:#|<!--)[ \t]*(source|date|commit):[ \t]*(.+?)[ \t]*(?:-->)?$", re.I | re.M)


@dataclass(frozen=True)
class Listing:
    """One row of a table."""

    shape: Shape
    rank: int
    model: Model
    additions: int
    scalings: int | None
    source: str
    date: str | None
    commit: str | None

    @property
    def citation(self) -> str:
        """The source, with its own date and commit."""
        return cited(self.source, self.date, self.commit)


def cited(source: str, date: str | None, commit: str | None) -> str:
    """A source in one line."""
    return f"{source}, {date or 'undated'}" + f", commit {commit}" * bool(commit)


def read_listings(path: str, source: str = "") -> list[Listing]:
    """Every record of the file. `source` names it if it does not. What is ambiguous is refused."""
    with located(path):
        try:
            with open(path, "rb") as stream:
                data = stream.read(MAX_BYTES + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"can't be read: {getattr(error, 'strerror', None) or error}") from None
        check_limit(len(data), MAX_BYTES, "the size in bytes of a table of records")
        text = decode(data)
        stated = {"source": source} | {name.lower(): value for name, value in _STATED.findall(text)}
        found: dict[tuple[Shape, int, Model], tuple[int, Listing]] = {}
        for table in tables_in(text):
            for line, each in _listings(table, stated):
                first_line, first = found.setdefault((each.shape, each.rank, each.model), (line, each))
                if first.additions != each.additions:
                    raise InputError(
                        f"lines {first_line} and {line} give {first.additions} and {each.additions} additions"
                        f" for {shape_text(each.shape)} at rank {each.rank}; keep one"
                    )
        if not found:
            raise InputError("holds no table with rows under headings for the shape, rank and additions")
        return [each for _, each in found.values()]


def _listings(table: Table, stated: dict[str, str]) -> Iterator[tuple[int, Listing]]:
    with located(f"line {table.line}"):
        columns, counts = _columns(table)
    for line, cells in table.rows if counts else ():
        with located(f"line {line}"):
            if len(cells) <= max(counts.values()) or any(cells[len(table.headings) :]):
                raise InputError(f"has {len(cells)} cells under {len(table.headings)} headings")
            row = {name: cells[at] if at < len(cells) else "" for name, at in columns.items()}
            for basis, at in counts.items():
                if not _BLANK.fullmatch(plain(cells[at])):
                    yield line, _listing(row, cells[at], basis, stated)


def _columns(table: Table) -> tuple[dict[str, int], dict[Basis, int]]:
    """Where each fact stands, and the additions for each basis. Neither, for a table of something else."""
    headings = [plain(each).lower() for each in table.headings]
    places: dict[str | Basis, list[int]] = {}
    for at, heading in enumerate(headings):
        role: str | None = next(
            (k for k, pattern in _HEADINGS.items() if re.fullmatch(pattern, heading)), None
        )
        free = _FREE_BASIS.search(heading)
        if role is None and (free or _COUNTS.search(heading)) and not _OTHER_COUNTS.search(heading):
            basis = Basis.FREE if free or _FREE_BASIS.search(table.title.lower()) else Basis.FIXED
            role = "rank" if "rank" in heading else basis
        if role is not None:
            places.setdefault(role, []).append(at)
    if not ("shape" in places or {"n", "m", "p"} <= places.keys()) or not places.keys() & set(Basis):
        return {}, {}
    if "shape" in places and "rank" not in places and "m" in places:
        places["rank"] = places.pop("m")
    for role, found in places.items():
        if len(found) > 1 and role != "source":
            names = " and ".join(quoted(plain(table.headings[at])) for at in found)
            what = "additions" if isinstance(role, Basis) else role
            raise InputError(f"the columns {names} could each hold the record's {what}; keep one")
    columns = {role: found[0] for role, found in places.items()}
    return columns, {basis: columns.pop(basis) for basis in Basis if basis in columns}


def _listing(row: dict[str, str], count: str, basis: Basis, stated: dict[str, str]) -> Listing:
    cells = {name: plain(cell) for name, cell in row.items()}
    written = cells["shape"] if "shape" in cells else "x".join(cells[side] for side in "nmp")
    match = _SHAPE.fullmatch(written)
    if not match or not all(map(int, match.groups()[:3])):
        raise InputError(f"{quoted(written)} is no shape, such as 2x3x4")
    if "rank" not in cells and not match[4]:
        raise InputError("has no rank; give it a column")
    rank, rank_remark = _number(cells.get("rank", match[4]), "rank")
    additions, remark = _number(plain(count), "number of additions")
    # A remark in brackets may name the model, as in "48 (Q)".
    remarks = [each.lower() for each in (rank_remark, remark)]
    ring = _ring(cells.get("ring")) or next(filter(None, map(_RINGS.get, map(_bare, remarks))), Ring.Z)
    basis = _basis(cells.get("basis")) or (Basis.FREE if any(map(_FREE_BASIS.search, remarks)) else basis)
    scalings = None if _BLANK.fullmatch(cells.get("scalings", "")) else _number(cells["scalings"], "count")[0]
    date, commit = (cells.get(name) or stated.get(name) for name in ("date", "commit"))
    source = ", citing ".join(filter(None, (stated["source"], cells.get("source"))))
    n, m, p = map(int, match.groups()[:3])
    return Listing((n, m, p), rank, Model(ring, basis), additions, scalings, source, date, commit)


def _number(cell: str, what: str) -> tuple[int, str]:
    """A whole number, and the remark in brackets after it."""
    match = _NUMBER.fullmatch(cell)
    if not match:
        raise InputError(f"{quoted(cell)} is not one {what}")
    return int(re.sub("[, ]", "", match[1])), match[2] or ""


def _bare(word: str) -> str:
    return re.sub(r"[\W_]", "", word.lower())


def _ring(cell: str | None) -> Ring | None:
    if cell and _bare(cell) not in _RINGS:
        raise InputError(f"the ring {quoted(cell)} is none of ZT, Z, Q and GF2")
    return _RINGS[_bare(cell)] if cell else None


def _basis(cell: str | None) -> Basis | None:
    words = {"fixed": Basis.FIXED, "standard": Basis.FIXED, "free": Basis.FREE, "alternative": Basis.FREE}
    if cell and cell.lower() not in words:
        raise InputError(f"the basis {quoted(cell)} is neither fixed nor free")
    return words[cell.lower()] if cell else None
