"""The tables that a notebook shows for a result."""

from collections.abc import Iterable, Sequence
from html import escape

from prover.wording import printable

Cell = str | int | None


def html_table(
    caption: str, headings: Sequence[str], rows: Iterable[Sequence[Cell]], notes: Iterable[str] = ()
) -> str:
    """Every cell stays text. A number stands on the right."""
    head = "".join(f"<th>{_text(each)}</th>" for each in headings)
    body = "".join(f"<tr>{''.join(map(_cell, row))}</tr>\n" for row in rows)
    below = "".join(f"<p>{_text(note)}</p>\n" for note in notes)
    # These classes keep a notebook from reading the dollars in a file's name as mathematics.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore">\n<table>\n<caption>{_text(caption)}</caption>\n'
        f"<thead><tr>{head}</tr></thead>\n<tbody>\n{body}</tbody>\n</table>\n{below}</div>"
    )


def _cell(value: Cell) -> str:
    if isinstance(value, str):
        return f'<td style="text-align: left">{_text(value)}</td>'
    return f'<td style="text-align: right">{"–" if value is None else f"{value:,}"}</td>'


def _text(text: str) -> str:
    return escape(printable(text))
