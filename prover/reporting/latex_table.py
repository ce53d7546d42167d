"""The report as a LaTeX document: a table a cost model, to paste into a paper that loads longtable."""

import re
from collections.abc import Iterator

from prover.auditing.result import AuditFailure, AuditResult
from prover.reporting.figures import model_label, row_label, with_scalings
from prover.wording import counted, printable
from prover.writers.latex import verbatim

_OPENING = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{longtable}
\begin{document}
"""
_LEGEND = r"""
\noindent U forms each product's left factor from $A$, V its right factor from $B$, and the transpose of W
sums the products into $C$; the three columns add up to our circuit. \emph{Published} is the replayed cost of
the file's own program, and the \emph{record} the fewest additions that are public for the shape and rank.
No three separate stages for the same coefficients have fewer additions than the
\emph{bound}. For a whole orbit, our circuit is for the cheapest change of basis that we found, and the bound
holds for all of them.
Over Q, $a + s$ is $a$ additions and $s$ multiplications by a constant. With a free basis the figures are
those of the core, and \emph{Conv.} is what the changes of basis take.
Figures of two cost models can't be compared.
"""


class LatexTable:
    """Holds a line of text for each outcome."""

    def __init__(self) -> None:
        self._rows: dict[str, list[dict[str, str]]] = {}
        self._failures: list[str] = []
        self._sources: dict[str, int] = {}

    def add(self, outcome: AuditResult | AuditFailure) -> None:
        """Append one row."""
        if isinstance(outcome, AuditFailure):
            self._failures.append(rf"\item {_text(outcome.name)}: {_text(outcome.error)}")
        else:
            self._rows.setdefault(model_label(outcome), []).append(_cells(outcome, self._record(outcome)))

    def _record(self, result: AuditResult) -> str:
        """With the number of its source."""
        if not result.record:
            return _figure(None)
        number = self._sources.setdefault(result.record.listing.citation, len(self._sources) + 1)
        return f"{_figure(result.record.additions)}$^{{{number}}}$"

    def document(self) -> str:
        """It compiles as it is."""
        lines = [_OPENING]
        for model, rows in self._rows.items():
            lines += _table(model, rows)
        if self._rows:
            lines.append(_LEGEND)
        for citation, number in self._sources.items():
            lines += [rf"{{\footnotesize\raggedright\noindent $^{{{number}}}${_text(citation)}\par}}"]
        if self._failures:
            lines += [r"\subsubsection*{Not audited}", r"\begin{itemize}\raggedright", *self._failures]
            lines.append(r"\end{itemize}")
        if not self._rows and not self._failures:
            lines.append("Nothing was audited.")
        return "\n".join([*lines, r"\end{document}", ""])


def _cells(result: AuditResult, record: str) -> dict[str, str]:
    model, circuits = result.model, result.circuits
    stages = {name: circuits[name].cost if name in circuits else None for name in "UVW"}
    converting = with_scalings(result.conversion_additions, result.conversion_scalings, model)
    return {
        "Scheme": re.sub(r"(?<=\d)x", r"$\\times$", row_label(result)),
        "Published": _figure(result.published),
        "Record": record,
        "U": _figure(stages["U"]),
        "V": _figure(stages["V"]),
        r"W$^\top$": _figure(stages["W"]),
        "Ours": with_scalings(result.upper, result.scalings, model),
        **({"Conv.": converting} if model.free else {}),
        "Bound": _figure(result.lower),
        "Depth": _figure(result.depth),
        "Verdict": result.verdict,
        "File": r"\raggedright " + _text(result.name),
    }


def _table(model: str, rows: list[dict[str, str]]) -> Iterator[str]:
    headings = r"\hline " + " & ".join(rows[0]) + r" \\ \hline"
    optimal = sum(row["Verdict"] == "optimal" for row in rows)
    yield r"{\footnotesize\setlength{\tabcolsep}{3pt}"
    yield rf"\begin{{longtable}}{{l{'r' * (len(rows[0]) - 3)}lp{{0.2\linewidth}}}}"
    caption = f"Additions over {model}: {counted(len(rows), 'scheme')}, {optimal:,} proved optimal."
    yield rf"\caption{{{caption}}} \\"
    yield rf"{headings} \endfirsthead"
    yield rf"{headings} \endhead"
    yield r"\hline \endfoot"
    yield from (" & ".join(row.values()) + r" \tabularnewline" for row in rows)
    yield "\\end{longtable}}\n"


def _figure(value: int | None) -> str:
    return "--" if value is None else f"{value:,}"


def _text(text: str) -> str:
    """A user's text. It may break after a separator, and within a run that would leave its column."""
    pieces = re.findall(r"[^/_ ]{1,20}[/_ ]?|[/_ ]", printable(text))
    return r"\texttt{" + r"\allowbreak{}".join(map(verbatim, pieces)) + "}"
