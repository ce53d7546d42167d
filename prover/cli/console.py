"""Messages for a person: one line each, on standard error."""

import logging
import os
import shutil
import textwrap
from collections.abc import Iterable

import click

from prover.wording import printable

PROGRAM = "cn122-prove"
INTERRUPTED = 130
"""The exit code after Ctrl-C, as a shell reports it."""
_NARROWEST, _WIDEST = 40, 120


def tell(message: str) -> None:
    """Print one line on standard error."""
    click.echo(f"{PROGRAM}: {printable(message)}", err=True)


def wrapped(paragraph: str, indent: str = "", hanging: str = "") -> list[str]:
    """`paragraph` in lines that fit the terminal, or 80 columns where there is none. No word is broken."""
    width = min(max(shutil.get_terminal_size().columns, _NARROWEST), _WIDEST)
    return textwrap.wrap(
        paragraph,
        width,
        initial_indent=indent,
        subsequent_indent=indent + hanging,
        break_long_words=False,
        break_on_hyphens=False,
    )


def worst(exit_codes: Iterable[int]) -> int:
    """The exit code of many inputs: a false claim (1) goes before a bad input (2), and that before 3."""
    return min((code for code in exit_codes if code), default=0)


def show_only_our_warnings() -> None:
    """Dask logs tracebacks for what the runner reports in one line."""
    logging.basicConfig(format=f"{PROGRAM}: %(message)s")
    logging.getLogger().handlers[0].addFilter(logging.Filter("prover"))
    os.environ.setdefault("DASK_LOGGING__DISTRIBUTED", "critical")
