"""Print outcomes as they come: in full for one scheme, or as a table, JSON lines or CSV."""

import csv
import io
import json
import sys
from collections import Counter, defaultdict

import click

from prover.algebra import Basis, Model, Ring
from prover.algebra.shapes import shape_text
from prover.auditing.outcome import Outcome
from prover.auditing.result import AuditResult, Row
from prover.cli.console import tell
from prover.cli.summary import claim_lines, deciding_program, explanation_lines, operations, summary_lines
from prover.wording import printable


class Printer:
    """Results go to standard output, and notes and errors to standard error."""

    def __init__(self, explain: bool = False) -> None:
        self._explain = explain

    def add(self, outcome: Outcome) -> None:
        """Print one outcome."""
        for note in outcome.row.get("notes", ()):
            tell(f"{outcome.row['file']}: {note}")
        if "error" in outcome.row and not self._shows_errors():
            tell(outcome.row["error"])
        if lines := self._lines(outcome):
            click.echo("\n".join(lines))

    def close(self) -> None:
        """Print what follows the last outcome."""

    def _lines(self, outcome: Outcome) -> list[str]:
        raise NotImplementedError

    def _shows_errors(self) -> bool:
        """Whether a person already sees each error in the output."""
        return False

    def _explained(self, outcome: Outcome) -> list[str]:
        result = outcome.result() if self._explain else None
        return explanation_lines(result) if isinstance(result, AuditResult) else []


class SinglePrinter(Printer):
    """One scheme, in full."""

    def _lines(self, outcome: Outcome) -> list[str]:
        result = outcome.result()
        if not isinstance(result, AuditResult):
            return []
        return [*summary_lines(result), *self._explained(outcome), *claim_lines(result)]


class JsonPrinter(Printer):
    """One object a line."""

    def _lines(self, outcome: Outcome) -> list[str]:
        row = dict(outcome.row)
        if (self._explain or outcome.claim) and isinstance(result := outcome.result(), AuditResult):
            if program := deciding_program(result):
                row["claim"] = row["claim"] | {"program": program}
            if self._explain:
                row["explanation"] = result.explain()
        return [json.dumps(row)]


class CsvPrinter(Printer):
    """One row a scheme, under a header that is always the same."""

    _COLUMNS = (
        *("file", "shape", "rank", "ring", "published", "lower", "upper", "verdict"),
        *(f"{factor}_{figure}" for factor in "UVWF" for figure in ("floor", "lower", "upper")),
        *("claim", "certificate", "error"),
        *("W_offset", "W_transposed_lower", "W_transposed_upper"),
        *("basis", "scalings", "conversions", "depth", "format", "record", "record_date", "record_commit"),
        *("ring_reason", "convention", "depth_limit", "computes", "class"),
    )
    _begun = False

    def _lines(self, outcome: Outcome) -> list[str]:
        row = outcome.row
        cells = row | {"shape": _shape(row), "claim": outcome.claim and outcome.claim.status}
        for factor, figures in row.get("factors", {}).items():
            cells |= {f"{factor}_{figure}": value for figure, value in figures.items()}
        if (offset := row.get("offset")) is not None:
            cells |= {f"W_transposed_{bound}": cells[f"W_{bound}"] + offset for bound in ("lower", "upper")}
        record = row.get("record") or {}
        cells |= {f"record_{member}": record.get(member) for member in ("date", "commit")}
        cells |= {"W_offset": offset, "record": record.get("additions")}
        line = io.StringIO()
        csv.writer(line, lineterminator="").writerow(_as_text(cells.get(name)) for name in self._COLUMNS)
        header, self._begun = [] if self._begun else [",".join(self._COLUMNS)], True
        return [*header, line.getvalue()]


class TablePrinter(Printer):
    """One line a scheme. The name comes last, so the columns line up without a look at later rows."""

    _LAYOUT = "{:<9} {:>5} {:<8} {:>9} {:>6} {:>9} {:>6} {:>5}  {:<7} {}"

    def __init__(self, explain: bool) -> None:
        super().__init__(explain)
        self._totals: defaultdict[Model, Counter[str]] = defaultdict(Counter)
        self._errors = 0
        self._sources: defaultdict[Model, dict[str, None]] = defaultdict(dict)

    def add(self, outcome: Outcome) -> None:
        if not self._totals and not self._errors:
            names = ("shape", "rank", "ring", "published", "lower", "upper", "record", "depth")
            click.echo(self._LAYOUT.format(*names, "verdict", "file"))
        super().add(outcome)

    def _shows_errors(self) -> bool:
        return sys.stdout is not None and sys.stdout.isatty()

    def _lines(self, outcome: Outcome) -> list[str]:
        row = outcome.row
        if "error" in row:
            self._errors += 1
            return [self._LAYOUT.format(*"--------", "error", printable(row["error"]))]
        model, record = Model(Ring(row["ring"]), Basis(row["basis"])), row.get("record")
        totals = self._totals[model]
        totals.update({row["verdict"]: 1}, lower=row["lower"], upper=row["upper"], scalings=row["scalings"])
        if row["published"] is not None:
            totals.update(programs=1, published=row["published"])
        if outcome.record:
            self._sources[model][printable(outcome.record.listing.citation)] = None
        kind = _shape(row) or ("map" if row["rank"] is None else "bilinear")
        upper = operations(row["upper"], row["scalings"], model)
        figures = (row["published"], row["lower"], upper, record and record["additions"])
        cells = (kind, row["rank"], _label(model), *figures, row["depth"], row["verdict"])
        name = printable(row["file"]) + (f"  (claim {outcome.claim.status})" if outcome.claim else "")
        line = self._LAYOUT.format(*("-" if cell is None else cell for cell in cells), name)
        explanation = self._explained(outcome)
        return [line, *explanation, ""] if explanation else [line]

    def close(self) -> None:
        errors = f", {self._errors:,} not audited" if self._errors else ""
        if self._errors and not self._totals:
            self._totals[Model()] = Counter()
        # Figures of two models are never added up.
        for number, (model, totals) in enumerate(self._totals.items(), 1):
            # A sum over some of the schemes would not compare with the bounds, which are over all.
            comparable = 0 < totals["programs"] == totals["optimal"] + totals["open"]
            counts = f"{totals['optimal']:,} optimal, {totals['open']:,} open"
            counts += errors if number == len(self._totals) else ""
            counts += "".join(f"; records: {source}" for source in self._sources[model])
            upper = operations(totals["upper"], totals["scalings"], model)
            cells = (totals["published"] if comparable else "-", totals["lower"], upper)
            label = _label(model) if len(self._totals) > 1 else ""
            click.echo(self._LAYOUT.format("total", "", label, *cells, "", "", counts, "").rstrip())


def _label(model: Model) -> str:
    return model.ring.value + ",free" * model.free


def _shape(row: Row) -> str | None:
    return shape_text(row["shape"]) if row.get("shape") else None


def _as_text(cell: object) -> object:
    """A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first."""
    if not isinstance(cell, str):
        return cell
    text = printable(cell)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
