"""`cn122-prove verify`: check certificates."""

import json
import os
from typing import TYPE_CHECKING, Any

import click

from prover.cli.console import tell, worst, wrapped
from prover.wording import printable

if TYPE_CHECKING:
    from pathlib import Path

    from prover.checker import Verdict
    from prover.verifying.sources import Source


@click.command()
@click.argument("paths", nargs=-1, required=True, metavar="CERTIFICATE...")
@click.option("--source", metavar="FILE", help="The scheme or map that each certificate must be about.")
@click.option("--ring", metavar="Z|GF2|Q", help="Read the source in this ring.  [default: the certificate's]")
@click.option("--format", metavar="NAME", help="Read the source in this format.  [default: by its content]")
@click.option("--polynomial", metavar="0x11b", help="Expand a source over GF(2^k) to bits, modulo this.")
@click.option("--key", metavar="KEY", help="One scheme of a source that holds several.")
@click.option("--lean", is_flag=True, help="Confirm it with the checker that is proved sound in Lean.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object a certificate.")
@click.pass_context
def verify(
    context: click.Context,
    /,
    paths: tuple[str, ...],
    source: str | None,
    lean: bool,
    as_json: bool,
    **reading: Any,
) -> None:
    """Check certificates, and trust no field of them.

    A CERTIFICATE is the paper's or an audit's, or '-' for standard input. A folder stands for the
    certificates under it, each tied to the scheme that lies beside it, or for its DIMACS files and DRAT
    proofs.

    Exit 0: every claim holds. 1: one is false, or the source is another scheme. 2: a file can't be read.
    3: too costly to check, or Lean can't confirm it.
    """
    from prover.verifying.checking import verdict_on

    named = _named_source(source, paths, reading)
    files = _certificates(paths)
    checker = _lean_checker() if lean else None
    codes = []
    for path, beside in files.items():
        verdict = verdict_on("/dev/stdin" if path == "-" else path, [*beside, *named], checker)
        codes.append(verdict.exit_code)
        _print(path, verdict, as_json, in_full=len(files) == 1)
    if len(files) > 1 and not as_json:
        click.echo(f"\n{codes.count(0):,} of {len(files):,} valid")
    context.exit(worst(codes))


def _lean_checker() -> "Path":
    from prover.cli.progress import building
    from prover.lean.building import executable

    with building("the Lean checker") as watch:
        return executable(watch)


def _named_source(source: str | None, paths: tuple[str, ...], reading: dict[str, Any]) -> list["Source"]:
    if source is None:
        if flags := [name for name, value in reading.items() if value is not None]:
            raise click.UsageError(f"--{flags[0]} says how to read --source, which is not given")
        return []
    from prover.auditing.sources import Reading
    from prover.verifying.sources import Source

    if source == "-" and "-" in paths:
        raise click.UsageError("standard input can't hold both the certificate and the source")
    return [Source.of(source, Reading.of(**reading))]


def _certificates(paths: tuple[str, ...]) -> dict[str, list["Source"]]:
    found: dict[str, list[Source]] = {}
    for path in paths:
        if path == "-" or not os.path.isdir(path):
            found.setdefault(path, [])
            continue
        from prover.verifying import folders, sources

        held = folders.listing(path)
        found |= {name: list(map(sources.Source.of, beside)) for name, beside in held.certificates.items()}
        for scheme in held.lone_schemes:
            tell(f"{scheme}: has no certificate beside it, so nothing about it is confirmed")
    return found


def _print(path: str, verdict: "Verdict", as_json: bool, in_full: bool) -> None:
    unreadable = verdict.status == "unreadable"
    if unreadable:
        tell(f"{path}: {verdict.reason}")
    if as_json:
        error = {"error": f"{path}: {verdict.reason}"} if unreadable else {}
        click.echo(json.dumps({"file": path, **verdict.to_json(), **error}))
    elif not unreadable:
        click.echo(printable(f"{path}: {verdict.status}: {verdict.figures.get('summary', verdict.reason)}"))
        if verdict.valid and in_full:
            for sentence in verdict.confirmed:
                click.echo("\n".join(wrapped(printable(sentence), "  ", "  ")))
            click.echo("\n".join(["", *wrapped(verdict.figures["statement"])]))
