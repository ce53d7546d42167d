"""What a section is given: the data, a folder for its results, and a way to report."""

import csv
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TypeVar

import click

Value = TypeVar("Value")


class Skipped(Exception):
    """The section can't run here. The message says why."""


@dataclass
class Bench:
    """One section's run."""

    data: Path
    results: Path
    jobs: int = 1
    only: str = "*"
    release: Path | None = None
    met: int = 0
    missed: int = 0

    def published(self, relative: str) -> Path:
        """A path in the folder of published data. Without it, the section is skipped."""
        if not (self.data / relative).exists():
            raise Skipped(f"needs {self.data / relative}; --data names the folder of published schemes")
        return self.data / relative

    def by_scheme(self, values: Mapping[str, Value], folder: str = "data/collection") -> dict[Path, Value]:
        """The value of each pattern, for every file of `folder` that it and --only match."""
        found: dict[Path, Value] = {}
        for pattern, value in values.items():
            paths = sorted(self.published(folder).glob(pattern))
            if not paths:
                raise Skipped(f"needs {pattern} in {self.data / folder}")
            found |= {path: value for path in paths if path.match(self.only)}
        if not found:
            raise Skipped(f"none of its files matches --only {self.only}")
        return found

    def schemes(self, *patterns: str, folder: str = "data/collection") -> list[Path]:
        """The files of `folder` that match a pattern and --only."""
        return list(self.by_scheme(dict.fromkeys(patterns), folder))

    def if_whole(self, target: float) -> float | None:
        """A target for a total, which means nothing where --only leaves schemes out."""
        return target if self.only == "*" else None

    def reference(self, name: str) -> list[dict[str, str]]:
        """The rows of a table of reference figures."""
        with self.published(f"reference/{name}").open(newline="") as stream:
            return list(csv.DictReader(stream, delimiter="\t"))

    @cached_property
    def out(self) -> Path:
        """A folder for this section's results, emptied first: a resumed audit would flatter the figures."""
        marker = self.results / ".benchmark"
        if marker.exists():
            shutil.rmtree(self.results)
        elif self.results.exists():
            raise Skipped(f"{self.results} is in the way, and the benchmark did not make it")
        self.results.mkdir(parents=True)
        marker.touch()
        return self.results

    def figure(
        self,
        label: str,
        value: float,
        unit: str = "",
        *,
        at_most: float | None = None,
        at_least: float | None = None,
    ) -> None:
        """Print a figure, beside its target if it has one."""
        bounds = {"at most": at_most, "at least": at_least}
        target = ", ".join(f"{word} {bound:,g}" for word, bound in bounds.items() if bound is not None)
        number = f"{value:,}" if isinstance(value, int) else f"{value:,.{2 if value < 100 else 0}f}"
        line = f"{label:<52}{number:>10} {unit:<4} {target:<17}"
        if target:
            self.check(
                line, (at_most is None or value <= at_most) and (at_least is None or value >= at_least)
            )
        else:
            self.note(line.rstrip())

    def check(self, label: str, holds: bool) -> None:
        """Print whether a target is met."""
        self.met += holds
        self.missed += not holds
        self.note(f"{label:<88} {'met' if holds else 'MISSED'}")

    def note(self, text: str) -> None:
        """Print a line that is no target."""
        click.echo(f"  {text}")
