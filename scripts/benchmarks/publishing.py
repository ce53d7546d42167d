"""The table of docs/methods/collection-audit.md and the README's plot, from an audit's JSON rows."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from prover.atomic import write_atomically
from prover.reporting.plot import Costs, plot
from prover.wording import printable

HEADER = """\
| Scheme | Published | Ours | Lower bound | U | V | W |
| --- | ---: | ---: | ---: | ---: | ---: | ---: |
"""


def publish(rows: Iterable[dict[str, Any]], folder: Path) -> None:
    """Write collection.md and collection.svg."""
    ordered = sorted(rows, key=lambda row: (row["shape"], row["rank"], row["published"]))
    write_atomically(folder / "collection.md", HEADER + "".join(map(_line, ordered)))
    costs = [Costs(row["published"], row["upper"], row["lower"], _name(row)) for row in ordered]
    write_atomically(folder / "collection.svg", plot(costs))


def _line(row: dict[str, Any]) -> str:
    ours = f"**{row['upper']}**" if row["lower"] == row["upper"] else row["upper"]
    maps = [
        each["upper"] if each["lower"] == each["upper"] else f"{each['lower']}..{each['upper']}"
        for each in row["factors"].values()
    ]
    name = "`" + _name(row).replace("`", "'").replace("|", r"\|") + "`"
    return "| " + " | ".join(map(str, [name, row["published"], ours, row["lower"], *maps])) + " |\n"


def _name(row: dict[str, Any]) -> str:
    return printable(Path(row["file"]).stem.removesuffix("_ZT_reduced"))
