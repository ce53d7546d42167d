"""Messages for a person: one line each, on standard error."""

import click

PROGRAM = "cn122-prove"
INTERRUPTED = 130
"""The exit code after Ctrl-C, as a shell reports it."""


def printable(text: str) -> str:
    """`text` on one line. Control characters are spelt out, so a file name can't steer the terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def tell(message: str) -> None:
    """Print one line on standard error."""
    click.echo(f"{PROGRAM}: {printable(message)}", err=True)
