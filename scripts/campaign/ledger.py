"""index.tsv: our best result for each shape and rank, the losses too, and how it was found."""

import csv
import io
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any

from prover.algebra import Shape
from prover.atomic import write_atomically
from prover.catalogue.records import public_records
from prover.errors import InputError

Key = tuple[Shape, int]


@dataclass(frozen=True)
class Entry:
    """`cn122-prove search START --seed SEED --steps STEPS` found it."""

    shape: str
    rank: int
    additions: int
    lower: int
    """The certified bound for this tensor."""
    published: int
    """The cost of the start's own program."""
    seed: int
    steps: int
    start: str
    credit: str
    """The authors of the start."""
    name: str
    """What its two files begin with. Empty for a loss, and for a tensor that is the start's own."""

    @property
    def key(self) -> Key:
        """The shape and the rank."""
        n, m, p = map(int, self.shape.split("x"))
        return (n, m, p), self.rank

    @property
    def record(self) -> int:
        """The public record."""
        return public_records()[self.key].additions

    def paths(self, folder: Path) -> tuple[Path, ...]:
        """Its reduced JSON and its certificate, if it has them."""
        kinds = ("reduced", "certificate") if self.name else ()
        return tuple(folder / f"{self.name}_{kind}.json" for kind in kinds)


def load(folder: Path) -> dict[Key, Entry]:
    """The entries of a folder."""
    path, entries = folder / "index.tsv", {}
    if not path.exists():
        return {}
    rows = csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines(), delimiter="\t")
    for row in rows:
        try:
            values: dict[str, Any] = {
                each.name: int(row[each.name]) if each.type is int else row[each.name] or ""
                for each in fields(Entry)
            }
            entry = Entry(**values)
            if entry.key not in public_records() or entry.key in entries:
                raise ValueError("its shape and rank have no public record, or are listed twice")
        except (KeyError, TypeError, ValueError) as error:
            raise InputError(f"{path}: line {rows.line_num}: {error}") from error
        entries[entry.key] = entry
    return entries


def save(folder: Path, entries: dict[Key, Entry]) -> None:
    """Replace the index."""
    text = io.StringIO()
    writer = csv.DictWriter(text, [each.name for each in fields(Entry)], delimiter="\t", lineterminator="\n")
    writer.writeheader()
    writer.writerows(asdict(entries[key]) for key in sorted(entries))
    write_atomically(folder / "index.tsv", text.getvalue())


def score(entries: dict[Key, Entry]) -> str:
    """The standing in one sentence."""
    gaps = [entry.additions - entry.record for entry in entries.values()]
    beaten, tied = sum(gap < 0 for gap in gaps), gaps.count(0)
    lost = len(gaps) - beaten - tied
    return f"Of {len(gaps)} public records, {beaten} are beaten, {tied} tied and {lost} not reached."


def table(entries: dict[Key, Entry]) -> str:
    """The table of docs/guide/records.md."""
    lines = [
        score(entries),
        "",
        "| Shape | Rank | Start | Record | Ours | Difference | Lower bound of our tensor |",
        "| --- |" + " ---: |" * 6,
    ]
    for _, entry in sorted(entries.items()):
        gap = entry.additions - entry.record
        ours = (
            f"[{entry.additions}](../certificates/records/{entry.name}_reduced.json)"
            if entry.name
            else entry.additions
        )
        difference = f"**−{-gap}**" if gap < 0 else f"+{gap}" if gap else "0"
        cells = (
            entry.shape,
            entry.rank,
            entry.published,
            entry.record,
            ours,
            difference,
            entry.lower if entry.name else "",
        )
        lines.append(f"| {' | '.join(map(str, cells))} |")
    return "\n".join(lines) + "\n"
